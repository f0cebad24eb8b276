package native

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"mcfc/internal/diag"
	"mcfc/internal/syntax"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

const startKeyword = "start"

// lineCost is the charge for lexing a line.
const lineCost = 6

var arrows = []string{"<-", "←", ":-", "->", "→", "⟵", "⟶"}

func isEpsilon(name string) bool { return name == "ε" || name == "ϵ" }

func inName(r rune) bool {
	if r < unicode.MaxASCII {
		return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '_' || r == '\''
	}
	return unicode.In(r, unicode.Letter, unicode.Mark, unicode.Number) || r == '′'
}

// A line holds the tokens of one line of a file, or of lines that are joined.
type line struct {
	tokens []syntax.Token
	end    int      // the offset after the last token
	above  []string // whole-line comments before it; "" is a blank line
	beside string   // the comment at its end
	depth  int      // brackets left open
	opens  bool     // it has a bracket
	err    error
}

// fits reports whether the budget covers the memory of a statement's tokens.
func fits(m *work.Meter, tokens int) bool {
	const tokenCost = 32
	return m.Predict(tokenCost * float64(tokens))
}

// lex reads the line at c into l, reusing its memory.
func (l *line) lex(c *text.Cursor, m *work.Meter) {
	*l = line{tokens: l.tokens[:0]}
	for l.err == nil && c.More() && fits(m, len(l.tokens)) {
		if c.Rest()[0] == '#' {
			l.beside = strings.TrimRightFunc(c.Rest(), unicode.IsSpace)
			break
		}
		var token syntax.Token
		token, l.err = l.next(c)
		l.tokens, l.end = append(l.tokens, token), c.At
	}
	if len(l.tokens) > 0 && l.tokens[0].Type == syntax.Name && c.File.Text[l.tokens[0].Pos.Offset] != '`' &&
		l.tokens[0].Value == startKeyword && !l.has(syntax.Arrow) && !l.has(syntax.Open) && !l.has(syntax.Close) &&
		len(l.tokens) > 1 && l.tokens[1].Type == syntax.Name {
		l.tokens[0].Type = syntax.Keyword
	}
}

func (l *line) next(c *text.Cursor) (syntax.Token, error) {
	at, first := c.At, c.Peek()
	single := func(kind lexer.TokenType) (syntax.Token, error) {
		c.At++
		return syntax.NewToken(kind, c.File.Text[at:c.At], at), nil
	}
	switch {
	case len(l.tokens) > 0 && l.last() == syntax.At:
		return weight(c), nil
	case first != '\'' && inName(first):
		name := c.While(inName)
		if isEpsilon(name) {
			return syntax.NewToken(syntax.Empty, name, at), nil
		}
		return syntax.NewToken(syntax.Name, name, at), nil
	case first == '(':
		l.depth, l.opens = l.depth+1, true
		return single(syntax.Open)
	case first == ')':
		l.depth--
		return single(syntax.Close)
	case first == ',':
		return single(syntax.Comma)
	case first == '|':
		return single(syntax.Bar)
	case first == '.':
		return single(syntax.Dot)
	case first == '@':
		return single(syntax.At)
	case first == '`':
		name, err := c.Backquoted()
		return syntax.NewToken(syntax.Name, name, at), err
	case c.AtQuote() || strings.ContainsRune("'‘’", first):
		return syntax.Quoted(c)
	}
	for _, arrow := range arrows {
		if c.Take(arrow) {
			return syntax.NewToken(syntax.Arrow, arrow, at), nil
		}
	}
	if l.atRepetition(c) {
		return syntax.Token{}, c.File.Errorf(at, "the native syntax has no repetition such as %q", first).
			WithHint(`write a rule for it, such as Ps -> "p" Ps | "", or use the bnf format`).Err()
	}
	return syntax.Token{}, c.File.Errorf(at, "unexpected character %q", first).
		WithHint("put a terminal in \"quotes\", and an unusual name in `backquotes`").Err()
}

// atRepetition reports whether *, + or ? comes next, and is meant for the symbol before it.
func (l *line) atRepetition(c *text.Cursor) bool {
	if !strings.ContainsRune("*+?", c.Peek()) || len(l.tokens) == 0 {
		return false
	}
	following, _ := utf8.DecodeRuneInString(c.Rest()[1:])
	return l.has(syntax.Terminal) || l.end == c.At && !inName(following)
}

// weight reads what follows "@", less a closing full stop and any spaces.
func weight(c *text.Cursor) syntax.Token {
	at := c.At
	written := c.Rest()
	if end := strings.IndexAny(written, "#|"); end >= 0 {
		written = written[:end]
	}
	written = strings.TrimSuffix(strings.TrimRightFunc(written, unicode.IsSpace), ".")
	c.At += len(written)
	parts := strings.Split(written, "/")
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	return syntax.NewToken(syntax.Number, strings.Join(parts, "/"), at)
}

func (l *line) last() lexer.TokenType { return l.tokens[len(l.tokens)-1].Type }

func (l *line) has(kind lexer.TokenType) bool {
	return slices.ContainsFunc(l.tokens, func(t syntax.Token) bool { return t.Type == kind })
}

// continuesOn reports whether the statement in l goes on in next. As an arrow
// may also end a rule, a line that can only be a rule of its own does not go on.
func (l *line) continuesOn(next *line) bool {
	first := next.tokens[0].Type
	switch {
	case l.err != nil || first == syntax.Keyword:
		return false
	case l.depth > 0:
		i := slices.IndexFunc(next.tokens, func(t syntax.Token) bool {
			return t.Type == syntax.Open || t.Type == syntax.Close || t.Type == syntax.Arrow
		})
		return i < 0 || next.tokens[i].Type == syntax.Close
	case first == syntax.Bar || first == syntax.Arrow:
		return true
	case next.has(syntax.Arrow):
		return false
	case l.last() == syntax.Comma:
		return true
	case l.last() != syntax.Arrow && l.last() != syntax.Bar:
		return false
	case !l.opens:
		return !next.has(syntax.Open)
	}
	return !next.has(syntax.Open) || !next.has(syntax.Terminal) && !next.has(syntax.Empty)
}

// statementLines yields each statement of f with its lines joined, and last a
// line without tokens that holds the closing comments. A line is good only until
// the next.
func statementLines(f *diag.File, m *work.Meter) iter.Seq[*line] {
	return func(yield func(*line) bool) {
		var (
			current, next line
			comments      []string
		)
		for c := range text.EachLine(f) {
			if next.lex(c, m); !fits(m, len(current.tokens)) || !m.Spend(lineCost) {
				return
			}
			if len(next.tokens) == 0 {
				if next.beside != "" || len(comments) == 0 || comments[len(comments)-1] != "" {
					comments = append(comments, next.beside)
				}
				continue
			}
			next.above, comments = comments, nil
			switch {
			case len(current.tokens) == 0:
			case current.continuesOn(&next):
				current.join(&next)
				continue
			case !yield(&current):
				return
			}
			current, next = next, current
		}
		if len(current.tokens) == 0 || yield(&current) {
			yield(&line{above: comments})
		}
	}
}

// join appends next to l. Comments inside the statement move above it.
func (l *line) join(next *line) {
	for _, comment := range append([]string{l.beside}, next.above...) {
		if comment != "" {
			l.above = append(l.above, comment)
		}
	}
	l.tokens, l.depth = append(l.tokens, next.tokens...), l.depth+next.depth
	l.end, l.beside, l.opens, l.err = next.end, next.beside, l.opens || next.opens, next.err
}
