package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/urfave/cli/v3"

	"mcfc/closure/cuts"
	"mcfc/pipeline"
	"mcfc/pipeline/page"
)

// The forms of a result.
const (
	asText     = "text"
	asJSON     = "json"
	asDOT      = "dot"
	asHTML     = "html"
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
			&cli.BoolFlag{Name: "total", Usage: "print the sum of the derivations' weights, or with -next each probability"},
			&cli.BoolFlag{Name: "next", Usage: "take the sentence as a prefix, and list what can follow it"},
			&cli.BoolFlag{Name: "explain", Usage: "show the factors and their order; the last stage must be -perm"},
			choiceFlag("to", asText, []string{asText, asJSON, asDOT, asBrackets, asHTML}, "write this `FORMAT`"),
		),
		Action: a.runParse,
	}
}

func (a *app) runParse(ctx context.Context, c *cli.Command) error {
	j := judge{trees: c.Int("best"), count: c.Bool("count"), next: c.Bool("next"), total: c.Bool("total"), explain: c.Bool("explain"), form: c.String("to")}
	onlyTrees := j.form == asDOT || j.form == asBrackets
	if c.Bool("tree") || onlyTrees || j.form == asHTML {
		j.trees = max(j.trees, 1)
	}
	switch {
	case j.next && (j.trees > 0 || j.count || j.explain):
		return errors.New("-next cannot go with -tree, -best, -count, -explain, or a -to that draws derivations")
	case onlyTrees && (j.count || j.total || j.explain):
		return fmt.Errorf("-to %s gives only derivations, and cannot go with -count, -total or -explain", j.form)
	case j.explain && !a.endsWith("perm"):
		return errors.New("-explain needs -perm N as the last stage")
	}
	terminals, err := a.prepare(ctx, c, &j)
	if err == nil && c.NArg() == 1 {
		err = a.claimStdin()
	}
	if err != nil {
		return err
	}
	return a.printVerdicts(&j, inParallel(a.sentences(c.Args().Tail(), terminals), func(s sentence) verdict { return j.judge(ctx, s) }))
}

func (a *app) printVerdicts(j *judge, verdicts iter.Seq[verdict]) error {
	var drawn []page.Parse
	worst := exitYes
	for v := range verdicts {
		if v.err != nil {
			worst = max(worst, a.exitCode(v.err))
			continue
		}
		if j.form == asHTML {
			drawn = append(drawn, v.forPage())
		} else if err := v.print(a.stdout, j.form); err != nil {
			return err
		}
		if v.Reason != "" {
			a.console.printf("%s: %s", v.place, v.Reason)
			worst = max(worst, exitNo)
		}
	}
	if j.form == asHTML {
		return cmp.Or(page.Parses(a.stdout, j.grammar, drawn), error(exitCode(worst)))
	}
	return exitCode(worst)
}

// prepare gives j its parsers, and returns the terminals of the language.
func (a *app) prepare(ctx context.Context, c *cli.Command, j *judge) (terminals []string, err error) {
	work, err := a.loadJob(ctx, c)
	if err != nil {
		return nil, err
	}
	work.options.Weights = work.options.Weights || j.total
	if a.endsWith("perm") {
		if j.factors, err = factors(a.stages[len(a.stages)-1].argument); err != nil {
			return nil, err
		}
	}
	onlyVerdicts := j.trees == 0 && !j.count && !j.next && !work.options.Weights
	closureUnasked := work.options.Route == pipeline.RouteAuto && work.options.FanOut == 0 && !work.verbose
	searches := onlyVerdicts && closureUnasked && j.factors >= cuts.SearchFrom && j.factors <= cuts.MaxDirectFactors
	if !searches {
		g, err := a.grammarOf(ctx, work)
		if err == nil {
			err = j.prepare(ctx, g)
		}
		if err != nil || !j.explain {
			return j.terminals, err
		}
	}
	work.options.Stages = work.options.Stages[:len(a.stages)-1]
	before, err := pipeline.Compile(ctx, work.in, work.options)
	if err != nil {
		return nil, err
	}
	if searches {
		a.report(work, before.Report)
		j.terminals = before.Grammar.Terminals()
	}
	newExplainer := cuts.NewExplainer
	if work.options.Weights {
		newExplainer = cuts.NewWeightedExplainer
	}
	j.explainer, err = newExplainer(ctx, before.Grammar, j.factors)
	return j.terminals, err
}
