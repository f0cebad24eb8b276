package draft

import (
	"mcfc/internal/construct/normal"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// Parts are drafts of the consecutive parts of one file. Their rules share one array, in which
// each has room for as many as it expects, so that joining them needs no second array.
type Parts struct {
	Drafts []*Draft
	room   []int
	rules  []mcfg.Rule
}

// NewParts returns empty drafts of d's file, which expect so many rules each. Each needs a Meter.
func (d *Draft) NewParts(room []int) Parts {
	total := 0
	for _, rules := range room {
		total += rules
	}
	parts := Parts{room: room, rules: mcfg.RoomForRules(total)[:total]}
	free := parts.rules
	for _, rules := range room {
		part := &Draft{File: d.File, isPart: true}
		part.grammar.Rules = free[:0:rules]
		free = free[rules:]
		parts.Drafts = append(parts.Drafts, part)
	}
	return parts
}

// closeUp returns the rules of all parts in order.
func (p Parts) closeUp() []mcfg.Rule {
	all := p.rules[:0]
	for i, part := range p.Drafts {
		if part.Rules() > p.room[i] { // it could overwrite the next part
			all = nil
		}
	}
	for _, part := range p.Drafts {
		all = append(all, part.grammar.Rules...)
	}
	return all
}

// A renumbering takes a part's nonterminals and terminals to those of the whole.
type renumbering struct {
	names     []mcfg.Nonterminal
	terminals []mcfg.Symbol
	firstRule int
}

// Join makes an empty draft what it would be if it had been given the rules of its parts, in
// order. If they disagree on a fan-out, it stays empty and Join reports false.
func (d *Draft) Join(parts Parts) bool {
	whole := Draft{File: d.File, Meter: d.Meter, Start: d.Start}
	renumberings := make([]renumbering, len(parts.Drafts))
	rules, weighted := 0, false
	for i, part := range parts.Drafts {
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
	if weighted {
		g.Weights = make([]string, rules)
	}
	work.Parallel(d.Meter, len(parts.Drafts), func(*work.Meter) func(int) {
		return func(i int) { renumberings[i].apply(g, &parts.Drafts[i].grammar) }
	})
	g.Rules = parts.closeUp()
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

// apply renumbers a part, and copies its weights to the whole.
func (to *renumbering) apply(whole, part *mcfg.Grammar) {
	normal.Rename(part, to.names)
	for _, r := range part.Rules {
		for i, s := range r.Yield {
			if s.IsTerminal() {
				r.Yield[i] = to.terminals[s]
			}
		}
	}
	if part.Weights != nil {
		copy(whole.Weights[to.firstRule:], part.Weights)
	}
}
