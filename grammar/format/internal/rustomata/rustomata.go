// Package rustomata reads and writes rustomata's PMCFG.
package rustomata

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"mcfc/grammar/format/internal/reading"
	"mcfc/grammar/format/internal/writing"
	"mcfc/grammar/internal/draft"
	"mcfc/internal/construct/normal"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

// rustomataStops end a token that is not quoted.
const rustomataStops = `\"-→,;)]%#`

// A rustomataReader reads lines such as
//
//	initial: [S]
//	A → [[T a, Var 0 0], [T "c", Var 0 1]] (A)  # 0.5  % comment
type rustomataReader struct {
	*draft.Draft
	initial    []reading.Mention
	hasInitial bool
}

// Read reads the file of a draft.
func Read(d *draft.Draft) (*mcfg.Grammar, error) {
	r := &rustomataReader{Draft: d}
	reading.EachLine(d, r.line)
	switch {
	case d.Err() != nil:
		return nil, d.Err()
	case d.Start != "":
		return d.Finish("", 0)
	case !r.hasInitial:
		return nil, reading.NoStart(d.File, "add a line such as initial: [S]")
	case len(r.initial) == 1:
		return d.Finish(r.initial[0].Name, r.initial[0].At)
	}
	start := text.Fresh("Start", func(name string) bool {
		return d.Has(name) || slices.ContainsFunc(r.initial, func(m reading.Mention) bool { return m.Name == name })
	})
	seen := map[string]bool{}
	for _, m := range r.initial {
		if !seen[m.Name] {
			seen[m.Name] = true
			d.Begin(start, m.At)
			d.Append(m.Name, m.At)
			d.EndComponent()
			d.End("", m.At)
		}
	}
	return d.Finish(start, 0)
}

func (r *rustomataReader) token(c *text.Cursor, what string) (m reading.Mention, err error) {
	c.More()
	m.At = c.At
	if c.AtQuote() {
		m.Name, err = c.Quoted()
		return m, err
	}
	m.Name = c.Until(rustomataStops)
	if m.Name == "" {
		return m, c.Expected(what)
	}
	return m, nil
}

// names reads nonterminals up to closer.
func (r *rustomataReader) names(c *text.Cursor, closer string, add func(reading.Mention)) error {
	count := 0
	return reading.LooseList(c, closer, func() error {
		m, err := r.token(c, "a nonterminal")
		count++
		if err == nil {
			add(m)
		}
		return cmp.Or(err, r.Holds(count))
	})
}

func (r *rustomataReader) line(c *text.Cursor) (err error) {
	switch ahead := *c; {
	case c.Peek() == '%':
	case ahead.Take("initial") && ahead.Take(":") && ahead.Take("["):
		*c = ahead
		r.hasInitial = true
		err = r.names(c, "]", func(m reading.Mention) { r.initial = append(r.initial, m) })
	default:
		err = r.rule(c)
	}
	if err == nil && c.More() && c.Peek() != '%' {
		return c.Expected("the end of the line")
	}
	return err
}

func (r *rustomataReader) rule(c *text.Cursor) error {
	head, err := r.token(c, "a nonterminal")
	if err != nil {
		return err
	}
	if !c.Take("→") && !c.Take("->") && !c.Take("=>") || !c.Take("[") {
		return c.Expected(`an arrow and "["`)
	}
	yield, err := r.yield(c)
	if err != nil {
		return err
	}
	if !c.Take("(") {
		return c.Expected(`"(" and the children`)
	}
	var body []reading.Mention
	if err := r.names(c, ")", func(m reading.Mention) {
		body = append(body, m)
		if len(body) > mcfg.MaxRank {
			r.ExceedRank(m.At)
		}
	}); err != nil {
		return err
	}
	var weight reading.Mention
	if c.Take("#") {
		c.More()
		weight.At = c.At
		weight.Name = c.Until("%")
		if weight.Name == "" {
			return c.Expected("a weight")
		}
	}
	reading.AddRule(r.Draft, head, body, yield, weight)
	return nil
}

func (r *rustomataReader) yield(c *text.Cursor) (yield []reading.Symbol, err error) {
	readSymbol := func() (err error) {
		s := reading.Symbol{At: c.At}
		switch {
		case c.Take("Var"):
			s.Child, err = reading.Index(c)
			if err == nil {
				s.Component, err = reading.Index(c)
			}
		case c.Take("T"):
			var terminal reading.Mention
			terminal, err = r.token(c, "a terminal")
			s.Terminal = &terminal.Name
		default:
			err = c.Expected(`"T" or "Var"`)
		}
		yield = append(yield, s)
		return cmp.Or(err, r.Holds(len(yield)))
	}
	err = reading.LooseList(c, "]", func() error {
		if !c.Take("[") {
			return c.Expected(`"[" and a component`)
		}
		err := reading.LooseList(c, "]", readSymbol)
		yield = append(yield, reading.Symbol{Ends: true})
		return cmp.Or(err, r.Holds(len(yield)))
	})
	return yield, err
}

// Write writes a grammar, or refuses one that the format cannot hold.
func Write(meter *work.Meter, out text.Writer, g *mcfg.Grammar) error {
	// rustomata takes for granted that rules are ordered, and that each child has a rule.
	if !analyse.IsNonErasing(g) || !analyse.IsOrdered(g) || len(analyse.ProductiveRules(g)) < len(g.Rules) {
		form, err := normal.Ordered(meter, g)
		if err != nil {
			return err
		}
		g = form.Padded(g)
	}
	// rustomata keeps the backslash of an escape, so none can be written.
	unfit := func(r rune) bool { return r == '"' || r == '\\' || unicode.IsControl(r) }
	err := writing.CheckTerminals(g, "rustomata", "a quote, a backslash or a control character", unfit)
	if err != nil {
		return err
	}
	names := writing.Renamed(g, unfit)
	for a, name := range names {
		if name == "initial" || strings.ContainsFunc(name, func(r rune) bool {
			return !reading.IsLetter(r) && !reading.IsDigit(r) && r != '_'
		}) {
			names[a] = `"` + name + `"`
		}
	}
	out.Print("initial: [", names[g.Start], "]\n\n")
	terminals := make([]string, len(g.Terminals))
	for i, terminal := range g.Terminals {
		terminals[i] = `T "` + terminal + `"`
	}
	variable := func(child, component int) string {
		return "Var " + strconv.Itoa(child) + " " + strconv.Itoa(component)
	}
	for id, r := range g.Rules {
		components := strings.Join(writing.SpellComponents(&r, terminals, variable, ", "), "], [")
		out.Print(names[r.Head], " → [[", components, "]] (", writing.SpellBody(&r, names), ")")
		if g.Weight(mcfg.RuleID(id)) != "" {
			out.Print(" # ", writing.PlainDecimal(g, mcfg.RuleID(id)))
		}
		out.Print("\n")
	}
	return nil
}
