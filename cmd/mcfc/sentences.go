package main

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"mcfc/internal/diag"
	"mcfc/internal/text"
)

// A sentence is a word as the user gave it, or else why it could not be read.
type sentence struct {
	word  []string
	index int // in the input, from 0
	place diag.Position
	err   error
}

// placed adds to an error the line that the sentence is on, if any.
func (s sentence) placed(err error) error {
	if err != nil && s.err == nil && s.place.Line > 0 {
		return fmt.Errorf("%s: %w", s.place, err)
	}
	return err
}

// sentences returns those that the arguments spell or, if there are none, one for
// each line of standard input that is not blank. The arguments are one sentence
// if each of them is one terminal, and otherwise each is a sentence.
func (a *app) sentences(args, terminals []string) (iter.Seq[sentence], error) {
	words := text.NewWordReader(terminals)
	if len(args) == 0 {
		return a.inputSentences(words), a.claimStdin()
	}
	isSentence := func(arg string) bool {
		word, err := words.Read(text.Whole(&diag.File{Text: arg}))
		return err == nil && len(word) != 1
	}
	if !slices.ContainsFunc(args, isSentence) {
		args = []string{strings.Join(args, " ")}
	}
	var all []sentence
	for i, arg := range args {
		s := sentence{index: i, place: diag.Position{File: "mcfc"}}
		f, err := text.Decode(argumentName, []byte(arg))
		if err == nil {
			s.word, err = words.Read(text.Whole(f))
		}
		s.err = err
		all = append(all, s)
	}
	return slices.Values(all), nil
}

func (a *app) inputSentences(words text.WordReader) iter.Seq[sentence] {
	return func(yield func(sentence) bool) {
		index := 0
		for line, err := range text.Lines(stdinName, a.stdin) {
			if err == nil && strings.TrimSpace(line.Text) == "" {
				continue
			}
			s := sentence{index: index, err: err}
			if err == nil {
				s.place = diag.Position{File: line.Name, Line: line.LinesBefore + 1}
				s.word, s.err = words.Read(text.Whole(line))
			}
			if !yield(s) {
				return
			}
			index++
		}
	}
}
