package grammar

import (
	"io"
	"strconv"
	"strings"

	"mcfc/grammar/internal/native"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
)

// Write prints g in the canonical native syntax. A grammar that was read from
// that syntax keeps its comments and the names of its variables.
func (g *Grammar) Write(w io.Writer) error {
	p := newPrinter(g)
	out := text.NewWriter(w)
	writeLine := func(line []byte, notes mcfg.Notes) {
		for _, comment := range notes.Above {
			out.Print(comment, "\n")
		}
		if notes.Beside != "" {
			line = append(append(line, "  "...), notes.Beside...)
		}
		_, _ = out.Write(append(line, '\n')) // Flush returns the error
	}
	line := native.AppendName([]byte("start "), p.Names[p.Start])
	writeLine(line, p.layout.Start)
	for i := range p.Rules {
		line = p.appendRule(line[:0], mcfg.RuleID(i))
		writeLine(line, p.layout.Rules[mcfg.RuleID(i)])
	}
	for _, comment := range p.layout.Closing {
		out.Print(comment, "\n")
	}
	return out.Flush()
}

// String returns what Write prints.
func (g *Grammar) String() string {
	var b strings.Builder
	if err := g.Write(&b); err != nil {
		return err.Error()
	}
	return b.String()
}

// RuleString returns the rule at an index below Len, as Write prints it.
func (g *Grammar) RuleString(index int) string {
	return string(newPrinter(g).appendRule(nil, mcfg.RuleID(index)))
}

type printer struct {
	*mcfg.Grammar
	layout *mcfg.Layout
}

func newPrinter(g *Grammar) printer {
	core := mcfg.Open(g)
	if core.Layout == nil {
		return printer{core, &mcfg.Layout{}}
	}
	return printer{core, core.Layout}
}

func (p printer) appendRule(b []byte, id mcfg.RuleID) []byte {
	r, names := &p.Rules[id], p.layout.Rules[id].Variables
	variable := func(b []byte, child, component int) []byte {
		if names != nil {
			return native.AppendName(b, names[child][component])
		}
		return native.AppendVariable(b, child, component, p.FanOut[r.Body[child]])
	}
	b = append(native.AppendName(b, p.Names[r.Head]), '(')
	for i, component := range r.Components() {
		b = separator(b, i, ", ")
		if len(component) == 0 {
			b = append(b, `""`...)
		}
		for j, s := range component {
			if b = separator(b, j, " "); s.IsTerminal() {
				b = strconv.AppendQuote(b, p.Terminals[s])
			} else {
				b = variable(b, s.Child(), s.Component())
			}
		}
	}
	b = append(b, ')')
	if len(r.Body) > 0 {
		b = append(b, " <- "...)
	}
	for i, child := range r.Body {
		b = append(native.AppendName(separator(b, i, ", "), p.Names[child]), '(')
		for component := range p.FanOut[child] {
			b = variable(separator(b, component, ", "), i, component)
		}
		b = append(b, ')')
	}
	if weight := p.Weight(id); weight != "" {
		b = append(append(b, " @ "...), weight...)
	}
	return b
}

// separator appends between before each item of a list but the first.
func separator(b []byte, index int, between string) []byte {
	if index == 0 {
		return b
	}
	return append(b, between...)
}
