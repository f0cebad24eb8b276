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
	DOT        Format = "dot"     // written only: which nonterminals use which
	TSA        Format = "tsa"     // an automaton, which Detect knows and package automaton reads
	MG         Format = "mg"      // read only; a Minimalist Grammar in Stabler's Prolog notation or that of papers
	NLTK       Format = "nltk"    // its CFG and PCFG
	BNF        Format = "bnf"     // read only; the notations with ::=
	GBNF       Format = "gbnf"    // read only; the EBNF of llama.cpp and xgrammar
	ISO        Format = "iso"     // read only; the EBNF of ISO 14977
	Bitpar     Format = "bitpar"  // read only; needs Options.Lexicon
	Yacc       Format = "yacc"    // read only; also Bison and goyacc
	ANTLR      Format = "antlr"   // read only; ANTLR 4, with Options.ReadImport for its imports
	Johnson    Format = "johnson" // read only; Mark Johnson's PCFGs
	Eisner     Format = "eisner"  // read only; Jason Eisner's .gr files
)

// Readable returns the formats that Parse takes.
func Readable() []Format {
	return []Format{
		MCFG, Guillaumin, Rustomata, SRCG, DiscoDOP, EBNF, JSON, MG, NLTK, BNF, ISO, Bitpar, Yacc, ANTLR,
		Johnson, Eisner, GBNF,
	}
}

// Writable returns the formats that Write takes.
func Writable() []Format { return []Format{MCFG, Guillaumin, Rustomata, SRCG, JSON, DOT, NLTK} }

// HasWeights reports whether the format can hold rule weights. Write leaves them
// out of one that cannot.
func (f Format) HasWeights() bool {
	return slices.Contains([]Format{MCFG, Guillaumin, Rustomata, DiscoDOP, JSON, NLTK, Bitpar, Johnson, Eisner}, f)
}

// ErrCannotHold is wrapped by the error of Write where the format cannot hold the
// grammar. Nothing has then been written.
var ErrCannotHold = errors.New("the format cannot hold this grammar")

// An error that wraps ErrCannotHold may wrap one of these too, which tells the way on.
var (
	ErrTerminal      = errors.New("a terminal cannot have")
	ErrNotNormalised = errors.New("the weights of each head must sum to 1")
)

// Write prints a grammar in a format. Formats other than MCFG and JSON may need
// nonterminals to be renamed or added.
func Write(ctx context.Context, w io.Writer, g *grammar.Grammar, format Format) error {
	core := mcfg.Open(g)
	out := text.NewWriter(w)
	meter := work.From(ctx, "writing "+string(format))
	err := meter.Err()
	switch format {
	case MCFG:
		return g.Write(w)
	case Guillaumin:
		err = writeGuillaumin(meter, out, core)
	case Rustomata:
		err = writeRustomata(meter, out, core)
	case SRCG:
		err = writeSRCG(meter, out, core)
	case JSON:
		writeJSON(out, core)
	case NLTK:
		err = writeNLTK(meter, out, core)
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
	return fmt.Errorf("cannot %s a grammar as %q; the formats are %s", verb, format,
		strings.Trim(fmt.Sprint(known), "[]"))
}
