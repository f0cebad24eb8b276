package analyse

import (
	"slices"

	"mcfc/internal/container/table"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// IsNonErasing reports whether every rule uses all components of its children.
func IsNonErasing(g *mcfg.Grammar) bool {
	return !slices.ContainsFunc(g.Rules, func(r mcfg.Rule) bool {
		unused := g.FanOut[r.Head] + r.Terminals() - len(r.Yield)
		for _, child := range r.Body {
			unused += g.FanOut[child]
		}
		return unused > 0
	})
}

// IsOrdered reports whether every rule uses each child's components from left to right.
func IsOrdered(g *mcfg.Grammar) bool {
	var last []int
	for _, r := range g.Rules {
		last = append(last[:0], make([]int, len(r.Body))...)
		for _, s := range r.Yield {
			if !s.IsVariable() {
				continue
			}
			if s.Component() < last[s.Child()] {
				return false
			}
			last[s.Child()] = s.Component()
		}
	}
	return true
}

// IsWellNested reports whether no derivation has the components of two siblings stand in its
// word in the order x … y … x … y. It takes the useful rules, and looks at
// each nonterminal in each order that it is used in.
func IsWellNested(m *work.Meter, g *mcfg.Grammar, useful []mcfg.RuleID) bool {
	byHead := g.SomeByHead(useful)
	var (
		views   table.Tuples[int32, int32] // a nonterminal, then its components as they stand
		parts   [][]mcfg.Symbol
		symbols []mcfg.Symbol
		key     []int32
	)
	views.ID([]int32{int32(g.Start), 0})
	for next := int32(0); int(next) < views.Len(); next++ {
		view := views.Key(next)
		for _, id := range byHead.Of(mcfg.Nonterminal(view[0])) {
			r := &g.Rules[id]
			parts = r.Split(parts)
			symbols = symbols[:0]
			for _, component := range view[1:] {
				symbols = append(symbols, parts[component]...)
			}
			symbols = slices.DeleteFunc(symbols, mcfg.Symbol.IsTerminal)
			if crosses(symbols, len(r.Body)) || !m.Spend(4+len(symbols)) {
				return false
			}
			slices.SortStableFunc(symbols, func(x, y mcfg.Symbol) int { return x.Child() - y.Child() })
			for i, s := range symbols {
				if i == 0 || symbols[i-1].Child() != s.Child() {
					key = append(key[:0], int32(r.Body[s.Child()]))
				}
				key = append(key, int32(s.Component()))
				if i+1 == len(symbols) || symbols[i+1].Child() != s.Child() {
					views.ID(key)
				}
			}
		}
	}
	return true
}

// crosses reports whether a child comes again after one that was opened before it has.
func crosses(variables []mcfg.Symbol, rank int) bool {
	var open []int
	seen := make([]bool, rank)
	closed := make([]bool, rank)
	for _, s := range variables {
		child := s.Child()
		if closed[child] {
			return true
		}
		if !seen[child] {
			seen[child] = true
			open = append(open, child)
		}
		for ; open[len(open)-1] != child; open = open[:len(open)-1] {
			closed[open[len(open)-1]] = true
		}
	}
	return false
}
