package automaton

import (
	"context"
	"slices"
	"strings"

	"mcfc/grammar/diagnostic"
	"mcfc/internal/text"
	"mcfc/internal/text/syntax"
)

// A statement is one line of the text form.
type statement struct {
	Restriction syntax.Token `parser:"  'restriction':Keyword @Name"`
	Start       syntax.Token `parser:"| 'start':Keyword @Name"`
	Final       bool         `parser:"| @'final':Keyword"`
	Finals      []name       `parser:"  ( @@ Comma? )*"`
	Transition  *transition  `parser:"| @@"`
}

type name struct {
	Token syntax.Token `parser:"@Name"`
}

type transition struct {
	From     syntax.Token `parser:"@Name"`
	Input    syntax.Token `parser:"@( Terminal | Empty )"`
	Test     syntax.Token `parser:"@( Name | Any | At )"`
	Op       syntax.Token `parser:"@Name"`
	Operands []name       `parser:"@@*"`
	To       syntax.Token `parser:"Arrow @Name"`
}

var statementParser = syntax.NewParser[statement](
	`a transition looks like q0 "a" @ push 1 star -> q1: from, input, test, action -> to`)

var keywords = []string{"restriction", "start", "final"}

// Parse reads an automaton in the text form. The name is for messages. Bad input
// gives an *InputError.
func Parse(ctx context.Context, name string, data []byte) (*Table, error) {
	f, err := text.DecodeSource(name, data)
	if err != nil {
		return nil, err
	}
	return newTableBuilder(ctx, f).readAll()
}

// Tokens returns what an editor colours in the text form, whatever errors that has.
func Tokens(ctx context.Context, data []byte) []diagnostic.Token {
	f, err := text.DecodeSource("", data)
	if err != nil {
		return nil
	}
	b := newTableBuilder(ctx, f)
	b.tokens = []diagnostic.Token{}
	_, _ = b.readAll() // the tokens that were read are still of use
	return b.tokens
}

// note records a token, if they are wanted.
func (b *tableBuilder) note(kind diagnostic.TokenKind, start, end int) {
	if b.tokens != nil {
		b.tokens = append(b.tokens, diagnostic.Token{Kind: kind, Range: b.file.Range(start, end)})
	}
}

func (b *tableBuilder) readAll() (*Table, error) {
	for c := range text.EachLine(b.file) {
		if b.done() {
			break
		}
		if err := b.readLine(c); err != nil {
			b.errors.AddErr(err)
		}
	}
	for i, present := range []bool{b.table.restriction != 0, b.start != "", b.hasFinal} {
		if !present && b.errors.Err() == nil {
			b.errorf(0, "the automaton has no %s line", keywords[i])
		}
	}
	return b.finish()
}

// readLine takes a line for tuples only if it is no statement, as a name may hold brackets.
func (b *tableBuilder) readLine(c *text.Cursor) error {
	c.More()
	whole, noted := *c, len(b.tokens)
	var s *statement
	tokens, err := b.lex(c)
	if err == nil && len(tokens) > 0 {
		s, err = statementParser.Parse(b.file, tokens, c.At)
	}
	line := len(keywords) + len(b.table.transitions)
	switch {
	case err != nil && tupleOpener().MatchString(whole.Rest()):
		*c, b.tokens = whole, b.tokens[:noted]
		err = b.readTuples(c)
	case err != nil && strings.HasPrefix(c.Rest(), "#") && strings.Contains(c.Rest(), "->"):
		return b.file.Errorf(c.At, "# starts a comment here").WithHint("put the label in backquotes, as in `#`").Err()
	case err == nil && s != nil:
		line = b.lineOf(s)
		b.read(s)
	}
	if err != nil {
		return err
	}
	comment := b.file.Bytes(strings.TrimSpace(c.Rest()))
	if comment != "" {
		b.note(diagnostic.Comment, c.At, c.End)
	}
	if whole.At == c.At { // nothing stands before the comment
		b.table.comments.addLine(comment)
	} else {
		b.table.comments.attach(line, comment)
	}
	return nil
}

// nameStops are the characters, besides white space, that end a bare name.
const nameStops = text.Quotes + "`,"

func (b *tableBuilder) lex(c *text.Cursor) ([]syntax.Token, error) {
	var tokens []syntax.Token
	var ends []int
	for c.More() && c.Peek() != '#' && len(tokens) <= syntax.MaxTokens {
		token, err := nextToken(c)
		if err != nil {
			return nil, err
		}
		tokens = append(tokens, token)
		ends = append(ends, c.At)
	}
	isTransition := slices.ContainsFunc(tokens, func(t syntax.Token) bool { return t.Type == syntax.Arrow })
	if len(tokens) > 0 && !isTransition && tokens[0].Type == syntax.Name && slices.Contains(keywords, tokens[0].Value) {
		tokens[0].Type = syntax.Keyword
	}
	const actionIndex = 3
	for i, t := range tokens {
		switch {
		case t.Type == syntax.Keyword, isTransition && i == actionIndex:
			b.note(diagnostic.Keyword, t.Pos.Offset, ends[i])
		case t.Type == syntax.Terminal, t.Type == syntax.Empty:
			b.note(diagnostic.Terminal, t.Pos.Offset, ends[i])
		case isTransition && t.Type == syntax.Name && (i == 0 || i == len(tokens)-1):
			b.note(diagnostic.Nonterminal, t.Pos.Offset, ends[i])
		}
	}
	return tokens, nil
}

func nextToken(c *text.Cursor) (syntax.Token, error) {
	at := c.At
	switch {
	case c.AtQuote():
		return syntax.Quoted(c)
	case c.Peek() == '`':
		value, err := c.Backquoted()
		return syntax.NewToken(syntax.Name, value, at), err
	case c.Take(","):
		return syntax.NewToken(syntax.Comma, ",", at), nil
	}
	word := c.Until(nameStops)
	return syntax.NewToken(bareWordType(word), word, at), nil
}

// lineOf returns the line of the printed table that a statement goes to.
func (b *tableBuilder) lineOf(s *statement) int {
	switch {
	case s.Restriction.Type == syntax.Name:
		return 0
	case s.Start.Type == syntax.Name:
		return 1
	case s.Final:
		return 2
	}
	return len(keywords) + len(b.table.transitions)
}

func (b *tableBuilder) read(s *statement) {
	switch {
	case s.Restriction.Type == syntax.Name:
		b.setRestriction(b.number(s.Restriction), s.Restriction.Pos.Offset)
	case s.Start.Type == syntax.Name:
		b.setStart(s.Start.Value, s.Start.Pos.Offset)
	case s.Final:
		b.hasFinal = true
		for _, final := range s.Finals {
			b.addFinal(final.Token.Value, final.Token.Pos.Offset)
		}
	default:
		b.readTransition(s.Transition)
	}
}

func (b *tableBuilder) number(t syntax.Token) int {
	n, err := syntax.WholeNumber(t)
	if err != nil {
		b.errorf(t.Pos.Offset, "%v", err)
		return 1
	}
	return n
}

// usage has the form of each action.
var usage = [...]string{ID: "id", Set: "set LABEL", Push: "push N LABEL", Up: "up N", Down: "down"}

func (b *tableBuilder) readTransition(s *transition) {
	at := s.Op.Pos.Offset
	op := slices.IndexFunc(usage[:], func(form string) bool { return strings.Fields(form)[0] == s.Op.Value })
	if op < 0 {
		b.errorf(at, "%q is not an action; the actions are %s", s.Op.Value, strings.Join(usage[:], ", "))
		return
	}
	if len(s.Operands) != strings.Count(usage[op], " ") {
		b.errorf(at, "this action is written %s", usage[op])
		return
	}
	t := Transition{From: s.From.Value, Op: Op(op), To: s.To.Value, Test: Test{Root: s.Test.Type == syntax.At}}
	if s.Input.Type == syntax.Terminal {
		t.Input = s.Input.Value
	}
	if s.Test.Type == syntax.Name {
		t.Test.Label = s.Test.Value
	}
	if t.Op == Push || t.Op == Up {
		t.Child = b.number(s.Operands[0].Token)
	}
	if t.Op == Push || t.Op == Set {
		t.Label = s.Operands[len(s.Operands)-1].Token.Value
	}
	b.add(t, at)
}
