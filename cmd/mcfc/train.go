package main

import (
	"context"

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
			countFlag("rounds", weights.DefaultRounds, 1, "stop after `R` rounds, if the likelihood has not settled by then"),
			&cli.BoolFlag{Name: "uniform", Usage: "start from equal weights, and not from the grammar's"},
			choiceFlag("to", "", format.Writable(), "write this `FORMAT`"),
			outputFileFlag(),
		),
		Action: a.runTrain,
	}
}

func (a *app) runTrain(ctx context.Context, c *cli.Command) error {
	if err := wantFiles(c, 2); err != nil {
		return err
	}
	a.chooseOutput(c, true)
	g, from, err := a.loadWeighted(ctx, c)
	if err != nil {
		return err
	}
	corpus, places, err := a.readCorpus(c.Args().Get(1), text.OneCharacterEach(g.Terminals()), c.Bool("counts"))
	if err != nil {
		return err
	}
	g, err = weights.Train(ctx, g, corpus, weights.Training{
		Rounds: c.Int("rounds"), Uniform: c.Bool("uniform"),
		Round: func(round int, logLikelihood float64) {
			a.console.printf("round %d: log-likelihood %s", round, figure(logLikelihood))
		},
		Skipped: func(i int, inLanguage bool) {
			why := "the grammar rejects it"
			if inLanguage {
				why = "it weighs 0 (see -uniform)"
			}
			a.console.printf("%s: warning: left out, as %s: %s", places[i], why, diag.Clip(text.FormatWord(corpus[i].Word)))
		},
	})
	if err != nil {
		return err
	}
	return a.deliver(ctx, from, output{grammar: g, format: format.Format(c.String("to"))})
}

// readCorpus returns the sentences of a file, and their places.
func (a *app) readCorpus(path string, split, counted bool) (corpus []weights.Sentence, places []diag.Position, err error) {
	name, data, err := a.read(path)
	if err != nil {
		return nil, nil, err
	}
	f, err := text.Decode(name, data)
	if err != nil {
		return nil, nil, err
	}
	var faults diag.List
	number := 0
	for line := range text.EachLine(f) {
		if number++; !line.More() || faults.Full() {
			continue
		}
		s := weights.Sentence{Count: 1}
		if at := line.At; counted {
			if s.Count, err = grammar.Weight(line.Until("")).Value(); err != nil {
				faults.Add(f.Errorf(at, "with -counts, a line starts with its frequency, a number from 0 up"))
			}
		}
		if s.Word, err = line.Word(split); err != nil {
			faults.AddErr(err)
		}
		if s.Count > 0 {
			corpus, places = append(corpus, s), append(places, diag.Position{File: name, Line: number})
		}
	}
	return corpus, places, faults.Err()
}
