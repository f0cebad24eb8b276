package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v3"

	"mcfc/grammar"
	"mcfc/grammar/format"
	"mcfc/grammar/weights"
	"mcfc/internal/diag"
	"mcfc/internal/text"
)

func (a *app) trainCommand() *cli.Command {
	return &cli.Command{
		Name:      "train",
		Usage:     "estimate the weights from a corpus",
		UsageText: "mcfc train FILE CORPUS [stages] [flags]",
		Description: `CORPUS has a sentence on each line. Each round's log-likelihood goes to standard error.

Example:
  mcfc train grammar.mcfg corpus.txt -o trained.mcfg`,
		Flags: a.languageFlags(
			&cli.BoolFlag{Name: "counts", Usage: "each line of CORPUS starts with its frequency"},
			countFlag("rounds", weights.DefaultRounds, 1,
				"stop after `R` rounds, if the likelihood has not settled by then"),
			&cli.BoolFlag{Name: "uniform", Usage: "start from equal weights, and not from the grammar's"},
			choiceFlag("to", "", format.Writable(), "write this `FORMAT`"),
			unknownFlag(),
			outputFileFlag(),
		),
		Action: a.runTrain,
	}
}

func (a *app) runTrain(ctx context.Context, c *cli.Command) error {
	if err := wantFiles(c, 2); err != nil {
		return err
	}
	ctx = limitMemory(ctx)
	a.chooseOutput(c, true)
	g, from, err := a.loadWeighted(ctx, c)
	if err != nil {
		return err
	}
	spelled, err := spellingOf(c, g.Terminals())
	if err != nil {
		return err
	}
	corpus, err := a.readCorpus(c.Args().Get(1), spelled, c.Bool("counts"))
	if err != nil {
		return err
	}
	g, err = weights.Train(ctx, g, corpus.sentences, weights.Training{
		Rounds:  c.Int("rounds"),
		Uniform: c.Bool("uniform"),
		Unknown: c.String("unknown"),
		Round: func(round int, logLikelihood float64) {
			a.console.printf("round %d: log-likelihood %s", round, figure(logLikelihood))
		},
		Skipped: func(i int, inLanguage bool) {
			why := "the grammar rejects it"
			if inLanguage {
				why = "it weighs 0 (see -uniform)"
			}
			sentence := diag.Clip(text.FormatWord(corpus.sentences[i].Word))
			a.console.printf("%s: warning: left out, as %s: %s", corpus.places[i], why, sentence)
		},
	})
	if errors.Is(err, weights.ErrNoSentences) && corpus.looksCounted {
		return fmt.Errorf("%w; each line starts with a number, so give -counts if those are frequencies", err)
	}
	if err != nil {
		return err
	}
	return a.deliver(ctx, from, output{grammar: g, format: format.Format(c.String("to"))})
}

// A corpus holds the sentences of a file, and their places.
type corpus struct {
	sentences    []weights.Sentence
	places       []diag.Position
	looksCounted bool // it was read without counts, but each line starts with a number
}

func (a *app) readCorpus(path string, spelled spelling, counted bool) (corpus, error) {
	name, content, _, err := a.open(path)
	if err != nil {
		return corpus{}, err
	}
	defer func() { _ = content.Close() }() // it was only read
	var (
		all          corpus
		faults       diag.List
		size, digits int // the bytes so far, and the lines that start with a number
	)
	for line, err := range spelled.texts(name, content) {
		if err == nil {
			size += len(line.Text) + 1
			err = text.CheckSize("reading "+name, size-1)
		}
		if err == nil {
			err = all.add(line, spelled, counted)
		}
		if err != nil {
			faults.AddErr(unreadable(name, err))
		} else if startsWithNumber(line.Text) {
			digits++
		}
		if faults.Full() {
			break
		}
	}
	all.looksCounted = !counted && digits > 0 && digits == len(all.sentences)
	return all, faults.Err()
}

func startsWithNumber(line string) bool {
	line = strings.TrimSpace(line)
	return line != "" && '0' <= line[0] && line[0] <= '9'
}

// add reads one line, which may be blank.
func (c *corpus) add(line *diag.File, spelled spelling, counted bool) (err error) {
	rest := text.Whole(line)
	if strings.TrimSpace(line.Text) == "" {
		return nil
	}
	s := weights.Sentence{Count: 1}
	if counted {
		rest.More()
		at := rest.At
		s.Count, err = grammar.Weight(rest.Until("")).Value()
		if err != nil {
			return line.Errorf(at, "with -counts, a line starts with its frequency, a number from 0 up").Err()
		}
		rest.More()
	}
	s.Word, err = spelled.read(rest)
	if s.Count > 0 {
		c.sentences = append(c.sentences, s)
		c.places = append(c.places, diag.Position{File: line.Name, Line: line.LinesBefore + 1})
	}
	return err
}
