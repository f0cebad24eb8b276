package automaton

import (
	"context"
	"slices"
	"strings"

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
	b := newTableBuilder(ctx, f)
	hasFinal := false
	for c := range text.EachLine(f) {
		if b.done() {
			break
		}
		var s *statement
		tokens, err := lex(c)
		if err == nil && len(tokens) > 0 {
			s, err = statementParser.Parse(f, tokens, c.At)
		}
		switch comment := f.Bytes(strings.TrimSpace(c.Rest())); {
		case err != nil:
			b.errors.AddErr(err)
		case s == nil:
			b.table.comments.addLine(comment)
		default:
			b.table.comments.attach(b.lineOf(s), comment)
			b.read(s)
			hasFinal = hasFinal || s.Final
		}
	}
	for i, present := range []bool{b.table.restriction != 0, b.start != "", hasFinal} {
		if !present && b.errors.Err() == nil {
			b.errorf(0, "the automaton has no %s line", keywords[i])
		}
	}
	return b.finish()
}

// nameStops are the characters, besides white space, that end a bare name.
const nameStops = text.Quotes + "`,"

func lex(c *text.Cursor) ([]syntax.Token, error) {
	var tokens []syntax.Token
	for c.More() && c.Peek() != '#' && len(tokens) <= syntax.MaxTokens {
		token, err := nextToken(c)
		if err != nil {
			return nil, err
		}
		tokens = append(tokens, token)
	}
	isTransition := slices.ContainsFunc(tokens, func(t syntax.Token) bool { return t.Type == syntax.Arrow })
	if len(tokens) > 0 && !isTransition && tokens[0].Type == syntax.Name && slices.Contains(keywords, tokens[0].Value) {
		tokens[0].Type = syntax.Keyword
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
