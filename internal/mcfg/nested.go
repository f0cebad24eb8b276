package mcfg

import (
	"slices"

	"mcfc/internal/table"
	"mcfc/internal/work"
)

// IsWellNested reports whether no derivation has the components of two siblings stand in its
// word in the order x … y … x … y. It takes the useful rules, and looks at
// each nonterminal in each order that it is used in.
func (g *Grammar) IsWellNested(m *work.Meter, useful []RuleID) bool {
	byHead := g.SomeByHead(useful)
	var (
		views   table.Tuples[int32, int32] // a nonterminal, then its components as they stand
		parts   [][]Symbol
		symbols []Symbol
		key     []int32
	)
	views.ID([]int32{int32(g.Start), 0})
	for next := int32(0); int(next) < views.Len(); next++ {
		view := views.Key(next)
		for _, id := range byHead.Of(Nonterminal(view[0])) {
			r := &g.Rules[id]
			parts, symbols = r.Split(parts), symbols[:0]
			for _, component := range view[1:] {
				symbols = append(symbols, parts[component]...)
			}
			symbols = slices.DeleteFunc(symbols, Symbol.IsTerminal)
			if crosses(symbols, len(r.Body)) || !m.Spend(4+len(symbols)) {
				return false
			}
			slices.SortStableFunc(symbols, func(x, y Symbol) int { return x.Child() - y.Child() })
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
func crosses(variables []Symbol, rank int) bool {
	var open []int
	seen, closed := make([]bool, rank), make([]bool, rank)
	for _, s := range variables {
		child := s.Child()
		if closed[child] {
			return true
		}
		if !seen[child] {
			seen[child], open = true, append(open, child)
		}
		for ; open[len(open)-1] != child; open = open[:len(open)-1] {
			closed[open[len(open)-1]] = true
		}
	}
	return false
}
