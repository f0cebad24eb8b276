package analyse

import (
	"slices"

	"mcfc/internal/container/table"
	"mcfc/internal/mcfg"
)

// A Sieve finds the rules that can be used where only some terminals are at hand.
type Sieve struct {
	grammar    *mcfg.Grammar
	ByChild    mcfg.Index
	ByTerminal table.Groups[mcfg.Symbol, mcfg.RuleID] // once for each occurrence
	needs      []int32                                // for each rule, its terminals and children
	free       []mcfg.RuleID                          // those that need nothing
}

// NewSieve indexes the rules of g.
func NewSieve(g *mcfg.Grammar) *Sieve {
	s := &Sieve{grammar: g, ByChild: g.ByChild(), needs: make([]int32, len(g.Rules))}
	for id := range g.Rules {
		s.needs[id] = int32(g.Rules[id].Terminals() + len(g.Rules[id].Body))
		if s.needs[id] == 0 {
			s.free = append(s.free, mcfg.RuleID(id))
		}
	}
	s.ByTerminal = table.Group(len(g.Terminals), func(yield func(mcfg.Symbol, mcfg.RuleID) bool) {
		for id := range g.Rules {
			for _, symbol := range g.Rules[id].Yield {
				if symbol.IsTerminal() && !yield(symbol, mcfg.RuleID(id)) {
					return
				}
			}
		}
	})
	return s
}

// Sift sets missing[rule] to 0 just where the rule derives a tuple of those terminals alone.
func (s *Sieve) Sift(missing []int32, terminals []mcfg.Symbol) {
	var found []mcfg.Nonterminal
	seen := make([]bool, len(s.grammar.Names))
	supply := func(rules []mcfg.RuleID, n int32) {
		for _, id := range rules {
			missing[id] -= n
			if missing[id] > 0 {
				continue
			}
			if head := s.grammar.Rules[id].Head; !seen[head] {
				seen[head] = true
				found = append(found, head)
			}
		}
	}
	copy(missing, s.needs)
	supply(s.free, 0)
	for _, terminal := range slices.Compact(slices.Sorted(slices.Values(terminals))) {
		supply(s.ByTerminal.Of(terminal), 1)
	}
	for i := 0; i < len(found); i++ {
		supply(s.ByChild.Of(found[i]), 1)
	}
}
