package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/urfave/cli/v3"

	"mcfc/grammar/chart"
	"mcfc/internal/work"
	"mcfc/pipeline"
	"mcfc/pipeline/latex"
	"mcfc/pipeline/page"
)

// The forms of a result.
const (
	asText     = "text"
	asJSON     = "json"
	asDOT      = "dot"
	asHTML     = "html"
	asLaTeX    = "latex"
	asBrackets = "brackets"
)

func (a *app) parseCommand() *cli.Command {
	return &cli.Command{
		Name:      "parse",
		Usage:     "say whether sentences are in the language",
		UsageText: "mcfc parse FILE [WORD...] [stages] [flags]",
		Description: `The arguments are one sentence if each is one terminal, and else a sentence each.
With none, each line of standard input is a sentence. "" is the empty word.

Examples:
  mcfc parse grammar.mcfg -tree a a b c c d
  mcfc parse grammar.mcfg -perm 3 -explain c a b d`,
		Flags: a.languageFlags(
			&cli.BoolFlag{Name: "tree", Usage: "print a derivation, the best by weight"},
			countFlag("best", 0, 1, "print the `K` best derivations"),
			&cli.BoolFlag{Name: "count", Usage: "print the number of derivations"},
			&cli.BoolFlag{
				Name:  "total",
				Usage: "print the sum of the derivations' weights, or with -next each probability",
			},
			&cli.BoolFlag{Name: "next", Usage: "take the sentence as a prefix, and list what can follow it"},
			&cli.BoolFlag{Name: "explain", Usage: "show the factors and their order; the last stage must be -perm"},
			choiceFlag("to", asText, []string{asText, asJSON, asDOT, asBrackets, asHTML, asLaTeX}, "write this `FORMAT`"),
			jsonFlag(),
			unknownFlag(),
			nulFlag(),
			outputFileFlag(),
		),
		Action: a.withOutputFile(a.runParse),
	}
}

func jsonFlag() cli.Flag { return &cli.BoolFlag{Name: "json", Usage: "the same as -to json"} }

// formOf returns the form of result that -to or -json asks for.
func formOf(c *cli.Command) (string, error) {
	switch form := c.String("to"); {
	case !c.Bool("json"):
		return form, nil
	case c.IsSet("to") && form != asJSON:
		return "", fmt.Errorf("-json cannot go with -to %s", form)
	}
	return asJSON, nil
}

func unknownFlag() cli.Flag {
	return &cli.StringFlag{Name: "unknown", Usage: "read each word that the grammar lacks as this `TERMINAL`"}
}

// questions returns what the flags ask about each sentence.
func (a *app) questions(c *cli.Command, form string) (pipeline.Questions, error) {
	q := pipeline.Questions{
		Trees:   c.Int("best"),
		Count:   c.Bool("count"),
		Total:   c.Bool("total"),
		Next:    c.Bool("next"),
		Explain: c.Bool("explain"),
		Unknown: c.String("unknown"),
	}
	onlyTrees := form == asDOT || form == asBrackets || form == asLaTeX
	if c.Bool("tree") || onlyTrees || form == asHTML {
		q.Trees = max(q.Trees, 1)
	}
	switch {
	case q.Next && (q.Trees > 0 || q.Count || q.Explain):
		return q, errors.New("-next cannot go with -tree, -best, -count, -explain, or a -to that draws derivations")
	case onlyTrees && (q.Count || q.Total || q.Explain):
		return q, fmt.Errorf("-to %s gives only derivations, and cannot go with -count, -total or -explain", form)
	case q.Explain && !a.endsWith("perm"):
		return q, errors.New("-explain needs -perm N as the last stage")
	}
	return q, nil
}

func (a *app) runParse(ctx context.Context, c *cli.Command) error {
	ctx = limitMemory(ctx)
	form, err := formOf(c)
	if err != nil {
		return err
	}
	questions, err := a.questions(c, form)
	if err != nil {
		return err
	}
	j, err := a.loadJob(ctx, c)
	if err != nil {
		return err
	}
	j.options.Weights = j.options.Weights || questions.Total
	parser, err := pipeline.NewParser(ctx, j.in, j.options, questions)
	if err != nil {
		return err
	}
	a.report(j, parser.Report)
	spelled, err := spellingOf(c, parser.Terminals())
	if err != nil {
		return err
	}
	sentences, err := a.sentences(c.Args().Tail(), spelled)
	if err != nil {
		return err
	}
	verdicts := work.InOrder(ctx, sentences, func(ctx context.Context, s sentence, emit func(verdict)) error {
		if s.err != nil {
			return s.err
		}
		answer, err := parser.Parse(ctx, s.word, s.index)
		if err == nil {
			emit(newVerdict(s, spelled, questions, answer))
		}
		return err
	})
	err = a.printVerdicts(verdicts, form, j.verbose)
	if errors.Is(err, exitCode(exitNo)) {
		a.hintAtFileAsSentence(c)
	}
	return err
}

func (a *app) printVerdicts(verdicts iter.Seq[work.Outcome[sentence, verdict]], form string, verbose bool) error {
	var drawn []page.Parse
	var trees []*chart.Tree
	worst := exitYes
	for outcome := range verdicts {
		s, v := outcome.Item, outcome.Value
		switch {
		case outcome.Err != nil:
			worst = max(worst, a.exitCode(s.placed(outcome.Err)))
			continue
		case form == asHTML:
			drawn = append(drawn, v.forPage())
		case form == asLaTeX:
			trees = append(trees, v.Trees...)
		default:
			if err := v.print(a.stdout, form); err != nil {
				return err
			}
		}
		if verbose && v.answer.Way != "" {
			a.console.printf("%s: answered by the %s, because it needed the fewest steps", s.place, v.answer.Way)
		}
		if v.Reason != "" {
			a.console.printf("%s: %s", v.fault, v.why)
			worst = max(worst, exitNo)
		}
	}
	var err error
	switch form {
	case asHTML:
		err = page.Parses(a.stdout, nil, drawn)
	case asLaTeX:
		err = a.typeset(latex.Derivations(a.stdout, trees))
	}
	return cmp.Or(err, error(exitCode(worst)))
}
