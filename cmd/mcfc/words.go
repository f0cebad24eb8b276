package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/urfave/cli/v3"

	"mcfc/grammar"
	"mcfc/grammar/language"
	"mcfc/grammar/weights"
	"mcfc/internal/diag"
	"mcfc/internal/text"
	"mcfc/pipeline"
)

// defaultLength is the -max of words and equiv.
const defaultLength = 10

func maxFlag() cli.Flag { return countFlag("max", defaultLength, 0, "the greatest `LENGTH` of a word") }

func (a *app) wordsCommand() *cli.Command {
	return &cli.Command{
		Name:      "words",
		Usage:     "list the language, shortest first, or sample it",
		UsageText: "mcfc words FILE -max LENGTH [stages] [flags]",
		Description: `Examples:
  mcfc words grammar.mcfg -perm 2 -max 6
  mcfc words grammar.mcfg -max 20 -random 5 -seed 7`,
		Flags: a.languageFlags(
			maxFlag(),
			countFlag("min", 0, 0, "the least `LENGTH` of a word"),
			countFlag("random", 0, 0, "print `COUNT` random words, by weight if there are weights; they may repeat"),
			countFlag("best", 0, 1, "print the `K` best derivations: weight, a tab, the word"),
			&cli.Int64Flag{Name: "seed", Value: 1, Usage: "the `SEED` of -random"},
			outputFileFlag(),
		),
		Action: a.withOutputFile(a.runWords),
	}
}

func (a *app) runWords(ctx context.Context, c *cli.Command) error {
	switch {
	case c.IsSet("seed") && !c.IsSet("random"):
		return errors.New("-seed needs -random")
	case c.IsSet("best") && (c.IsSet("random") || c.IsSet("min") || c.IsSet("max")):
		return errors.New("-best cannot go with -random, -min or -max; -intersect '.{2,9}' keeps to some lengths")
	case c.IsSet("best"):
		return a.printBest(ctx, c)
	case c.Int("min") > c.Int("max"):
		return fmt.Errorf("-min %d is greater than -max, which is %d", c.Int("min"), c.Int("max"))
	}
	g, err := a.loadGrammar(ctx, c)
	if err == nil && !c.IsSet("random") { // the chart is smaller for it
		g, err = g.Simplify(ctx)
	}
	if err != nil {
		return err
	}
	if !c.IsSet("max") {
		a.console.printf("mcfc: words up to length %d; -max changes that", defaultLength)
	}
	// Words are written in batches, but none waits long for the next to be found.
	const longestWait = 10 * time.Millisecond
	out, flushed := bufio.NewWriter(a.stdout), time.Now()
	ctx = pipeline.WithProgress(ctx, func(p pipeline.Progress) {
		if time.Since(flushed) > longestWait {
			_ = out.Flush() // the next write returns its error
			flushed = time.Now()
			a.console.progress(p)
		}
	})
	err = a.printWords(ctx, c, g, out)
	return cmp.Or(out.Flush(), err)
}

func (a *app) printWords(ctx context.Context, c *cli.Command, g *grammar.Grammar, out io.Writer) error {
	shortest, longest := c.Int("min"), c.Int("max")
	words, left, printed := language.WordsBetween(ctx, g, shortest, longest), math.MaxInt, false
	if c.IsSet("random") {
		words, left = language.SamplesBetween(ctx, g, shortest, longest, uint64(c.Int64("seed"))), c.Int("random")
	}
	if left == 0 {
		return nil
	}
	for word, err := range words {
		if _, diverges := errors.AsType[*weights.DivergenceError](err); diverges {
			a.console.printf("mcfc: warning: the words are drawn without weights, as %v", err)
			if g, err = g.Simplify(ctx); err == nil {
				return a.printWords(ctx, c, g, out)
			}
		}
		if errors.Is(err, language.ErrNoWords) {
			return cmp.Or(a.sayNoWords(ctx, g, shortest, longest), error(exitCode(exitNo)))
		}
		if err == nil {
			_, err = fmt.Fprintln(out, text.FormatWord(word))
		}
		if left, printed = left-1, true; err != nil || left == 0 {
			return err
		}
	}
	if printed {
		return nil
	}
	return a.sayNoWords(ctx, g, shortest, longest)
}

func (a *app) sayNoWords(ctx context.Context, g *grammar.Grammar, shortest, longest int) error {
	info, err := language.Describe(ctx, g)
	why, lengths := "", fmt.Sprintf("up to length %d", longest)
	switch {
	case err != nil:
		return err
	case info.Empty:
		why = "; it is empty"
	case info.Shortest == nil:
		why = "; its shortest has over 1000 terminals"
	case len(info.Shortest) > longest:
		why = "; its shortest has " + diag.Count(len(info.Shortest), "terminal")
	case g.Weighted():
		why = " that weighs more than 0"
	}
	if shortest > 0 {
		lengths = fmt.Sprintf("of length %d to %d", shortest, longest)
	}
	a.console.printf("mcfc: the language has no word %s%s", lengths, why)
	return nil
}

func (a *app) printBest(ctx context.Context, c *cli.Command) error {
	if err := wantFiles(c, 1); err != nil {
		return err
	}
	g, _, err := a.loadWeighted(ctx, c)
	if err != nil {
		return err
	}
	best, err := weights.Best(ctx, g, c.Int("best"))
	out := text.NewWriter(a.stdout)
	for _, d := range best {
		out.Print(d.Weight.String(), "\t", text.FormatWord(d.Word), "\n")
	}
	return cmp.Or(err, out.Flush())
}
