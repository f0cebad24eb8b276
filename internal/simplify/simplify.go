// Package simplify makes a grammar smaller. Every pass keeps the language, and
// none raises the fan-out or the rank. In a grammar with a ledger every pass also keeps
// derivations: nothing is merged, and no repeated rule or empty child is dropped.
package simplify

import (
	"slices"

	"mcfc/internal/mcfg"
	"mcfc/internal/table"
	"mcfc/internal/work"
)

// maxRounds keeps the time linear where each round would enable one more step.
const maxRounds = 12

// In a grammar of over large symbols, a change of under one part in negligible earns no further round.
const large, negligible = 1_000_000, 1000

// Of returns a simplified, non-erasing grammar for the language of g, which is g
// itself if that is one.
func Of(m *work.Meter, g *mcfg.Grammar) (*mcfg.Grammar, error) {
	if g.Simplified {
		return g, m.Err()
	}
	form, err := g.NonErasing(m)
	if err != nil {
		return nil, err
	}
	return form.Grammar, InPlace(m, form.Grammar)
}

// InPlace simplifies g, which must be non-erasing. After an error g is garbage.
func InPlace(m *work.Meter, g *mcfg.Grammar) error {
	s := simplifier{Grammar: g, meter: m}
	// Merging comes first: inlining and fusing treat equal nonterminals
	// differently according to their uses, and would hide that they are equal.
	passes := []struct {
		run      func() (changed bool)
		thorough bool // to run it again at once would gain next to nothing
	}{{s.merge, true}, {s.inlineSingleRules, false}, {s.inlineSingleUses, false}, {s.fuse, true}}
	if g.Stems != nil { // number afresh those that remain
		g.Names = g.Stems
	}
	if s.Trim(); s.dropEmptyComponents() { // no later pass makes a component empty
		s.TrimProductive()
	}
	size := s.Size()
	for i, idle := 0, 0; idle < len(passes) && i < maxRounds*len(passes) && m.Spend(size/4); i++ {
		idle++
		pass, before := passes[i%len(passes)], size
		if !pass.run() || m.Err() != nil {
			continue
		}
		s.TrimProductive()
		size = s.Size()
		switch {
		case size > large && max(before-size, size-before) < size/negligible:
		case pass.thorough:
			idle = 1
		default:
			idle = 0
		}
	}
	if m.Err() != nil {
		return m.Err()
	}
	s.orient()
	s.Pad()
	s.TrimProductive() // the children have a new order
	s.FinishTrimmed()
	g.Simplified = true
	return nil
}

type simplifier struct {
	*mcfg.Grammar
	meter        *work.Meter
	bodiesSorted bool // as sortBody leaves them

	// Scratch space.
	parts    [][]mcfg.Symbol
	yield    []mcfg.Symbol
	body     []mcfg.Nonterminal
	newIndex []int
	key      []int32
}

func (s *simplifier) keepsDerivations() bool { return s.Ledger != nil }

// sortBody numbers the children of r by first use, so that equal rules look
// equal. It drops those that it does not use, unless derivations are kept.
func (s *simplifier) sortBody(r *mcfg.Rule) {
	const unseen = -1
	s.newIndex, s.body = s.newIndex[:0], s.body[:0]
	for range r.Body {
		s.newIndex = append(s.newIndex, unseen)
	}
	for i, symbol := range r.Yield {
		if !symbol.IsVariable() {
			continue
		}
		child := symbol.Child()
		if s.newIndex[child] == unseen {
			s.newIndex[child], s.body = len(s.body), append(s.body, r.Body[child])
		}
		r.Yield[i] = mcfg.Variable(s.newIndex[child], symbol.Component())
	}
	if s.keepsDerivations() {
		for child, a := range r.Body {
			if s.newIndex[child] == unseen {
				s.body = append(s.body, a)
			}
		}
	}
	r.Body = append(r.Body[:0], s.body...)
}

// appendRule appends to key the yield of r and the classes of its children.
func appendRule(key []int32, r *mcfg.Rule, class func(mcfg.Nonterminal) int32) []int32 {
	for _, symbol := range r.Yield {
		key = append(key, int32(symbol))
	}
	for _, child := range r.Body {
		key = append(key, class(child))
	}
	return key
}

// dropRepeats removes repeated rules, and rules that derive a tuple from itself. The rules of
// each head must stand together, as trimming leaves them.
func (s *simplifier) dropRepeats() bool {
	var seen table.Tuples[int32, int32]
	before, head := len(s.Rules), s.Start
	s.Rules = slices.DeleteFunc(s.Rules, func(r mcfg.Rule) bool {
		if r.Head != head {
			head = r.Head
			seen.Reset()
		}
		s.key = appendRule(s.key[:0], &r, func(a mcfg.Nonterminal) int32 { return int32(a) })
		_, isNew := seen.ID(s.key)
		return !isNew || isIdentity(&r) && r.Body[0] == r.Head
	})
	return len(s.Rules) < before
}

// isIdentity reports whether r is A(x1, …, xn) <- B(x1, …, xn).
func isIdentity(r *mcfg.Rule) bool {
	for i, component := range r.Components() {
		if len(component) != 1 || component[0] != mcfg.Variable(0, i) {
			return false
		}
	}
	return len(r.Body) == 1
}
