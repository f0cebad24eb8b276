package draft

import (
	"mcfc/internal/construct/normal"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// NewPart returns an empty draft for a part of the same file, with room for so many rules.
func (d *Draft) NewPart(m *work.Meter, rules int) *Draft {
	part := &Draft{File: d.File, Meter: m, isPart: true}
	part.grammar.Rules = make([]mcfg.Rule, 0, rules)
	return part
}

// A renumbering takes a part's nonterminals and terminals to those of the whole.
type renumbering struct {
	names     []mcfg.Nonterminal
	terminals []mcfg.Symbol
	firstRule int
}

// Join makes an empty draft what it would be if it had been given the rules of its parts, in
// order. If they disagree on a fan-out, it stays empty and Join reports false.
func (d *Draft) Join(parts []*Draft) bool {
	whole := Draft{File: d.File, Meter: d.Meter, Start: d.Start}
	renumberings := make([]renumbering, len(parts))
	rules, weighted := 0, false
	for i, part := range parts {
		to := &renumberings[i]
		for a, name := range part.grammar.Names {
			id := whole.nonterminal(name, part.facts[a].first.at)
			if !whole.learn(id, part.grammar.FanOut[a], part.facts[a]) {
				return false
			}
			to.names = append(to.names, id)
		}
		for _, terminal := range part.terminals.Keys() {
			to.terminals = append(to.terminals, whole.terminals.ID(terminal))
		}
		to.firstRule = rules
		rules += part.Rules()
		weighted = weighted || part.grammar.Weights != nil
	}
	g := &whole.grammar
	g.Rules = make([]mcfg.Rule, rules)
	if weighted {
		g.Weights = make([]string, rules)
	}
	work.Parallel(d.Meter, len(parts), func(*work.Meter) func(int) {
		return func(i int) { renumberings[i].move(g, &parts[i].grammar) }
	})
	*d = whole
	return true
}

// learn adds what a later part knows of a nonterminal, and reports whether that fits.
func (d *Draft) learn(a mcfg.Nonterminal, fanOut int, later facts) bool {
	known := &d.facts[a]
	if d.grammar.FanOut[a] == Unknown {
		d.grammar.FanOut[a] = fanOut
		known.fanOut = later.fanOut
	}
	if known.defined.file == nil {
		known.defined = later.defined
	}
	if later.needs > known.needs {
		known.needs = later.needs
		known.needsAt = later.needsAt
	}
	return fanOut == Unknown || fanOut == d.grammar.FanOut[a]
}

func (to *renumbering) move(whole, part *mcfg.Grammar) {
	normal.Rename(part, to.names)
	for _, r := range part.Rules {
		for i, s := range r.Yield {
			if s.IsTerminal() {
				r.Yield[i] = to.terminals[s]
			}
		}
	}
	copy(whole.Rules[to.firstRule:], part.Rules)
	if part.Weights != nil {
		copy(whole.Weights[to.firstRule:], part.Weights)
	}
	part.Rules = nil
}
