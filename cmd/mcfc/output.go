package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/urfave/cli/v3"

	"mcfc/grammar/format"
)

// An outputFile is the file of -o.
type outputFile struct {
	path string      // empty for standard output
	old  fs.FileInfo // if it is a regular file already
	// replacesGrammar says that it is also the command's first argument, and may be.
	replacesGrammar bool
}

func outputFileFlag() cli.Flag {
	return &cli.StringFlag{
		Name:      "o",
		Usage:     "write the whole `FILE`, or leave it untouched",
		TakesFile: true,
		Validator: func(path string) error {
			if path == "" {
				return errors.New("-o needs the name of a file")
			}
			return nil
		},
	}
}

// chooseOutput reads -o. Only a command that writes a grammar may replace its own.
func (a *app) chooseOutput(c *cli.Command, writesGrammar bool) {
	path := c.String("o")
	if path == "" || isStdout(path) {
		return
	}
	a.output.path = path
	a.warnOfExtension(c, path)
	old, err := os.Stat(path)
	if err != nil || !old.Mode().IsRegular() {
		return
	}
	first, _ := os.Stat(c.Args().First()) // after an error, it is the same as no file
	a.output.old = old
	a.output.replacesGrammar = writesGrammar && os.SameFile(old, first)
}

// checkInput refuses an input that the output would destroy.
func (o outputFile) checkInput(name string, input fs.FileInfo) error {
	if o.old == nil || o.replacesGrammar || !os.SameFile(o.old, input) {
		return nil
	}
	return fmt.Errorf("-o %s would overwrite the input %s; choose another file", o.path, name)
}

func (a *app) writeOutput(write func(io.Writer) error) error {
	if a.output.path == "" {
		return write(a.stdout)
	}
	return a.files.replace(a.output.path, packedIf(strings.HasSuffix(a.output.path, ".gz"), write))
}

// deliver writes a grammar or an automaton. If that replaces the source by a file in another
// format, the source is kept beside it.
func (a *app) deliver(ctx context.Context, from source, out output) error {
	changesFormat := a.output.replacesGrammar && from.format != out.writtenFormat()
	return a.writeOutput(func(w io.Writer) error {
		if err := a.write(ctx, w, out); err != nil || !changesFormat {
			return err
		}
		return a.keepSource(from)
	})
}

func (out output) writtenFormat() format.Format {
	if out.table != nil {
		return cmp.Or(out.format, format.TSA)
	}
	return cmp.Or(out.format, format.MCFG)
}

// keepSource copies the source to a name that ends in "~". It replaces no other copy.
func (a *app) keepSource(from source) error {
	for path := a.output.path + "~"; ; path += "~" {
		err := createFile(path, from.data, a.output.old.Mode().Perm())
		if errors.Is(err, fs.ErrExist) {
			continue
		}
		if err == nil {
			a.console.printf("mcfc: %s was in the %s format, and is kept as %s", a.output.path, from.format, path)
		}
		return err
	}
}

func createFile(path string, data []byte, mode fs.FileMode) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	_, err = io.Copy(f, bytes.NewReader(data))
	return errors.Join(err, f.Sync(), f.Close())
}

// withOutputFile sends the results of an action to the file of -o. The file is written if the
// action runs to its end, unless that has failed without any result.
func (a *app) withOutputFile(action cli.ActionFunc) cli.ActionFunc {
	return func(ctx context.Context, c *cli.Command) error {
		a.chooseOutput(c, false)
		var ending error
		err := a.writeOutput(func(w io.Writer) error {
			results := &checkedWriter{w: w}
			a.stdout = results
			ending = action(ctx, c)
			code, ranToEnd := errors.AsType[exitCode](ending)
			if ranToEnd && (results.used || code == exitYes) {
				return results.err
			}
			return cmp.Or(ending, results.err)
		})
		return cmp.Or(err, ending)
	}
}
