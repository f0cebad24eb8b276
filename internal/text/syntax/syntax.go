// Package syntax joins mcfc's lexers to participle. Each lexer makes the tokens
// of one statement, and a Parser turns them into a tree or a diagnostic.
package syntax

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"mcfc/internal/diag"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

// A Token has a type from this package, and only the Offset of its position.
type Token = lexer.Token

// Token types. Punctuation has types too, so that a quoted "(" is never syntax.
const (
	Name lexer.TokenType = iota + 1
	Terminal
	Empty
	Number
	Keyword
	Arrow
	Open
	Close
	OpenSet
	CloseSet
	OpenCount
	CloseCount
	Comma
	Bar
	Dot
	At
	Any
	Not
	Repeat
)

// kinds has each type's name in participle tags, and its name in messages.
var kinds = map[lexer.TokenType]struct{ tag, shown string }{
	Name: {"Name", "a name"}, Terminal: {"Terminal", "a terminal"}, Empty: {"Empty", `""`},
	Number: {"Number", "a number"}, Keyword: {"Keyword", "a keyword"}, Arrow: {"Arrow", "an arrow"},
	Open: {"Open", `"("`}, Close: {"Close", `")"`}, OpenSet: {"OpenSet", `"["`}, CloseSet: {"CloseSet", `"]"`},
	OpenCount: {"OpenCount", `"{"`}, CloseCount: {"CloseCount", `"}"`}, Comma: {"Comma", `","`},
	Bar: {"Bar", `"|"`}, Dot: {"Dot", `"."`}, At: {"At", `"@"`}, Any: {"Any", `"_"`}, Not: {"Not", `"^"`},
	Repeat: {"Repeat", `"*"`},
}

// NewToken returns a token at an offset.
func NewToken(kind lexer.TokenType, value string, offset int) Token {
	return Token{Type: kind, Value: value, Pos: lexer.Position{Offset: offset}}
}

// Quoted reads a quoted terminal, or "", as a token.
func Quoted(c *text.Cursor) (Token, error) {
	at := c.At
	value, err := c.Quoted()
	if value == "" {
		return NewToken(Empty, "", at), err
	}
	return NewToken(Terminal, value, at), err
}

// WholeNumber returns the value of a token of digits, or the greatest int if that
// is less.
func WholeNumber(t Token) (int, error) {
	if strings.Trim(t.Value, "0123456789") != "" {
		return 0, fmt.Errorf("expected a whole number, found %q", t.Value)
	}
	n, _ := strconv.Atoi(t.Value) // it can only overflow
	return n, nil
}

// MaxTokens is the most that a statement may have. participle repeats nothing more often.
const MaxTokens = 999_999

// A Parser parses tokens by the participle tags of T, which must need no
// look-ahead. It is built at first use, and is safe for concurrent use.
type Parser[T any] struct {
	built func() *participle.Parser[T]
	hint  string
}

// NewParser returns a parser whose errors carry hint.
func NewParser[T any](hint string) Parser[T] {
	return Parser[T]{hint: hint, built: sync.OnceValue(func() *participle.Parser[T] {
		return participle.MustBuild[T](participle.Lexer(definition{}), participle.UseLookahead(0))
	})}
}

// Parse parses the tokens of one statement, which ends at the offset end.
func (p Parser[T]) Parse(f *diag.File, tokens []Token, end int) (*T, error) {
	if len(tokens) > MaxTokens {
		return nil, &work.LimitError{
			Stage:  "reading " + f.Position(tokens[0].Pos.Offset).String(),
			What:   "the number of parts in a statement",
			Limit:  MaxTokens,
			Advice: "split the statement",
		}
	}
	stream, err := lexer.Upgrade(&replay{tokens, end})
	if err != nil {
		return nil, err
	}
	tree, err := p.built().ParseFromLexer(stream)
	var failure participle.Error
	if !errors.As(err, &failure) {
		return tree, err
	}
	at := failure.Position().Offset
	found := "end of input"
	if end < len(f.Text) {
		found = "end of line"
	}
	for _, token := range tokens {
		if token.Pos.Offset == at {
			found = strconv.Quote(token.Value)
		}
	}
	return nil, f.Errorf(at, "unexpected %s%s", found, expectation(failure.Message())).WithHint(p.hint).Err()
}

var expectedType = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\(expected <(\w+)>[ )]`) })

// expectation rewords participle's "(expected <close> …)".
func expectation(message string) string {
	if match := expectedType().FindStringSubmatch(message); match != nil {
		for _, kind := range kinds {
			if strings.EqualFold(kind.tag, match[1]) {
				return ", expected " + kind.shown
			}
		}
	}
	return ""
}

// definition tells participle the token types. Tokens come from replay.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	symbols := map[string]lexer.TokenType{"EOF": lexer.EOF}
	for kind, names := range kinds {
		symbols[names.tag] = kind
	}
	return symbols
}

func (definition) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

type replay struct {
	tokens []Token
	end    int
}

func (r *replay) Next() (Token, error) {
	if len(r.tokens) == 0 {
		return NewToken(lexer.EOF, "", r.end), nil
	}
	next := r.tokens[0]
	r.tokens = r.tokens[1:]
	return next, nil
}
