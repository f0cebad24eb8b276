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
			countFlag("random", 0, 0, "print `COUNT` random words, which may repeat"),
			&cli.Int64Flag{Name: "seed", Value: 1, Usage: "the `SEED` of -random"},
		),
		Action: a.runWords,
	}
}

func (a *app) runWords(ctx context.Context, c *cli.Command) error {
	if c.IsSet("seed") && !c.IsSet("random") {
		return errors.New("-seed needs -random")
	}
	g, err := a.loadGrammar(ctx, c)
	if err == nil { // the chart is smaller for it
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
	length, left := c.Int("max"), math.MaxInt
	words := language.Words(ctx, g, length)
	if c.IsSet("random") {
		words, left = language.Samples(ctx, g, length, uint64(c.Int64("seed"))), c.Int("random")
	}
	for word, err := range words {
		if left--; left < 0 {
			break
		}
		if errors.Is(err, language.ErrNoWords) {
			a.console.printf("mcfc: the language has no word up to length %d", length)
			return exitCode(exitNo)
		}
		if err == nil {
			_, err = fmt.Fprintln(out, text.FormatWord(word))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
