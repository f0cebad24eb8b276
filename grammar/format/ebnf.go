package format

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/scanner"
	"unicode/utf8"

	"golang.org/x/exp/ebnf"

	"mcfc/grammar/internal/draft"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
)

// Limits on an EBNF file.
const (
	maxNesting    = 1000
	maxCharacters = 1 << 18 // in all its ranges
)

// An ebnfReader gives each group, option, repetition and range a nonterminal.
type ebnfReader struct {
	*draft.Draft
	pending    []ebnfPart
	parts      map[string]int // how many helpers each production has
	characters int
}

type ebnfPart struct {
	name, production string
	at               int
	expression       ebnf.Expression
}

func readEBNF(d *draft.Draft) (*mcfg.Grammar, error) {
	const byteCost = 16 // for the tree that ebnf.Parse builds
	d.Meter.Predict(byteCost * float64(len(d.File.Text)))
	if checkEBNFTokens(d); d.Err() != nil {
		return nil, d.Err()
	}
	productions, err := ebnf.Parse("", strings.NewReader(d.File.Text))
	if err != nil {
		return nil, placeEBNFError(d, err)
	}
	r := ebnfReader{Draft: d, parts: map[string]int{}}
	inOrder := func(a, b *ebnf.Production) int { return a.Pos().Offset - b.Pos().Offset }
	for _, p := range slices.SortedFunc(maps.Values(productions), inOrder) {
		r.pending = append(r.pending[:0], ebnfPart{p.Name.String, p.Name.String, p.Pos().Offset, p.Expr})
		for i := 0; i < len(r.pending) && !d.Stopped(); i++ {
			r.define(r.pending[i])
		}
	}
	return d.Finish("", 0)
}

// checkEBNFTokens finds what ebnf.Parse would print to standard error and then
// pass over, or would recurse on too deeply.
func checkEBNFTokens(d *draft.Draft) {
	var s scanner.Scanner
	s.Init(strings.NewReader(d.File.Text))
	s.Error = func(s *scanner.Scanner, message string) { d.Errorf(s.Offset, "", "%s", message) }
	for token, depth := s.Scan(), 0; token != scanner.EOF && !d.Stopped(); token = s.Scan() {
		switch token {
		case '(', '[', '{':
			if depth++; depth > maxNesting {
				d.Exceed(s.Offset, "the depth of brackets", maxNesting, "give the inner parts productions of their own")
			}
		case ')', ']', '}':
			depth = max(0, depth-1)
		case scanner.String, scanner.RawString:
			if _, err := strconv.Unquote(s.TokenText()); err != nil {
				d.Errorf(s.Offset, "", "bad escape in a terminal")
			}
		}
	}
}

// placeEBNFError turns the text of the first error of ebnf.Parse into a diagnostic.
func placeEBNFError(d *draft.Draft, err error) error {
	match := regexp.MustCompile(`(?s)^<input>:(\d+):(\d+): (.*?)( \(and \d+ more errors\))?$`).FindStringSubmatch(err.Error())
	if match == nil {
		return d.File.Errorf(0, "%v", err).Err()
	}
	line, _ := strconv.Atoi(match[1])
	column, _ := strconv.Atoi(match[2])
	at := len(d.File.Text)
	for c := range text.EachLine(d.File) {
		if line--; line == 0 {
			c.While(func(rune) bool { column--; return column > 0 })
			at = c.At
		}
	}
	return d.File.Errorf(at, "%s", match[3]).WithHint(`a production looks like List = Item { "," Item } .`).Err()
}

func (r *ebnfReader) define(p ebnfPart) {
	rule := func(e ebnf.Expression, recursive bool) {
		r.Begin(p.name, p.at)
		if recursive {
			r.Append(p.name, p.at)
		}
		r.spell(p.production, e)
		r.EndComponent()
		r.End("", p.at)
	}
	body, recursive := p.expression, false
	switch e := p.expression.(type) {
	case *ebnf.Group:
		body = e.Body
	case *ebnf.Option:
		rule(nil, false)
		body = e.Body
	case *ebnf.Repetition:
		rule(nil, false)
		body, recursive = e.Body, true
	case *ebnf.Range:
		body = r.expand(e)
	}
	alternatives, ok := body.(ebnf.Alternative)
	if !ok {
		alternatives = ebnf.Alternative{body}
	}
	for _, e := range alternatives {
		rule(e, recursive)
	}
}

func (r *ebnfReader) spell(production string, expression ebnf.Expression) {
	switch e := expression.(type) {
	case nil:
	case ebnf.Sequence:
		for _, part := range e {
			r.spell(production, part)
		}
	case *ebnf.Name:
		r.Append(e.String, e.Pos().Offset)
	case *ebnf.Token:
		if e.String != "" {
			r.Terminal(text.Normal(e.String), e.Pos().Offset)
		}
	default:
		r.parts[production]++
		name := production + "." + strconv.Itoa(r.parts[production]) // no name in the file has a dot
		r.pending = append(r.pending, ebnfPart{name, production, e.Pos().Offset, e})
		r.Append(name, e.Pos().Offset)
	}
}

// expand lists the characters of a range.
func (r *ebnfReader) expand(e *ebnf.Range) (all ebnf.Alternative) {
	first, last, at := []rune(e.Begin.String), []rune(e.End.String), e.Pos().Offset
	if len(first) != 1 || len(last) != 1 || first[0] > last[0] {
		r.Errorf(at, "", "a range goes from one character up to another")
		return nil
	}
	if r.characters += int(last[0]-first[0]) + 1; r.characters > maxCharacters {
		r.Exceed(at, "the number of characters in ranges", maxCharacters, "use narrower ranges")
		return nil
	}
	for c := first[0]; c <= last[0]; c++ {
		if utf8.ValidRune(c) {
			all = append(all, &ebnf.Token{StringPos: e.Pos(), String: string(c)})
		}
	}
	return all
}
