package native

import (
	"slices"

	"mcfc/grammar/diagnostic"
	"mcfc/internal/text"
	"mcfc/internal/text/syntax"
	"mcfc/internal/work/charge"
)

// An Outline tells where things are in a file. Its ranges are in the decoded text.
type Outline struct {
	Statements []diagnostic.Range
	Rules      []diagnostic.Range // of each rule that was read
	Names      []Name             // if WantsNames
	Tokens     []diagnostic.Token // if WantsNames; they are not in order
	WantsNames bool
}

func (o *Outline) note(kind diagnostic.TokenKind, at diagnostic.Range) {
	if o != nil && o.WantsNames && at.Start < at.End {
		o.Tokens = append(o.Tokens, diagnostic.Token{Kind: kind, Range: at})
	}
}

// A Name is one use of a nonterminal or a variable.
type Name struct {
	Text      string
	Range     diagnostic.Range
	Statement int
	Variable  bool
	Defines   bool
}

// sketch outlines a statement from its tokens alone, so that a half-typed one has names too.
// Outside brackets a name is a nonterminal. Inside a child's it binds a variable, and inside
// the head's it may use one.
func (r *reader) sketch(l *line) {
	o, tokens := r.outline, l.tokens
	o.Statements = append(o.Statements, diagnostic.Range{
		Start: tokens[0].Pos.Offset,
		End:   max(l.end, tokens[0].Pos.Offset),
	})
	if !o.WantsNames {
		return
	}
	if o.Names == nil {
		const bytesPerName, mostAtOnce = 5, 1 << 16
		o.Names = make([]Name, 0, min(len(r.File.Text)/bytesPerName, mostAtOnce))
	}
	defer r.noteTokens(tokens, len(o.Names))
	if len(tokens) > 1 && tokens[1].Type == syntax.Arrow {
		r.sketchShorthand(tokens)
		return
	}
	inHead := make([]syntax.Token, 0, 16)
	r.variables.clear()
	before := len(o.Names)
	inBrackets := false
	inBody := false
	for i, t := range tokens {
		opens := i+1 < len(tokens) && tokens[i+1].Type == syntax.Open
		switch {
		case t.Type == syntax.Open || t.Type == syntax.Close:
			inBrackets = t.Type == syntax.Open
		case t.Type == syntax.Arrow:
			inBrackets, inBody = false, true
		case t.Type != syntax.Name:
		case !inBrackets || opens:
			r.noteName(t, false, i == 0)
		case inBody:
			r.variables.declare(variable{name: t.Value})
			r.noteName(t, true, true)
		default:
			inHead = append(inHead, t)
		}
	}
	for _, t := range r.separateVariables(inHead) {
		if r.variables.find(t.Value) != nil || r.bare == nil {
			r.noteName(t, true, false)
		}
	}
	slices.SortFunc(o.Names[before:], func(a, b Name) int { return a.Range.Start - b.Range.Start })
}

// noteTokens notes those of a statement, once its names stand in the outline from an index on.
func (r *reader) noteTokens(tokens []syntax.Token, firstName int) {
	o := r.outline
	names := o.Names[firstName:]
	for _, t := range tokens {
		var kind diagnostic.TokenKind
		switch t.Type {
		case syntax.Keyword:
			kind = diagnostic.Keyword
		case syntax.Number:
			kind = diagnostic.Weight
		case syntax.Terminal, syntax.Empty, syntax.Name: // a name that is nothing else is a bare terminal
			kind = diagnostic.Terminal
		default:
			continue
		}
		rest := diagnostic.Range{Start: t.Pos.Offset, End: r.endOf(t)}
		for ; len(names) > 0 && names[0].Range.Start < rest.End; names = names[1:] {
			o.note(kind, diagnostic.Range{Start: rest.Start, End: names[0].Range.Start})
			if names[0].Variable {
				o.note(diagnostic.Variable, names[0].Range)
			} else {
				o.note(diagnostic.Nonterminal, names[0].Range)
			}
			rest.Start = names[0].Range.End
		}
		o.note(kind, rest)
	}
}

func (r *reader) sketchShorthand(tokens []syntax.Token) {
	for i, t := range tokens {
		if t.Type != syntax.Name {
			continue
		}
		symbols := tokens[i : i+1]
		if r.bare != nil && r.bare.compact {
			symbols = r.bare.spellOut(symbols)
		}
		for _, s := range symbols {
			if r.bare == nil || r.bare.isHead(s.Value) {
				r.noteName(s, false, i == 0)
			}
		}
	}
}

func (r *reader) noteName(t syntax.Token, variable, defines bool) {
	if t.Value != "" && r.Meter.Spend(charge.OutlineName) {
		at := diagnostic.Range{Start: t.Pos.Offset, End: r.endOf(t)}
		r.outline.Names = append(r.outline.Names, Name{t.Value, at, len(r.outline.Statements) - 1, variable, defines})
	}
}

// endOf returns the offset after a token.
func (r *reader) endOf(t syntax.Token) int {
	if t.Type == syntax.Name && r.File.Text[t.Pos.Offset] != '`' {
		return t.Pos.Offset + len(t.Value)
	}
	c := &text.Cursor{File: r.File, At: t.Pos.Offset, End: r.outline.Statements[len(r.outline.Statements)-1].End}
	if t.Type == syntax.Number {
		weight(c)
	} else {
		_, _ = new(line).next(c) // the reading reports its error
	}
	return c.At
}

// placeRule gives the rule just read the range of its statement.
func (r *reader) placeRule() {
	if o := r.outline; o != nil {
		o.Rules = append(o.Rules, o.Statements[len(o.Statements)-1])
	}
}

// placeAlternative gives the rule just read the range of its symbols and its weight.
func (r *reader) placeAlternative(a alternative) {
	if r.outline == nil {
		return
	}
	tokens := slices.Clip(a.symbols)
	if a.Weight.Type == syntax.Number {
		tokens = append(tokens, a.Weight)
	}
	if len(tokens) == 0 {
		tokens = append(tokens, r.parser.outline[a.Lead.Pos.Line])
	}
	r.outline.Rules = append(r.outline.Rules, diagnostic.Range{
		Start: tokens[0].Pos.Offset,
		End:   r.endOf(tokens[len(tokens)-1]),
	})
}
