package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"text/scanner"

	"golang.org/x/exp/ebnf"

	"mcfc/grammar/diagnostic"
	"mcfc/grammar/internal/draft"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work/charge"
)

// A notation is what the readers of formats with free layout share. After the first error the text
// seems to end, so that every loop stops.
type notation struct {
	*text.Cursor
	draft *draft.Draft
	depth int
}

func newNotation(d *draft.Draft) notation {
	n := notation{Cursor: text.Whole(d.File), draft: d}
	if !d.Meter.Predict(charge.EBNFByte * float64(len(d.File.Text))) {
		n.At = n.End
	}
	return n
}

func (n *notation) here() scanner.Position { return scanner.Position{Offset: n.At} }

func (n *notation) fail(err error) {
	if n.draft.Err() == nil {
		n.draft.Errors.AddErr(err)
	}
	n.At = n.End
}

func (n *notation) refuse(what, hint string) {
	n.fail(n.File.Errorf(n.At, "%s is not supported", what).WithHint(hint).WithCode(diagnostic.Unsupported).Err())
}

func (n *notation) skipLine() { n.While(func(c rune) bool { return c != '\n' }) }

// failf records an error of syntax at an offset.
func (n *notation) failf(at int, format string, args ...any) {
	n.fail(n.File.Errorf(at, format, args...).Err())
}

// skipComment skips from an opener to its closer, if that opener comes next.
func (n *notation) skipComment(opener, closer string, nests bool) bool {
	at := n.At
	if !n.Take(opener) {
		return false
	}
	for depth := 1; depth > 0; {
		switch {
		case nests && n.Take(opener):
			depth++
		case n.Take(closer):
			depth--
		case n.At == n.End:
			n.fail(n.File.Errorf(at, "this comment is never closed").Err())
			return false
		default:
			n.At++
		}
	}
	return true
}

// quotedQuote matches three quotes in a row, unless the last one seems to open a string.
var quotedQuote = pattern(`^("""|''')($|[\s|)\]},;*+?]|<\pL[^<>"'\n]*>|\.(\s|$))`)

// rawToken reads a string, which has no escapes. Three quotes are the string of one quote.
func (n *notation) rawToken() *ebnf.Token {
	token := &ebnf.Token{StringPos: n.here()}
	if rest := n.Rest(); len(rest) > 2 && rest[1] == rest[0] && quotedQuote().MatchString(rest[:min(len(rest), lineLength)]) {
		token.String = n.Rest()[:1]
		n.At += len(`"""`)
		return token
	}
	var err error
	token.String, err = rawString(n.Cursor)
	if err != nil {
		n.fail(err)
	}
	return token
}

// rawString reads from a quote to its closer on the same line.
func rawString(c *text.Cursor) (string, error) {
	at := c.At
	opener := string(c.Peek())
	closers := opener
	if strings.ContainsAny(opener, "“”„") {
		closers = "“”"
	} else if strings.ContainsAny(opener, "‘’") {
		closers = "‘’"
	}
	c.At += len(opener)
	content := c.While(func(r rune) bool { return r != '\n' && !strings.ContainsRune(closers, r) })
	if c.At == c.End || c.Peek() == '\n' {
		return "", c.File.Errorf(at, "this quote is never closed").Err()
	}
	c.At += len(string(c.Peek()))
	return content, nil
}

func atString(c *text.Cursor) bool {
	return c.At < c.End && strings.ContainsRune(text.Quotes+"'‘’", c.Peek())
}

// inside reads what stands between an opening bracket and one of its closers.
func (n *notation) inside(read func() ebnf.Expression, closers ...string) ebnf.Expression {
	n.depth++
	if n.depth > maxNesting {
		n.draft.Exceed(n.At, "the depth of brackets", maxNesting, "give the inner parts productions of their own")
		n.At = n.End
	}
	body := read()
	n.depth--
	if !slices.ContainsFunc(closers, n.Take) {
		n.fail(n.Expected(`"` + closers[0] + `"`))
	}
	return body
}

// countForm matches {2}, {2,} and {2,5}.
var countForm = pattern(`^\{ *(\d+) *(, *(\d*) *)?\}`)

// atRepeat reports whether *, +, ? or a count comes next.
func (n *notation) atRepeat() bool {
	return strings.ContainsRune("*+?", n.Peek()) || n.Peek() == '{' && countForm().MatchString(n.Rest())
}

// repeat reads that, and applies it to an expression.
func (n *notation) repeat(e ebnf.Expression, at scanner.Position) ebnf.Expression {
	switch {
	case n.Take("*"):
		return &ebnf.Repetition{Lbrace: at, Body: e}
	case n.Take("+"):
		return &onceOrMore{&ebnf.Group{Lparen: at, Body: e}}
	case n.Take("?"):
		return &ebnf.Option{Lbrack: at, Body: e}
	}
	parts := countForm().FindStringSubmatch(n.Rest())
	least, _ := strconv.Atoi(parts[1]) // it can only overflow, which gives the greatest int
	most, _ := strconv.Atoi(cmp.Or(parts[3], parts[1]))
	switch {
	case max(least, most) > maxCount:
		n.draft.Exceed(n.At, "a count", maxCount, "use a smaller count, or * or +")
		n.At = n.End
	case most < least:
		n.failf(n.At, "a count goes from one number up to another")
	default:
		n.At += len(parts[0])
	}
	counted := &times{&ebnf.Group{Lparen: at, Body: e}, least, most - least}
	if parts[2] != "" && parts[3] == "" {
		counted.more = unbounded
	}
	return counted
}

// class reads a class of characters, after its "[".
func (n *notation) class(character func() rune) ebnf.Expression {
	group := &ebnf.Group{Lparen: scanner.Position{Offset: n.At - 1}}
	isNegated := n.Peek() == '^'
	if isNegated {
		n.At++
	}
	member := func() *ebnf.Token { return &ebnf.Token{StringPos: n.here(), String: string(character())} }
	var members ebnf.Alternative
	for n.At < n.End && n.Peek() != ']' {
		first := member()
		if n.Peek() == '-' && !strings.HasPrefix(n.Rest(), "-]") {
			n.At++
			members = append(members, &ebnf.Range{Begin: first, End: member()})
		} else {
			members = append(members, first)
		}
	}
	if !n.Take("]") || members == nil && !isNegated {
		n.fail(n.Expected("the characters of a class"))
	}
	group.Body = members
	if isNegated {
		return &negated{group}
	}
	return group
}

// A sequence gathers the symbols of one alternative.
type sequence struct {
	symbols  ebnf.Sequence
	children int // those that are certain to be nonterminals
}

// extend adds a symbol to s. It stops the reading as soon as the rule would have too many children.
func (n *notation) extend(s *sequence, symbol ebnf.Expression, isChild bool) {
	s.symbols = append(s.symbols, symbol)
	if isChild {
		s.children++
	}
	if s.children > mcfg.MaxRank {
		n.draft.ExceedRank(n.At)
		n.At = n.End
	}
}

func isString(e ebnf.Expression) bool {
	_, is := e.(*ebnf.Token)
	return is
}

// choice returns the expression for some alternatives: nil for one that is empty.
func choice(alternatives ebnf.Alternative, at scanner.Position) ebnf.Expression {
	for i, e := range alternatives {
		if sequence, _ := e.(ebnf.Sequence); len(sequence) == 0 {
			if len(alternatives) == 1 {
				return nil
			}
			alternatives[i] = &ebnf.Token{StringPos: at}
		}
	}
	return alternatives
}

func (n *notation) finish(productions []*ebnf.Production) (*mcfg.Grammar, error) {
	if err := n.draft.Err(); err != nil {
		return nil, err
	}
	return defineAll(n.draft, productions)
}
