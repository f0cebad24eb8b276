package main

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/urfave/cli/v3"

	"mcfc/automaton/analysis"
	"mcfc/internal/diag"
	"mcfc/internal/text"
	"mcfc/pipeline/page"
)

func (a *app) runCommand() *cli.Command {
	return &cli.Command{
		Name:      "run",
		Usage:     "print an accepting run of the automaton on a word",
		UsageText: "mcfc run FILE WORD... [stages] [flags]",
		Description: `-to html makes a page that steps through the run. -to dot draws the final tree stack.

Examples:
  mcfc run automaton.tsa aabccd
  mcfc run grammar.mcfg -perm 2 -to html c d a b > run.html`,
		Flags: a.languageFlags(choiceFlag("to", asText, []string{asText, asDOT, asHTML},
			"write this `FORMAT`"), outputFileFlag()),
		Action: a.withOutputFile(a.runAutomaton),
	}
}

func (a *app) runAutomaton(ctx context.Context, c *cli.Command) error {
	if c.NArg() < 2 {
		return errors.New(`run needs a file and a word ("" is the empty word); usage: ` + c.UsageText)
	}
	j, err := a.loadJob(ctx, c)
	if err != nil {
		return err
	}
	m, err := a.automatonOf(ctx, j)
	if err != nil {
		return err
	}
	f, err := text.Decode(argumentName, []byte(strings.Join(c.Args().Tail(), " ")))
	if err != nil {
		return err
	}
	word, err := text.Word(f, text.OneCharacterEach(m.Alphabet()))
	if err != nil {
		return err
	}
	at := slices.IndexFunc(word, func(t string) bool { return !slices.Contains(m.Alphabet(), t) })
	if at >= 0 {
		a.console.printf("mcfc: no accepting run: word %d, %q, is not a terminal of the automaton", at+1,
			diag.Clip(word[at]))
		return exitCode(exitNo)
	}
	run, err := analysis.FindRun(ctx, m, word)
	switch {
	case err != nil:
		return err
	case run == nil:
		a.console.printf("mcfc: no accepting run on %s", diag.Clip(text.FormatWord(word)))
		return exitCode(exitNo)
	case c.String("to") == asHTML:
		return page.Run(a.stdout, run)
	case c.String("to") == asDOT:
		return run.WriteDOT(a.stdout)
	}
	return run.Write(a.stdout)
}
