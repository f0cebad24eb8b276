// Package format reads and writes grammars in the formats of other tools, and
// tells the formats apart by content. A writer adds what its format needs, and
// refuses what the format cannot hold: it never writes another language.
package format

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"mcfc/grammar"
	"mcfc/grammar/internal/draft"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

// A Format is a file format, by its name on the command line.
type Format string

// The formats.
const (
	MCFG       Format = "mcfg"       // the native syntax
	Guillaumin Format = "guillaumin" // ccpc and mg2mcfg
	Rustomata  Format = "rustomata"
	SRCG       Format = "srcg"     // CL-Toolbox
	DiscoDOP   Format = "discodop" // read only; needs Options.Lexicon
	EBNF       Format = "ebnf"     // read only; the dialect of the Go specification
	JSON       Format = "json"
	DOT        Format = "dot" // written only: which nonterminals use which
	TSA        Format = "tsa" // an automaton, which Detect knows and package automaton reads
)

// Readable returns the formats that Parse takes.
func Readable() []Format { return []Format{MCFG, Guillaumin, Rustomata, SRCG, DiscoDOP, EBNF, JSON} }

// Writable returns the formats that Write takes.
func Writable() []Format { return []Format{MCFG, Guillaumin, Rustomata, SRCG, JSON, DOT} }

// HasWeights reports whether the format can hold rule weights. Write leaves them
// out of one that cannot.
func (f Format) HasWeights() bool {
	return slices.Contains([]Format{MCFG, Guillaumin, Rustomata, DiscoDOP, JSON}, f)
}

// Options say how to read a file. The zero value detects the format.
type Options struct {
	Format      Format
	Lexicon     []byte // the lexicon file of a DiscoDOP grammar
	LexiconName string // its name, for messages
}

// Parse reads a grammar. The name is for messages. Bad input gives a
// *grammar.InputError.
func Parse(ctx context.Context, name string, data []byte, options Options) (*grammar.Grammar, error) {
	format := options.Format
	if format == "" {
		format = Detect(data)
	}
	if format == MCFG {
		return grammar.Parse(ctx, name, data)
	}
	f, err := text.Decode(name, data)
	if err != nil {
		return nil, err
	}
	var g *mcfg.Grammar
	switch d := draft.New(ctx, f); format {
	case Guillaumin:
		g, err = readGuillaumin(d)
	case Rustomata:
		g, err = readRustomata(d)
	case SRCG:
		g, err = readSRCG(d)
	case DiscoDOP:
		g, err = readDiscoDOP(d, options)
	case EBNF:
		g, err = readEBNF(d)
	case JSON:
		g, err = readJSON(d)
	case TSA:
		err = f.Errorf(0, "this is an automaton, not a grammar").Err()
	default:
		err = unknownFormat("read", format, Readable())
	}
	if err != nil {
		return nil, err
	}
	return mcfg.Seal[grammar.Grammar](g), nil
}

// ErrCannotHold is wrapped by the error of Write where the format cannot hold the
// grammar. Nothing has then been written.
var ErrCannotHold = errors.New("the format cannot hold this grammar")

// Write prints a grammar in a format. Formats other than MCFG and JSON may need
// nonterminals to be renamed or added.
func Write(ctx context.Context, w io.Writer, g *grammar.Grammar, format Format) error {
	core, out, meter := mcfg.Open(g), text.NewWriter(w), work.From(ctx, "writing "+string(format))
	err := meter.Err()
	switch format {
	case MCFG:
		return g.Write(w)
	case Guillaumin:
		err = writeGuillaumin(meter, out, core)
	case Rustomata:
		err = writeRustomata(out, core)
	case SRCG:
		err = writeSRCG(meter, out, core)
	case JSON:
		writeJSON(out, core)
	case DOT:
		writeDOT(out, core)
	default:
		err = unknownFormat("write", format, Writable())
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

func unknownFormat(verb string, format Format, known []Format) error {
	return fmt.Errorf("cannot %s a grammar as %q; the formats are %s", verb, format, strings.Trim(fmt.Sprint(known), "[]"))
}
