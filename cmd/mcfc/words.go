package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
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
  mcfc words grammar.mcfg -max 20 -random 5 -seed 7
  mcfc words grammar.gbnf -cover -chars -z`,
		Flags: a.languageFlags(
			maxFlag(),
			countFlag("min", 0, 0, "the least `LENGTH` of a word"),
			countFlag("random", 0, 0, "print `COUNT` random words, by weight if there are weights; they may repeat"),
			countFlag("best", 0, 1, "print the `K` best derivations: weight, a tab, the word"),
			&cli.BoolFlag{Name: "cover", Usage: "print a few words that together use every useful rule"},
			nulFlag(),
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
	case c.Bool("cover") && (c.IsSet("random") || c.IsSet("best")):
		return errors.New("-cover cannot go with -random or -best")
	case c.Bool("cover"):
		return a.printCover(ctx, c)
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
	out := bufio.NewWriter(a.stdout)
	flushed := time.Now()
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
	spelled, err := spellingOf(c, g.Terminals())
	if err != nil {
		return err
	}
	shortest := c.Int("min")
	longest := c.Int("max")
	words := language.WordsBetween(ctx, g, shortest, longest)
	left := math.MaxInt
	printed := false
	if c.IsSet("random") {
		words = language.SamplesBetween(ctx, g, shortest, longest, uint64(c.Int64("seed")))
		left = c.Int("random")
	}
	if left == 0 {
		return nil
	}
	for word, err := range words {
		if err != nil && !printed && c.IsSet("random") && g.Weighted() {
			return a.drawWithoutWeights(ctx, c, g, out, err)
		}
		if errors.Is(err, language.ErrNoWords) {
			return cmp.Or(a.sayNoWords(ctx, g, shortest, longest), error(exitCode(exitNo)))
		}
		if err == nil {
			err = spelled.print(out, word)
		}
		left--
		printed = true
		if err != nil || left == 0 {
			return err
		}
	}
	if printed {
		return nil
	}
	return a.sayNoWords(ctx, g, shortest, longest)
}

// drawWithoutWeights goes on after the weights have given an error.
func (a *app) drawWithoutWeights(ctx context.Context, c *cli.Command, g *grammar.Grammar, out io.Writer, cause error) error {
	plain, err := g.Simplify(ctx)
	if err == nil {
		err = a.printWords(ctx, c, plain, out)
	}
	switch {
	case err != nil:
	case errors.Is(cause, language.ErrNoWords):
		a.console.printf("mcfc: warning: the words are drawn without weights, as all of these lengths weigh 0")
	default:
		a.console.printf("mcfc: warning: the words are drawn without weights, as %s", withFlags(cause))
	}
	return err
}

func (a *app) sayNoWords(ctx context.Context, g *grammar.Grammar, shortest, longest int) error {
	why, err := whyNoWords(ctx, g, longest)
	if err != nil {
		return err
	}
	lengths := fmt.Sprintf("up to length %d", longest)
	if shortest > 0 {
		lengths = fmt.Sprintf("of length %d to %d", shortest, longest)
	}
	a.console.printf("mcfc: the language has no word %s%s", lengths, why)
	return nil
}

// whyNoWords returns a clause that says why a language has no word up to a length, if that is so.
func whyNoWords(ctx context.Context, g *grammar.Grammar, longest int) (string, error) {
	info, err := language.Describe(ctx, g)
	switch {
	case err != nil:
		return "", err
	case info.Empty:
		return "; the language is empty", nil
	case info.Shortest == nil:
		return "; the shortest has over 1000 terminals", nil
	case len(info.Shortest) > longest:
		return "; the shortest has " + diag.Count(len(info.Shortest), "terminal"), nil
	}
	return "", nil
}

func (a *app) printBest(ctx context.Context, c *cli.Command) error {
	if err := wantFiles(c, 1); err != nil {
		return err
	}
	g, _, err := a.loadWeighted(ctx, c)
	if err != nil {
		return err
	}
	spelled, err := spellingOf(c, g.Terminals())
	if err != nil {
		return err
	}
	best, err := weights.Best(ctx, g, c.Int("best"))
	out := text.NewWriter(a.stdout)
	for _, d := range best {
		var line strings.Builder
		if err := spelled.print(&line, d.Word); err != nil {
			return cmp.Or(out.Flush(), err)
		}
		out.Print(d.Weight.String(), "\t", line.String())
	}
	return cmp.Or(err, out.Flush())
}

func (a *app) printCover(ctx context.Context, c *cli.Command) error {
	g, err := a.loadGrammar(ctx, c)
	if err != nil {
		return err
	}
	spelled, err := spellingOf(c, g.Terminals())
	if err != nil {
		return err
	}
	longest := math.MaxInt
	if c.IsSet("max") {
		longest = c.Int("max")
	}
	words, unused, err := language.Cover(ctx, g, longest)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(a.stdout)
	for _, word := range words {
		if err := spelled.print(out, word); err != nil {
			return cmp.Or(out.Flush(), err)
		}
	}
	if unused > 0 {
		a.console.printf("mcfc: %s cannot be used by any word up to length %d", diag.Count(unused, "rule"), longest)
	} else if len(words) == 0 {
		a.console.printf("mcfc: the language is empty")
	}
	return out.Flush()
}
