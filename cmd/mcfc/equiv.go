package main

import (
	"context"
	"fmt"

	"github.com/urfave/cli/v3"

	"mcfc/grammar"
	"mcfc/grammar/language"
	"mcfc/internal/diag"
	"mcfc/internal/text"
)

func (a *app) equivCommand() *cli.Command {
	return &cli.Command{
		Name:        "equiv",
		Usage:       "compare two languages up to a length",
		UsageText:   "mcfc equiv FILE FILE -max LENGTH [flags]",
		Description: "Example:\n  mcfc equiv grammar.mcfg automaton.tsa -max 12",
		Flags:       append(inputFlags(), maxFlag()),
		Action:      a.runEquiv,
	}
}

func (a *app) runEquiv(ctx context.Context, c *cli.Command) error {
	if err := wantFiles(c, 2); err != nil {
		return err
	}
	var (
		names    [2]string
		grammars [2]*grammar.Grammar
	)
	for i, path := range c.Args().Slice() {
		s, err := a.loadArgument(ctx, c, path)
		if err != nil {
			return err
		}
		g, err := a.grammarOf(ctx, job{in: s.Input})
		if err != nil {
			return err
		}
		names[i] = s.name
		grammars[i], err = g.Simplify(ctx)
		if err != nil {
			return err
		}
	}
	result, err := language.Compare(ctx, grammars[0], grammars[1], c.Int("max"))
	if err != nil {
		return err
	}
	if result.Equal {
		_, err = fmt.Fprintf(a.stdout, "equal up to length %d (%s)\n", c.Int("max"), diag.Count(result.Shared, "word"))
		return err
	}
	side := names[1]
	if result.InFirst {
		side = names[0]
	}
	_, err = fmt.Fprintf(a.stdout, "only in %s: %s\n", side, text.FormatWord(result.Word))
	if err != nil {
		return err
	}
	return exitCode(exitNo)
}
