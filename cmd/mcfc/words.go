package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/urfave/cli/v3"

	"mcfc/grammar/language"
	"mcfc/internal/text"
)

// defaultLength is the -max of words and equiv.
const defaultLength = 10

func (a *app) wordsCommand() *cli.Command {
	return &cli.Command{
		Name:      "words",
		Usage:     "list the language, shortest first, or sample it",
		UsageText: "mcfc words FILE -max LENGTH [stages] [flags]",
		Description: `Examples:
  mcfc words grammar.mcfg -perm 2 -max 6
  mcfc words grammar.mcfg -max 20 -random 5 -seed 7`,
		Flags: a.languageFlags(
			countFlag("max", defaultLength, 0, "the greatest `LENGTH` of a word"),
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
	if err == nil && len(a.stages) == 0 { // the chart is smaller for it
		g, err = g.Simplify(ctx)
	}
	if err != nil {
		return err
	}
	length, count := c.Int("max"), 0
	if !c.IsSet("max") {
		a.console.printf("mcfc: words up to length %d; -max changes that", length)
	}
	words := language.Words(ctx, g, length)
	if c.IsSet("random") {
		words = language.Samples(ctx, g, length, uint64(c.Int64("seed")))
	}
	for word, err := range words {
		if count++; c.IsSet("random") && count > c.Int("random") {
			break
		}
		if errors.Is(err, language.ErrNoWords) {
			a.console.printf("mcfc: the language has no word up to length %d", length)
			return exitCode(exitNo)
		}
		if err == nil {
			_, err = fmt.Fprintln(a.stdout, text.FormatWord(word))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
