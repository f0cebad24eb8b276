package native

import (
	"iter"

	"mcfc/internal/diag"
	"mcfc/internal/text/syntax"
)

// A statement is a start line, a rule, or rules in the context-free shorthand.
type statement struct {
	Start        syntax.Token  `parser:"( Keyword @Name"`
	Head         syntax.Token  `parser:"| @Name"`
	Components   arguments     `parser:"  ( @@"`
	Body         []child       `parser:"    ( Arrow ( Empty | ( @@ Comma? )+ )? )?"`
	Weight       syntax.Token  `parser:"    ( At @Number )?"`
	Alternatives []alternative `parser:"  | (?= Arrow ) @@ ( (?= Bar ) @@ )* ) ) Dot?"`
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

// An alternative is a run of symbols too. The parser sees only what leads it.
type alternative struct {
	Lead    syntax.Token `parser:"@( Arrow | Bar )"`
	Weight  syntax.Token `parser:"( At @Number )?"`
	symbols []syntax.Token
}

func isSymbol(t *syntax.Token) bool {
	return t.Type == syntax.Name || t.Type == syntax.Terminal || t.Type == syntax.Empty || t.Type == syntax.Comma
}

var statementParser = syntax.NewParser[statement](`a rule looks like A("a" x, y) <- B(x, y), or S -> "a" S | ""`)

// A lineParser parses the statements of a file. The outline of a statement is its
// tokens less its runs of symbols. A large file has few kinds of outline, so each kind is
// parsed once, and its tree is filled in afresh for each statement.
type lineParser struct {
	file  *diag.File
	trees map[string]*statement // by the types of the outline's tokens

	outline []syntax.Token   // each has its index in Pos.Line
	inside  [][]syntax.Token // for each token of outline, the run of symbols after it
	types   []byte
}

func newLineParser(f *diag.File) *lineParser {
	return &lineParser{file: f, trees: map[string]*statement{}}
}

// statements yields the tree of a line, which is good until the next. A long line of
// alternatives comes as several statements, so that its time is linear.
func (p *lineParser) statements(l *line) iter.Seq2[*statement, error] {
	const batch = 32 // tokens, or a few more
	return func(yield func(*statement, error) bool) {
		if l.err != nil {
			yield(nil, l.err)
			return
		}
		tokens := l.tokens
		for at := batch; at < len(tokens) && tokens[1].Type == syntax.Arrow; at++ {
			if tokens[at].Type != syntax.Bar || tokens[at-1].Type == syntax.Dot {
				continue
			}
			if !yield(p.parse(tokens[:at], tokens[at].Pos.Offset)) {
				return
			}
			tokens[at].Type = syntax.Arrow
			tokens[at-1] = tokens[0] // the head again, over what is done
			tokens, at = tokens[at-1:], batch
		}
		yield(p.parse(tokens, l.end))
	}
}

func (p *lineParser) parse(tokens []syntax.Token, end int) (*statement, error) {
	p.trace(tokens)
	s := p.trees[string(p.types)]
	if s == nil {
		var err error
		s, err = statementParser.Parse(p.file, p.outline, end)
		if err != nil {
			return nil, err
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
	for i := range s.Alternatives {
		a := &s.Alternatives[i]
		p.fill(&a.Weight)
		a.symbols = p.inside[a.Lead.Pos.Line]
	}
	return s, nil
}

func (p *lineParser) trace(tokens []syntax.Token) {
	p.outline = p.outline[:0]
	p.inside = p.inside[:0]
	p.types = p.types[:0]
	isShorthand := len(tokens) > 1 && tokens[1].Type == syntax.Arrow
	for len(tokens) > 0 {
		t, end := tokens[0], 1
		leads := t.Type == syntax.Open || isShorthand && (t.Type == syntax.Arrow || t.Type == syntax.Bar)
		for leads && end < len(tokens) && isSymbol(&tokens[end]) {
			end++
		}
		t.Pos.Line = len(p.outline)
		p.outline = append(p.outline, t)
		p.inside = append(p.inside, tokens[1:end])
		p.types = append(p.types, byte(t.Type))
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
