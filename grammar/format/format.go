// Package format reads and writes grammars in the formats of other tools, and
// tells the formats apart by content. A writer adds what its format needs, and
// refuses what the format cannot hold: it never writes another language.
package format

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"mcfc/grammar"
	"mcfc/grammar/format/internal/antlr"
	"mcfc/grammar/format/internal/bnf"
	"mcfc/grammar/format/internal/dot"
	"mcfc/grammar/format/internal/gbnf"
	"mcfc/grammar/format/internal/goebnf"
	"mcfc/grammar/format/internal/guillaumin"
	"mcfc/grammar/format/internal/iso"
	"mcfc/grammar/format/internal/jsonfile"
	"mcfc/grammar/format/internal/mg"
	"mcfc/grammar/format/internal/nltk"
	"mcfc/grammar/format/internal/pcfg"
	"mcfc/grammar/format/internal/rustomata"
	"mcfc/grammar/format/internal/srcg"
	"mcfc/grammar/format/internal/writing"
	"mcfc/grammar/format/internal/yacc"
	"mcfc/grammar/internal/draft"
	"mcfc/grammar/internal/native"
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

// A codec is how one format is read and written. Each format has a package under internal.
type codec struct {
	format  Format
	read    func(*draft.Draft) (*mcfg.Grammar, error)
	write   func(*work.Meter, text.Writer, *mcfg.Grammar) error
	weights bool // it can hold them
	slow    bool // its rules take longer to read
}

var codecs = []codec{
	{format: MCFG, read: native.Read, weights: true}, // a grammar writes this itself
	{format: Guillaumin, read: guillaumin.Read, write: guillaumin.Write, weights: true},
	{format: Rustomata, read: rustomata.Read, write: rustomata.Write, weights: true},
	{format: SRCG, read: srcg.Read, write: srcg.Write, slow: true},
	{format: DiscoDOP, read: pcfg.ReadDiscoDOP, weights: true},
	{format: EBNF, read: goebnf.Read},
	{format: JSON, read: jsonfile.Read, write: jsonfile.Write, weights: true},
	{format: DOT, write: dot.Write},
	{format: MG, read: mg.Read},
	{format: NLTK, read: nltk.Read, write: nltk.Write, weights: true, slow: true},
	{format: BNF, read: bnf.Read},
	{format: ISO, read: iso.Read},
	{format: Bitpar, read: pcfg.ReadBitpar, weights: true, slow: true},
	{format: Yacc, read: yacc.Read},
	{format: ANTLR, read: antlr.Read, slow: true},
	{format: Johnson, read: pcfg.ReadJohnson, weights: true, slow: true},
	{format: Eisner, read: pcfg.ReadEisner, weights: true, slow: true},
	{format: GBNF, read: gbnf.Read},
}

// codec returns the zero codec for an unknown format.
func (f Format) codec() codec {
	if i := slices.IndexFunc(codecs, func(c codec) bool { return c.format == f }); i >= 0 {
		return codecs[i]
	}
	return codec{}
}

func formatsThat(have func(codec) bool) (formats []Format) {
	for _, c := range codecs {
		if have(c) {
			formats = append(formats, c.format)
		}
	}
	return formats
}

// Readable returns the formats that Parse takes.
func Readable() []Format { return formatsThat(func(c codec) bool { return c.read != nil }) }

// Writable returns the formats that Write takes.
func Writable() []Format {
	return formatsThat(func(c codec) bool { return c.write != nil || c.format == MCFG })
}

// HasWeights reports whether the format can hold rule weights. Write leaves them
// out of one that cannot.
func (f Format) HasWeights() bool { return f.codec().weights }

// ErrCannotHold is wrapped by the error of Write where the format cannot hold the
// grammar. Nothing has then been written.
var ErrCannotHold = writing.ErrCannotHold

// An error that wraps ErrCannotHold may wrap one of these too, which tells the way on.
var (
	ErrTerminal      = writing.ErrTerminal
	ErrNotNormalised = writing.ErrNotNormalised
)

// Write prints a grammar in a format. Formats other than MCFG and JSON may need
// nonterminals to be renamed or added.
func Write(ctx context.Context, w io.Writer, g *grammar.Grammar, format Format) error {
	write := format.codec().write
	switch {
	case format == MCFG:
		return g.Write(w)
	case write == nil:
		return unknownFormat("write", format, Writable())
	}
	out := text.NewWriter(w)
	meter := work.From(ctx, "writing "+string(format))
	if err := cmp.Or(write(meter, out, mcfg.Open(g)), meter.Err()); err != nil {
		return err
	}
	return out.Flush()
}

func unknownFormat(verb string, format Format, known []Format) error {
	return fmt.Errorf("cannot %s a grammar as %q; the formats are %s", verb, format,
		strings.Trim(fmt.Sprint(known), "[]"))
}
