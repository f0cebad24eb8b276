package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/urfave/cli/v3"

	"mcfc/automaton"
	"mcfc/automaton/analysis"
	"mcfc/grammar/format"
	"mcfc/internal/text"
)

func (a *app) fmtCommand() *cli.Command {
	return &cli.Command{
		Name:      "fmt",
		Usage:     "print files canonically, or convert them",
		UsageText: "mcfc fmt FILE... [flags]",
		Description: `The native formats keep their comments, names, weights and order.

Examples:
  mcfc fmt -w grammar.mcfg
  mcfc fmt grammar.mcfg -to guillaumin`,
		Flags: append(inputFlags(),
			&cli.BoolFlag{Name: "w", Usage: "replace each file, whole or not at all"},
			&cli.BoolFlag{Name: "l", Usage: "list the files that would change"},
			outputFormatFlag(),
		),
		Action: a.runFmt,
	}
}

func (a *app) runFmt(ctx context.Context, c *cli.Command) error {
	paths := c.Args().Slice()
	switch {
	case len(paths) == 0:
		return errors.New("fmt needs a file, or - for standard input; usage: " + c.UsageText)
	case c.Bool("w") && slices.Contains(paths, "-"):
		return errors.New("-w cannot replace standard input")
	case c.Bool("w") && isDrawing(format.Format(c.String("to"))):
		return fmt.Errorf("-w cannot go with -to %s: a drawing cannot be read back", c.String("to"))
	}
	worst := exitYes
	for _, path := range paths {
		worst = max(worst, a.exitCode(a.formatFile(ctx, c, path)))
	}
	return exitCode(worst)
}

func (a *app) formatFile(ctx context.Context, c *cli.Command, path string) error {
	s, err := a.loadArgument(ctx, c, path)
	if err != nil {
		return err
	}
	if c.Bool("w") && !c.IsSet("to") && s.format != format.MCFG && s.format != format.TSA {
		const message = "%s is in the %s format, whose comments are not kept; give -to to say what should replace it"
		return fmt.Errorf(message, s.name, s.format)
	}
	out, err := a.convert(ctx, s, format.Format(c.String("to")))
	if err != nil {
		return err
	}
	if !c.Bool("w") && !c.Bool("l") {
		return a.write(ctx, a.stdout, out)
	}
	var b bytes.Buffer
	if err := a.write(ctx, &b, out); err != nil || bytes.Equal(b.Bytes(), unpacked(s.data)) {
		return err
	}
	if c.Bool("w") {
		err = a.files.replace(path, packedIf(text.IsGzip(s.data), func(w io.Writer) error {
			_, err := b.WriteTo(w)
			return err
		}))
	}
	if c.Bool("l") && err == nil {
		_, err = fmt.Fprintln(a.stdout, s.name)
	}
	return err
}

// convert translates between grammar and automaton, if the format needs that.
func (a *app) convert(ctx context.Context, s source, to format.Format) (out output, err error) {
	out.format = to
	table, isTable := s.Automaton.(*automaton.Table)
	switch {
	case isTable && (to == "" || to == format.TSA || isDrawing(to)):
		out.table = table
	case to == format.TSA:
		out.table, err = a.tableOf(ctx, job{in: s.Input}, analysis.FullNames)
	default:
		out.grammar, err = a.grammarOf(ctx, job{in: s.Input})
	}
	return out, err
}
