// Package gbnf reads the EBNF of llama.cpp and xgrammar.
package gbnf

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/exp/ebnf"

	"mcfc/grammar/format/internal/notation"
	"mcfc/grammar/format/internal/reading"
	"mcfc/grammar/internal/draft"
	"mcfc/internal/mcfg"
)

// A gbnfReader reads the EBNF of llama.cpp and xgrammar:
//
//	root ::= item ("," item){0,9}   # a comment
//	item ::= "\"" [^"\x00-\x1F]* "\"" | .
type gbnfReader struct {
	notation.Reader
	heads   map[string]bool
	classes map[string]int // where each text first stands between square brackets
}

const gbnfStart = "root"

var (
	gbnfName = reading.Pattern(`^[\pL\pN_-]+`)
	gbnfHead = reading.Pattern(`^([\pL\pN_-]+)\s*::=`)
)

// Read reads the file of a draft.
func Read(d *draft.Draft) (*mcfg.Grammar, error) {
	r := gbnfReader{Reader: notation.NewReader(d), heads: map[string]bool{}, classes: map[string]int{}}
	var productions []*ebnf.Production
	for r.more() && !d.Stopped() {
		head := gbnfHead().FindStringSubmatch(r.Rest())
		if head == nil {
			r.Fail(r.Expected(`a name and "::="`))
			break
		}
		if r.heads[head[1]] {
			r.Failf(r.At, "%s is defined twice", head[1])
			break
		}
		r.heads[head[1]] = true
		p := &ebnf.Production{Name: &ebnf.Name{StringPos: r.Here(), String: head[1]}}
		r.At += len(head[0])
		p.Expr = r.alternatives()
		productions = append(productions, p)
	}
	if d.IsGuess {
		r.refuseOptions()
	}
	if d.Err() == nil && d.Start == "" && !r.heads[gbnfStart] {
		return nil, reading.NoStart(d.File, "in this format it is the rule named root")
	}
	if d.Start == "" {
		d.Start = gbnfStart
	}
	return r.Finish(productions)
}

// refuseOptions leaves to the reader of bnf a file whose square brackets hold a name or a string.
func (r *gbnfReader) refuseOptions() {
	first := r.End
	for content, at := range r.classes {
		word, _, _ := strings.Cut(strings.TrimSpace(content), " ")
		isString := len(word) > 2 && word[0] == '"' && strings.IndexAny(word[1:], `"\`) == len(word)-2
		if isString || r.heads[word] && len(word) > 1 {
			first = min(first, at)
		}
	}
	if first < r.End {
		r.Failf(first, "this looks like an option, but gbnf would read it as a class")
	}
}

// more skips spaces and comments, and reports whether any text is left.
func (r *gbnfReader) more() bool {
	for r.More() && r.Peek() == '#' {
		r.SkipLine()
	}
	return r.More()
}

func (r *gbnfReader) alternatives() ebnf.Expression {
	goesOn := func() bool {
		return r.more() && !strings.ContainsRune("|)", r.Peek()) && !gbnfHead().MatchString(r.Rest())
	}
	return r.Alternatives(goesOn, r.term)
}

func (r *gbnfReader) term() ebnf.Expression {
	at := r.Here()
	e := r.primary()
	for depth := 0; depth < notation.MaxNesting && r.more() && r.AtRepeat(); depth++ {
		e = r.Repeat(e, at)
	}
	return e
}

func (r *gbnfReader) primary() ebnf.Expression {
	switch at := r.Here(); {
	case r.Take(`"`):
		var content []rune
		for r.At < r.End && r.Peek() != '"' {
			content = append(content, r.character())
		}
		if !r.Take(`"`) {
			r.Failf(at.Offset, "this quote is never closed")
		}
		return &ebnf.Token{StringPos: at, String: string(content)}
	case r.Take("["):
		class := r.Class(r.character)
		if content := r.File.Text[at.Offset+1 : max(at.Offset+1, r.At-1)]; r.classes[content] == 0 {
			r.classes[content] = at.Offset
		}
		return class
	case r.Take("("):
		return &ebnf.Group{Lparen: at, Body: r.Inside(r.alternatives, ")")}
	case r.Take("."):
		return &notation.Negated{Group: &ebnf.Group{Lparen: at}}
	case strings.HasPrefix(r.Rest(), "<[") || strings.HasPrefix(r.Rest(), "!<"):
		r.Refuse("a token of a language model", "write its text as a string")
	case gbnfName().MatchString(r.Rest()):
		name := gbnfName().FindString(r.Rest())
		r.At += len(name)
		return &ebnf.Name{StringPos: at, String: name}
	default:
		r.Fail(r.Expected("a name, a string, a class or a bracket"))
	}
	return &ebnf.Token{StringPos: r.Here()}
}

var gbnfEscape = reading.Pattern(`^\\(?:x([[:xdigit:]]{2})|u([[:xdigit:]]{4})|U([[:xdigit:]]{8})|([trn\\"'\[\]/^-]))`)

// character reads one character of a string or a class, which may be an escape.
func (r *gbnfReader) character() rune {
	c, size := utf8.DecodeRuneInString(r.Rest())
	if c != '\\' {
		r.At += size
		return c
	}
	parts := gbnfEscape().FindStringSubmatch(r.Rest())
	if parts == nil {
		r.Failf(r.At, "this is not an escape of gbnf")
		return utf8.RuneError
	}
	code, _ := strconv.ParseInt(parts[1]+parts[2]+parts[3], 16, 32) // one that overflows is no character
	c = rune(code)
	if parts[4] != "" {
		c = rune(strings.NewReplacer("t", "\t", "r", "\r", "n", "\n").Replace(parts[4])[0])
	}
	if !utf8.ValidRune(c) {
		r.Failf(r.At, "%s is no character", parts[0])
		return utf8.RuneError
	}
	r.At += len(parts[0])
	return c
}
