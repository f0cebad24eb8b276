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
		&cli.StringFlag{Name: "lexicon", Usage: "the lexicon `FILE` of a disco-dop grammar", TakesFile: true},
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
func (a *app) load(ctx context.Context, c *cli.Command, path string, from format.Format) (s source, err error) {
	if s.name, s.data, err = a.read(path); err != nil {
		return s, err
	}
	if s.format = from; from == "" {
		s.format = format.Detect(s.data)
	}
	options := format.Options{Format: s.format}
	if s.format == format.DiscoDOP && c.IsSet("lexicon") {
		a.lexiconUsed = true
		if options.LexiconName, options.Lexicon, err = a.read(c.String("lexicon")); err != nil {
			return s, err
		}
	}
	if s.Input, err = pipeline.Parse(ctx, s.name, s.data, options); err == nil && s.Grammar != nil {
		a.console.warn(s.Grammar.Warnings())
	}
	return s, err
}

// loadArgument loads a file that -from speaks of.
func (a *app) loadArgument(ctx context.Context, c *cli.Command, path string) (source, error) {
	return a.load(ctx, c, path, format.Format(c.String("from")))
}

func (a *app) warnOfUnusedLexicon(_ context.Context, c *cli.Command) error {
	if c.IsSet("lexicon") && !a.lexiconUsed {
		a.console.printf("mcfc: warning: -lexicon was not used, as no disco-dop grammar was read")
	}
	return nil
}
