package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"github.com/urfave/cli/v3"

	"mcfc/closure/cuts"
	"mcfc/grammar/chart"
	"mcfc/pipeline"
)

// The forms of a result.
const (
	asText = "text"
	asJSON = "json"
	asDOT  = "dot"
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
			&cli.BoolFlag{Name: "next", Usage: "take the sentence as a prefix, and list what can follow it"},
			&cli.BoolFlag{Name: "explain", Usage: "show the factors and their order; the last stage must be -perm"},
			choiceFlag("to", asText, []string{asText, asJSON, asDOT}, "write this `FORMAT`"),
		),
		Action: a.runParse,
	}
}

// A judge answers what the flags ask about a sentence.
type judge struct {
	parser      *chart.Parser
	explainer   *cuts.Explainer
	trees       int
	count, next bool
	form        string
}

func (a *app) runParse(ctx context.Context, c *cli.Command) error {
	j := judge{trees: c.Int("best"), count: c.Bool("count"), next: c.Bool("next"), form: c.String("to")}
	if c.Bool("tree") || j.form == asDOT {
		j.trees = max(j.trees, 1)
	}
	switch explain := c.Bool("explain"); {
	case j.next && (j.trees > 0 || j.count || explain):
		return errors.New("-next cannot go with -tree, -best, -count, -explain or -to dot")
	case j.form == asDOT && (j.count || explain):
		return errors.New("-to dot draws derivations, and cannot go with -count or -explain")
	case explain && (len(a.stages) == 0 || a.stages[len(a.stages)-1].name != "perm"):
		return errors.New("-explain needs -perm N as the last stage")
	}
	terminals, err := a.prepare(ctx, c, &j)
	if err == nil && c.NArg() == 1 {
		err = a.claimStdin()
	}
	if err != nil {
		return err
	}
	worst := exitYes
	for v := range inParallel(a.sentences(c.Args().Tail(), terminals), func(s sentence) verdict { return j.judge(ctx, s) }) {
		if v.err != nil {
			worst = max(worst, a.exitCode(v.err))
			continue
		}
		var b bytes.Buffer
		if err := v.write(&b, j.form); err != nil {
			return err
		}
		if _, err := b.WriteTo(a.stdout); err != nil {
			return err
		}
		if v.Reason != "" {
			a.console.printf("%s: %s", v.place, v.Reason)
			worst = max(worst, exitNo)
		}
	}
	return exitCode(worst)
}

// prepare gives j its parsers, and returns the terminals of the language.
func (a *app) prepare(ctx context.Context, c *cli.Command, j *judge) ([]string, error) {
	work, err := a.loadJob(ctx, c)
	if err != nil {
		return nil, err
	}
	g, err := a.grammarOf(ctx, work)
	if err != nil {
		return nil, err
	}
	if j.parser, err = chart.NewParser(ctx, g); err != nil || !c.Bool("explain") {
		return g.Terminals(), err
	}
	last := len(a.stages) - 1
	work.options.Stages = work.options.Stages[:last]
	before, err := pipeline.Compile(ctx, work.in, work.options)
	if err != nil {
		return nil, err
	}
	n, err := factors(a.stages[last].argument)
	if err == nil {
		j.explainer, err = cuts.NewExplainer(ctx, before.Grammar, n)
	}
	return g.Terminals(), err
}

func (j *judge) judge(ctx context.Context, s sentence) verdict {
	v := verdict{Sentence: s.word, place: s.place, err: s.err}
	if v.err != nil {
		return v
	}
	var answered bool
	if j.next {
		answered, v.err = j.predict(ctx, &v)
	} else {
		v.err = j.derive(ctx, &v)
		answered = v.Accepted
	}
	if v.err == nil && !answered {
		v.Reason, v.err = j.parser.Diagnose(ctx, s.word)
	}
	if v.err != nil && s.place.Line > 0 {
		v.err = fmt.Errorf("%s: %w", s.place, v.err)
	}
	return v
}

// predict reports whether the sentence is the start of a word.
func (j *judge) predict(ctx context.Context, v *verdict) (bool, error) {
	p, err := j.parser.Predict(ctx, v.Sentence)
	if v.Next = []string{}; err != nil || p.Viable < len(v.Sentence) {
		return false, err
	}
	v.Accepted, v.Next = p.Complete, append(v.Next, p.Next...)
	return p.Complete || len(p.Next) > 0, nil
}

func (j *judge) derive(ctx context.Context, v *verdict) (err error) {
	if j.explainer != nil {
		e, err := j.explainer.Explain(ctx, v.Sentence)
		if err != nil {
			return err
		}
		v.Explanation = explanationOf(e)
	}
	if j.trees == 0 && !j.count {
		v.Accepted, err = j.parser.Accepts(ctx, v.Sentence)
		return err
	}
	forest, err := j.parser.Parse(ctx, v.Sentence)
	if j.count {
		v.Count = "0"
	}
	if v.Accepted = forest != nil; !v.Accepted {
		return err
	}
	if j.count {
		n, err := forest.Count(ctx)
		if v.Count = "infinite"; err != nil {
			return err
		} else if n != nil {
			v.Count = n.String()
		}
	}
	if j.trees > 0 {
		v.Trees, err = forest.Best(ctx, j.trees)
	}
	return err
}
