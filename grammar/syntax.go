package grammar

import (
	"github.com/alecthomas/participle/v2/lexer"

	"mcfc/internal/diag"
	"mcfc/internal/syntax"
)

// A statement is a start line, a rule, or rules in the context-free shorthand.
type statement struct {
	Start        syntax.Token  `parser:"( Keyword @Name"`
	Head         syntax.Token  `parser:"| @Name"`
	Components   symbols       `parser:"  ( Open @@ Close"`
	Body         []child       `parser:"    ( Arrow ( Empty | ( @@ Comma? )* ) )?"`
	Weight       syntax.Token  `parser:"    ( At @Number )?"`
	Alternatives []alternative `parser:"  | Arrow @@ ( Bar @@ )* ) ) Dot?"`
}

type child struct {
	Name      syntax.Token `parser:"@Name Open"`
	Variables symbols      `parser:"@@ Close"`
}

type alternative struct {
	Symbols symbols      `parser:"@@"`
	Weight  syntax.Token `parser:"( At @Number )?"`
}

// symbols is a run of names, terminals and commas, which may be empty. Most of
// a file is such runs, so they are taken whole and not token by token.
type symbols struct {
	tokens []syntax.Token
}

// Parse implements participle.Parseable.
func (s *symbols) Parse(stream *lexer.PeekingLexer) error {
	for start := stream.RawCursor(); ; stream.Next() {
		switch stream.Peek().Type {
		case syntax.Name, syntax.Terminal, syntax.Empty, syntax.Comma:
		default:
			s.tokens = stream.Range(start, stream.RawCursor())
			return nil
		}
	}
}

var statementParser = syntax.NewParser[statement](`a rule looks like A("a" x, y) <- B(x, y), or S -> "a" S | ""`)

func (l *line) parse(f *diag.File) (*statement, error) {
	if l.err != nil {
		return nil, l.err
	}
	return statementParser.Parse(f, l.tokens, l.end)
}
