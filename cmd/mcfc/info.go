package main

import (
	"context"
	"encoding/json"

	"github.com/urfave/cli/v3"

	"mcfc/grammar/language"
	"mcfc/internal/text"
)

func (a *app) infoCommand() *cli.Command {
	return &cli.Command{
		Name:        "info",
		Usage:       "describe a grammar and its language",
		UsageText:   "mcfc info FILE [stages] [flags]",
		Description: "An automaton is described by its grammar.\n\nExample:\n  mcfc info grammar.mcfg -perm 3 -route tight",
		Flags:       a.languageFlags(&cli.BoolFlag{Name: "json", Usage: "print JSON"}),
		Action:      a.runInfo,
	}
}

func (a *app) runInfo(ctx context.Context, c *cli.Command) error {
	g, err := a.loadGrammar(ctx, c)
	if err != nil {
		return err
	}
	info, err := language.Describe(ctx, g)
	if err != nil {
		return err
	}
	if c.Bool("json") {
		return json.NewEncoder(a.stdout).Encode(info)
	}
	shortest := text.FormatWord(info.Shortest)
	if info.Empty {
		shortest = "(none)"
	} else if info.Shortest == nil {
		shortest = "(over 1000 terminals)"
	}
	answer, out := map[bool]string{true: "yes", false: "no"}, text.NewWriter(a.stdout)
	out.Printf("rules: %d\nnonterminals: %d\nterminals: %d\nfan-out: %d\nrank: %d\n", info.Rules, info.Nonterminals, info.Terminals, info.FanOut, info.Rank)
	out.Printf("weighted: %s\nempty: %s\nfinite: %s\nshortest: %s\n", answer[info.Weighted], answer[info.Empty], answer[info.Finite], shortest)
	return out.Flush()
}
