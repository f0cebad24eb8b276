package engine

import (
	"context"
	"slices"

	"mcfc/internal/construct/normal"
	"mcfc/internal/container/graph"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/work"
)

// A nonterminal is cyclic if it can derive each of its tuples from that tuple itself, as S does in
// S -> S E | "a" with E -> "". A word has infinitely many derivations if one of them has a cyclic
// nonterminal. To find that out takes only a verdict, where a count needs the whole forest.
//
// Invariant: in the grammar for that verdict, the copy of a nonterminal has just those derivations
// of the original that have a cyclic nonterminal.

// HasCyclicDerivation reports whether a word has such a derivation.
func (e *Engines) HasCyclicDerivation(m *work.Meter, word []string) bool {
	copies := e.cyclic()
	return copies != nil && copies.Accepts(m, word)
}

// prepareCyclic returns the engines for that verdict. It returns nil if no nonterminal is cyclic,
// or if they would take more than a small budget.
func (e *Engines) prepareCyclic() *Engines {
	m := work.Apart(context.Background(), work.DefaultLimit/8)
	g := withCyclicCopies(m, e.Tables.Grammar)
	if g == nil || m.Err() != nil {
		return nil
	}
	copies, _ := New(m, g) // it is nil after an error
	return copies
}

// withCyclicCopies returns a grammar that starts from the copy of g's start symbol, or nil if no
// nonterminal is cyclic.
func withCyclicCopies(m *work.Meter, g *mcfg.Grammar) *mcfg.Grammar {
	cyclic := cyclicNonterminals(g)
	if !slices.Contains(cyclic, true) {
		return nil
	}
	toCopy := mcfg.Nonterminal(len(g.Names))
	both := g.Clone()
	both.Start += toCopy
	both.Names = slices.Concat(g.Names, g.Names)
	both.FanOut = slices.Concat(g.FanOut, g.FanOut)
	for _, r := range g.Rules {
		isCyclic := cyclic[r.Head]
		r.Head += toCopy
		r.Body = slices.Clone(r.Body)
		if isCyclic {
			both.Emit(m, r)
			continue
		}
		for i := 0; i < len(r.Body) && m.Err() == nil; i++ {
			r.Body[i] += toCopy
			both.Emit(m, r)
			r.Body[i] -= toCopy
		}
	}
	normal.Pad(both)
	return both
}

// cyclicNonterminals finds those on a cycle of rules that each only reorder the components of one
// child. Going round such a cycle often enough restores the order.
func cyclicNonterminals(g *mcfg.Grammar) []bool {
	shortest, _ := analyse.Shortest(g)
	steps := &mcfg.Grammar{Names: g.Names}
	for _, r := range g.Rules {
		filled := 0 // the children that cannot be empty
		for _, child := range r.Body {
			filled += int(min(shortest[child], 1))
		}
		if r.Terminals() > 0 || filled > 1 {
			continue
		}
		for i, child := range r.Body {
			othersCanBeEmpty := filled == 0 || shortest[child] > 0
			if othersCanBeEmpty && g.FanOut[child] == g.FanOut[r.Head] && onlyReorders(&r, i) {
				steps.Rules = append(steps.Rules, mcfg.Rule{Head: r.Head, Body: r.Body[i : i+1]})
			}
		}
	}
	component := analyse.Cycles(steps, graph.All[mcfg.RuleID](len(steps.Rules)))
	cyclic := make([]bool, len(g.Names))
	for _, r := range steps.Rules {
		cyclic[r.Head] = cyclic[r.Head] || component[r.Head] == component[r.Body[0]]
	}
	return cyclic
}

// onlyReorders reports whether each component of a rule has a variable of one child.
func onlyReorders(r *mcfg.Rule, child int) bool {
	for _, component := range r.Components() {
		if !slices.ContainsFunc(component, func(s mcfg.Symbol) bool { return s.Child() == child }) {
			return false
		}
	}
	return true
}
