package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"

	"github.com/urfave/cli/v3"

	"mcfc/grammar/format"
	"mcfc/internal/text"
	"mcfc/pipeline"
)

// What messages call the sources that are no files.
const (
	stdinName    = "<stdin>"
	argumentName = "<argument>"
)

// inputFlags are the flags of every command that reads a file.
func inputFlags() []cli.Flag {
	return []cli.Flag{
		choiceFlag("from", "", append(format.Readable(), format.TSA), "read this `FORMAT`, and do not detect it"),
		&cli.StringFlag{Name: "lexicon", Usage: "the lexicon `FILE` of a disco-dop or bitpar grammar", TakesFile: true},
		&cli.StringFlag{Name: "start", Usage: "start from the nonterminal `NAME`"},
		&cli.StringFlag{Name: "limit", Usage: "the work budget, in `STEPS`", DefaultText: strconv.FormatFloat(pipeline.DefaultLimit, 'g', -1, 64)},
	}
}

func (a *app) claimStdin() error {
	if a.stdinUsed {
		return errors.New("standard input can be read only once")
	}
	a.stdinUsed = true
	return nil
}

// read returns the name of a file for messages, and enough of it to tell whether it
// is too large.
func (a *app) read(path string) (name string, data []byte, err error) {
	name, source := stdinName, a.stdin
	if path == "-" {
		err = a.claimStdin()
	} else {
		var f *os.File
		if f, err = os.Open(path); err == nil {
			defer func() { _ = f.Close() }() // it was only read
		}
		name, source = path, f
		if info, statErr := os.Stat(path); statErr == nil && err == nil {
			err = text.CheckSize("reading "+name, int(info.Size()))
		}
	}
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(source, text.MaxSize+1))
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot read %s: %w", name, failure.Err)
	}
	return name, data, err
}

// A source is a file that has been read.
type source struct {
	pipeline.Input
	name   string
	data   []byte
	format format.Format
}

// load reads a grammar or an automaton, and prints its warnings.
func (a *app) load(ctx context.Context, c *cli.Command, path string, options format.Options) (s source, err error) {
	if s.name, s.data, err = a.read(path); err != nil {
		return s, err
	}
	if c.IsSet("lexicon") && a.lexicon.data == nil {
		if a.lexicon.name, a.lexicon.data, err = a.read(c.String("lexicon")); err != nil {
			return s, err
		}
	}
	options.LexiconName, options.Lexicon = a.lexicon.name, a.lexicon.data
	s.Input, err = pipeline.Parse(ctx, s.name, s.data, options)
	if s.format = format.TSA; s.Grammar != nil {
		s.format = format.Of(s.Grammar)
		a.console.warn(s.Grammar.Warnings())
	}
	a.lexiconUsed = a.lexiconUsed || err != nil || s.format == format.DiscoDOP || s.format == format.Bitpar
	return s, err
}

// loadArgument loads a file that -from and -start speak of.
func (a *app) loadArgument(ctx context.Context, c *cli.Command, path string) (source, error) {
	return a.load(ctx, c, path, format.Options{Format: format.Format(c.String("from")), Start: c.String("start")})
}

func (a *app) warnOfUnusedLexicon(_ context.Context, c *cli.Command) error {
	if c.IsSet("lexicon") && !a.lexiconUsed {
		a.console.printf("mcfc: warning: -lexicon was not used, as no disco-dop or bitpar grammar was read")
	}
	return nil
}
