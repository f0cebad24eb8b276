package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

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
	initial    []mention
	hasInitial bool
}

func readRustomata(d *draft.Draft) (*mcfg.Grammar, error) {
	r := &rustomataReader{Draft: d}
	eachLine(d, r.line)
	switch {
	case d.Err() != nil:
		return nil, d.Err()
	case d.Start != "":
		return d.Finish("", 0)
	case !r.hasInitial:
		return nil, noStart(d.File, "add a line such as initial: [S]")
	case len(r.initial) == 1:
		return d.Finish(r.initial[0].name, r.initial[0].at)
	}
	start := text.Fresh("Start", func(name string) bool {
		return d.Has(name) || slices.ContainsFunc(r.initial, func(m mention) bool { return m.name == name })
	})
	seen := map[string]bool{}
	for _, m := range r.initial {
		if !seen[m.name] {
			seen[m.name] = true
			d.Begin(start, m.at)
			d.Append(m.name, m.at)
			d.EndComponent()
			d.End("", m.at)
		}
	}
	return d.Finish(start, 0)
}

func (r *rustomataReader) token(c *text.Cursor, what string) (m mention, err error) {
	c.More()
	m.at = c.At
	if c.AtQuote() {
		m.name, err = c.Quoted()
		return m, err
	}
	m.name = c.Until(rustomataStops)
	if m.name == "" {
		return m, c.Expected(what)
	}
	return m, nil
}

// names reads nonterminals up to closer.
func (r *rustomataReader) names(c *text.Cursor, closer string, add func(mention)) error {
	count := 0
	return looseList(c, closer, func() error {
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
		err = r.names(c, "]", func(m mention) { r.initial = append(r.initial, m) })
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
	var body []mention
	if err := r.names(c, ")", func(m mention) {
		body = append(body, m)
		if len(body) > mcfg.MaxRank {
			r.ExceedRank(m.at)
		}
	}); err != nil {
		return err
	}
	var weight mention
	if c.Take("#") {
		c.More()
		weight.at = c.At
		weight.name = c.Until("%")
		if weight.name == "" {
			return c.Expected("a weight")
		}
	}
	addRule(r.Draft, head, body, yield, weight)
	return nil
}

func (r *rustomataReader) yield(c *text.Cursor) (yield []symbol, err error) {
	readSymbol := func() (err error) {
		s := symbol{at: c.At}
		switch {
		case c.Take("Var"):
			s.child, err = index(c)
			if err == nil {
				s.component, err = index(c)
			}
		case c.Take("T"):
			var terminal mention
			terminal, err = r.token(c, "a terminal")
			s.terminal = &terminal.name
		default:
			err = c.Expected(`"T" or "Var"`)
		}
		yield = append(yield, s)
		return cmp.Or(err, r.Holds(len(yield)))
	}
	err = looseList(c, "]", func() error {
		if !c.Take("[") {
			return c.Expected(`"[" and a component`)
		}
		err := looseList(c, "]", readSymbol)
		yield = append(yield, symbol{ends: true})
		return cmp.Or(err, r.Holds(len(yield)))
	})
	return yield, err
}

func writeRustomata(meter *work.Meter, out text.Writer, g *mcfg.Grammar) error {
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
	err := checkTerminals(g, "rustomata", "a quote, a backslash or a control character", unfit)
	if err != nil {
		return err
	}
	names := renamed(g, unfit)
	for a, name := range names {
		if name == "initial" || strings.ContainsFunc(name, func(r rune) bool {
			return !isLetter(r) && !isDigit(r) && r != '_'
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
		components := strings.Join(spellComponents(&r, terminals, variable, ", "), "], [")
		out.Print(names[r.Head], " → [[", components, "]] (", spellBody(&r, names), ")")
		if g.Weight(mcfg.RuleID(id)) != "" {
			out.Print(" # ", plainDecimal(g, mcfg.RuleID(id)))
		}
		out.Print("\n")
	}
	return nil
}
