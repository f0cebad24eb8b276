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
	Components   arguments     `parser:"  ( @@"`
	Body         []child       `parser:"    ( Arrow ( Empty | ( @@ Comma? )* ) )?"`
	Weight       syntax.Token  `parser:"    ( At @Number )?"`
	Alternatives []alternative `parser:"  | Arrow @@ ( Bar @@ )* ) ) Dot?"`
}

type child struct {
	Name      syntax.Token `parser:"@Name"`
	Variables arguments    `parser:"@@"`
}

// arguments is a run of symbols in brackets. The parser sees only the brackets.
type arguments struct {
	Open   syntax.Token `parser:"@Open Close"`
	tokens []syntax.Token
}

type alternative struct {
	Symbols symbols      `parser:"@@"`
	Weight  syntax.Token `parser:"( At @Number )?"`
}

// symbols is a run of names, terminals and commas, which may be empty.
type symbols struct {
	tokens []syntax.Token
}

func isSymbol(t *syntax.Token) bool {
	return t.Type == syntax.Name || t.Type == syntax.Terminal || t.Type == syntax.Empty || t.Type == syntax.Comma
}

// Parse implements participle.Parseable.
func (s *symbols) Parse(stream *lexer.PeekingLexer) error {
	start := stream.RawCursor()
	for isSymbol(stream.Peek()) {
		stream.Next()
	}
	s.tokens = stream.Range(start, stream.RawCursor())
	return nil
}

var statementParser = syntax.NewParser[statement](`a rule looks like A("a" x, y) <- B(x, y), or S -> "a" S | ""`)

// A lineParser parses the statements of a file. The outline of a statement is its
// tokens less its arguments. A large file has few kinds of outline, so each kind is
// parsed once, and its tree is filled in afresh for each statement.
type lineParser struct {
	file  *diag.File
	trees map[string]*statement // by the types of the outline's tokens

	outline []syntax.Token   // each has its index in Pos.Line
	inside  [][]syntax.Token // for each token of outline, the arguments after it
	types   []byte
}

func newLineParser(f *diag.File) *lineParser {
	return &lineParser{file: f, trees: map[string]*statement{}}
}

// parse returns the tree of a line, which is good until its next call.
func (p *lineParser) parse(l *line) (*statement, error) {
	if l.err != nil {
		return nil, l.err
	}
	p.trace(l.tokens)
	s := p.trees[string(p.types)]
	if s == nil {
		var err error
		if s, err = statementParser.Parse(p.file, p.outline, l.end); err != nil || s.Alternatives != nil {
			return s, err
		}
		p.trees[string(p.types)] = s
	}
	p.fill(&s.Start, &s.Head, &s.Weight)
	s.Components.tokens = p.inside[s.Components.Open.Pos.Line]
	for i := range s.Body {
		c := &s.Body[i]
		p.fill(&c.Name)
		c.Variables.tokens = p.inside[c.Variables.Open.Pos.Line]
	}
	return s, nil
}

func (p *lineParser) trace(tokens []syntax.Token) {
	p.outline, p.inside, p.types = p.outline[:0], p.inside[:0], p.types[:0]
	for len(tokens) > 0 {
		t, end := tokens[0], 1
		for t.Type == syntax.Open && end < len(tokens) && isSymbol(&tokens[end]) {
			end++
		}
		t.Pos.Line = len(p.outline)
		p.outline, p.inside, p.types = append(p.outline, t), append(p.inside, tokens[1:end]), append(p.types, byte(t.Type))
		tokens = tokens[end:]
	}
}

// fill replaces each token that the tree has by the one at its place in the outline.
func (p *lineParser) fill(tokens ...*syntax.Token) {
	for _, t := range tokens {
		if t.Type != 0 {
			*t = p.outline[t.Pos.Line]
		}
	}
}
