// Package native reads mcfc's own syntax for grammars.
package native

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"mcfc/grammar/diagnostic"
	"mcfc/grammar/internal/draft"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/text/syntax"
)

// Read reads the file of a draft.
func Read(d *draft.Draft) (*mcfg.Grammar, error) { return ReadOutline(d, nil) }

// ReadOutline is Read, and also fills an outline unless that is nil. It then reads to the end,
// however many errors there are.
func ReadOutline(d *draft.Draft, outline *Outline) (*mcfg.Grammar, error) {
	bare := findBareNames(d)
	var r *reader
	if outline == nil && bare == nil {
		r = readInParts(d)
	}
	if r == nil {
		r = newReader(d)
		r.outline = outline
		r.bare = bare
		r.readAll(*text.Whole(d.File))
	}
	r.bare.warn(d)
	g, err := r.Finish(r.start.Value, r.start.Pos.Offset)
	if err != nil {
		return nil, err
	}
	g.Layout = new(r.layout)
	return g, nil
}

// A reader gives statements their meaning.
type reader struct {
	*draft.Draft
	parser  *lineParser
	outline *Outline
	bare    *bareNames // nil in a file that quotes its terminals
	start   syntax.Token
	layout  mcfg.Layout
	begun   bool // a statement has been read

	variables scope  // of the rule being read
	spelled   []byte // scratch space
}

func newReader(d *draft.Draft) *reader {
	return &reader{Draft: d, parser: newLineParser(d.File), layout: mcfg.Layout{Rules: map[mcfg.RuleID]mcfg.Notes{}}}
}

func (r *reader) readAll(source text.Cursor) {
	for l := range statementLines(source, r.Meter, r.bare != nil, r.outline) {
		if r.Stopped() && (r.outline == nil || r.Meter.Err() != nil) {
			break
		}
		if r.outline != nil && len(l.tokens) > 0 {
			r.sketch(l)
		}
		r.read(l)
	}
}

func (r *reader) read(l *line) {
	notes := mcfg.Notes{Above: l.above, Beside: l.beside}
	if !r.begun { // the comments that open the file stay on top
		if len(l.above) > 0 && l.above[0] == "" {
			notes.Above = l.above[1:]
		}
		r.layout.Start.Above = notes.Above
		notes.Above = nil
		r.begun = true
	}
	if len(l.tokens) == 0 {
		if n := len(notes.Above); n > 0 && notes.Above[n-1] == "" {
			notes.Above = notes.Above[:n-1]
		}
		r.layout.Closing = notes.Above
		return
	}
	id := mcfg.RuleID(r.Rules())
	for s, err := range r.parser.statements(l) {
		switch {
		case err != nil:
			r.reportSyntax(l, err)
			return
		case s.Start.Type == syntax.Name:
			r.readStart(s.Start, notes)
			return
		case s.Alternatives != nil:
			for _, a := range s.Alternatives {
				r.readShorthand(s.Head, a)
				r.placeAlternative(a)
			}
		default:
			notes.Variables = r.readRule(s)
			r.placeRule()
		}
	}
	if len(notes.Above) > 0 || notes.Beside != "" || notes.Variables != nil {
		r.layout.Rules[id] = notes
	}
}

// leadingWeight matches a rule with its weight in front, as other formats have it.
var leadingWeight = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\d[\d.eE+-]*)(?:\s*(/)\s*(\d+))?\s+(\pL[^\n#]*(?:->|<-|→|←)[^\n#]*)`)
})

// reportSyntax records the error of a line that does not parse.
func (r *reader) reportSyntax(l *line, err error) {
	at := l.tokens[0].Pos.Offset
	parts := leadingWeight().FindStringSubmatch(r.File.Text[at:])
	if l.tokens[0].Type != syntax.Name || parts == nil {
		r.Errors.AddErr(err)
		return
	}
	weight := parts[1] + parts[2] + parts[3]
	rule := strings.TrimSpace(parts[4])
	r.Errorf(at, "write "+rule+" @ "+weight, "a weight goes after its rule")
}

func (r *reader) readStart(name syntax.Token, notes mcfg.Notes) {
	if r.start.Value != "" {
		r.Faultf(diagnostic.BadStart, name.Pos.Offset, "", "a second start line; the first is at %s",
			r.File.Position(r.start.Pos.Offset))
		return
	}
	r.start = name
	r.layout.Start.Above = append(r.layout.Start.Above, slices.DeleteFunc(notes.Above, func(c string) bool {
		return c == ""
	})...)
	r.layout.Start.Beside = notes.Beside
}

func (r *reader) readShorthand(head syntax.Token, a alternative) {
	r.Begin(head.Value, head.Pos.Offset)
	r.bare.checkBrackets(r.Draft, a.symbols)
	for _, t := range r.bare.spellOut(a.symbols) {
		switch {
		case t.Type == syntax.Terminal, t.Type == syntax.Name && r.bare.isShorthandTerminal(t):
			r.Terminal(t.Value, t.Pos.Offset)
		case t.Type == syntax.Name:
			r.Append(t.Value, t.Pos.Offset)
		case t.Type == syntax.Comma && r.bare != nil:
			r.Errorf(t.Pos.Offset, "quote the terminals, or leave the comma out",
				"among bare terminals, a comma could be a terminal or a separator")
		}
	}
	r.EndComponent()
	r.end(a.Weight)
}

func (r *reader) end(weight syntax.Token) {
	if weight.Type == syntax.Number && weight.Value == "" {
		r.Faultf(diagnostic.BadWeight, weight.Pos.Offset, "", "a weight must follow @")
	}
	r.End(weight.Value, weight.Pos.Offset)
}

// readRule returns the names of the rule's variables, unless they are the
// default ones.
func (r *reader) readRule(s *statement) [][]string {
	r.Begin(s.Head.Value, s.Head.Pos.Offset)
	r.variables.clear()
	defaultNames := true
	for i := range s.Body {
		defaultNames = r.readChild(&s.Body[i]) && defaultNames
	}
	var unbound []syntax.Token
	tokens := r.separateVariables(s.Components.tokens)
	for i := range tokens {
		t := &tokens[i]
		switch t.Type {
		case syntax.Comma:
			r.EndComponent()
		case syntax.Terminal:
			r.Terminal(t.Value, t.Pos.Offset)
		case syntax.Name:
			if v := r.variables.find(t.Value); v != nil {
				v.used = true
				r.Variable(t.Value, v.child, v.component, t.Pos.Offset)
			} else if !isWholeComponent(tokens, i) || !r.bare.meansEmpty(*t) {
				unbound = append(unbound, *t)
				r.Terminal(t.Value, t.Pos.Offset)
			}
		}
	}
	r.EndComponent()
	r.end(s.Weight)
	r.checkUnbound(unbound)
	if defaultNames {
		return nil
	}
	names := make([][]string, len(s.Body))
	for _, v := range r.variables.declared {
		names[v.child] = append(names[v.child], v.name)
	}
	return names
}

// readChild declares a child's variables, and reports whether they have the
// default names.
func (r *reader) readChild(c *child) (defaultNames bool) {
	fanOut := r.countVariables(c)
	index := r.Child(c.Name.Value, fanOut, c.Name.Pos.Offset)
	component := 0
	defaultNames = true
	for i := range c.Variables.tokens {
		t := &c.Variables.tokens[i]
		switch {
		case t.Type == syntax.Comma:
			component++
		case t.Type != syntax.Name:
		case r.variables.find(t.Value) != nil:
			r.Faultf(diagnostic.Copying, t.Pos.Offset, "give each component its own variable",
				"%s is bound twice in the body", t.Value)
		default:
			r.variables.declare(variable{name: t.Value, child: index, component: component})
			r.spelled = AppendVariable(r.spelled[:0], index, component, fanOut)
			if t.Value == string(r.spelled) {
				continue
			}
			defaultNames = false
			if err := text.CheckName(t.Value); err != nil {
				r.Errorf(t.Pos.Offset, "", "%v", err)
			}
		}
	}
	return defaultNames
}

// countVariables also checks that the names and the commas take turns.
func (r *reader) countVariables(c *child) (fanOut int) {
	const hint = "a child has one variable for each component, as in B(x, y)"
	tokens := c.Variables.tokens
	if len(tokens) == 0 {
		r.Errorf(c.Name.Pos.Offset, hint, "%s has no variables", c.Name.Value)
	}
	fanOut = 1
	wellFormed := true
	for i := range tokens {
		t := &tokens[i]
		fits := t.Type == syntax.Name
		if i%2 == 1 {
			fits = t.Type == syntax.Comma && i < len(tokens)-1
		}
		if wellFormed && !fits {
			r.Errorf(t.Pos.Offset, hint, "unexpected %q among the variables of %s", t.Value, c.Name.Value)
			wellFormed = false
		}
		if t.Type == syntax.Comma {
			fanOut++
		}
	}
	return fanOut
}

func isWholeComponent(tokens []syntax.Token, i int) bool {
	return (i == 0 || tokens[i-1].Type == syntax.Comma) && (i == len(tokens)-1 || tokens[i+1].Type == syntax.Comma)
}
