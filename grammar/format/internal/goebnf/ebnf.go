// Package goebnf reads the EBNF of the Go specification.
package goebnf

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/scanner"

	"golang.org/x/exp/ebnf"

	"mcfc/grammar/format/internal/notation"
	"mcfc/grammar/internal/draft"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work/charge"
)

// Read reads the file of a draft.
func Read(d *draft.Draft) (*mcfg.Grammar, error) {
	d.Meter.Predict(charge.EBNFByte * float64(len(d.File.Text)))
	checkEBNFTokens(d)
	if d.Err() != nil {
		return nil, d.Err()
	}
	productions, err := ebnf.Parse("", strings.NewReader(d.File.Text))
	if err != nil {
		return nil, placeEBNFError(d, err)
	}
	inOrder := slices.SortedFunc(maps.Values(productions), func(a, b *ebnf.Production) int {
		return a.Pos().Offset - b.Pos().Offset
	})
	return notation.DefineAll(d, inOrder)
}

// checkEBNFTokens finds what ebnf.Parse would print to standard error and then
// pass over, or would recurse on too deeply.
func checkEBNFTokens(d *draft.Draft) {
	var s scanner.Scanner
	s.Init(strings.NewReader(d.File.Text))
	s.Error = func(s *scanner.Scanner, message string) { d.Errorf(s.Offset, "", "%s", message) }
	children := []int{0} // of the alternative that is being read, at each depth
	for token := s.Scan(); token != scanner.EOF && !d.Stopped(); token = s.Scan() {
		depth := len(children) - 1
		if children[depth] > mcfg.MaxRank {
			d.ExceedRank(s.Offset)
		}
		switch token {
		case '(', '[', '{':
			children[depth]++
			children = append(children, 0)
			if depth == notation.MaxNesting {
				d.Exceed(s.Offset, "the depth of brackets", notation.MaxNesting, "give the inner parts productions of their own")
			}
		case ')', ']', '}':
			children = children[:max(depth, 1)]
		case scanner.Ident:
			children[depth]++
		case '=', '|', '.':
			children[depth] = 0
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
		line--
		if line == 0 {
			c.While(func(rune) bool {
				column--
				return column > 0
			})
			at = c.At
		}
	}
	return d.File.Errorf(at, "%s", regexp.MustCompile(`""([^"\s]+)""`).ReplaceAllString(match[3], `"$1"`)).
		WithHint(`a production looks like List = Item { "," Item } .`).Err()
}
