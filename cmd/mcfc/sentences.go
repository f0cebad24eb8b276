package main

import (
	"fmt"
	"iter"
	"runtime"
	"slices"
	"strings"

	"mcfc/internal/diag"
	"mcfc/internal/text"
)

// A sentence is a word as the user gave it, or else why it could not be read.
type sentence struct {
	word  []string
	place diag.Position
	err   error
}

// placed adds to an error the line that the sentence is on, if any.
func (s sentence) placed(err error) error {
	if err != nil && s.place.Line > 0 {
		return fmt.Errorf("%s: %w", s.place, err)
	}
	return err
}

// sentences yields the words that the arguments spell or, if there are none, one for
// each line of standard input that is not blank. The arguments are one sentence,
// if each of them is one terminal, and else a sentence each.
func (a *app) sentences(args, terminals []string) iter.Seq[sentence] {
	split := text.OneCharacterEach(terminals)
	read := func(f *diag.File, err error) sentence {
		if err != nil {
			return sentence{err: err}
		}
		word, err := text.Word(f, split)
		return sentence{word, diag.Position{File: f.Name, Line: f.LinesBefore + 1}, err}
	}
	isSentence := func(arg string) bool {
		word, err := text.Word(&diag.File{Text: arg}, split)
		return err == nil && len(word) != 1
	}
	if len(args) > 1 && !slices.ContainsFunc(args, isSentence) {
		args = []string{strings.Join(args, " ")}
	}
	return func(yield func(sentence) bool) {
		for _, arg := range args {
			s := read(text.Decode(argumentName, []byte(arg)))
			if s.place = (diag.Position{File: "mcfc"}); !yield(s) {
				return
			}
		}
		if len(args) > 0 {
			return
		}
		for line, err := range text.Lines(stdinName, a.stdin) {
			if (err != nil || strings.TrimSpace(line.Text) != "") && !yield(read(line, err)) {
				return
			}
		}
	}
}

// inParallel yields f of each item, in order, working on all cores. It yields each
// result as soon as it can, and reads only a little ahead.
func inParallel[T, R any](items iter.Seq[T], f func(T) R) iter.Seq[R] {
	return func(yield func(R) bool) {
		cores := runtime.GOMAXPROCS(0)
		results, running, stop := make(chan chan R, 16*cores), make(chan struct{}, cores), make(chan struct{})
		defer close(stop)
		go func() {
			defer close(results)
			for item := range items {
				result := make(chan R, 1)
				select {
				case results <- result:
				case <-stop:
					return
				}
				running <- struct{}{}
				go func() {
					result <- f(item)
					<-running
				}()
			}
		}()
		for result := range results {
			if !yield(<-result) {
				return
			}
		}
	}
}
