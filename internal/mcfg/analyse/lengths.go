package analyse

import (
	"mcfc/internal/container/heap"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// Longest returns for each slot the greatest length of that component, or most
// if that is less. Every rule must be productive.
func Longest(m *work.Meter, g *mcfg.Grammar, slots mcfg.Slots, most int) []int {
	longest := make([]int, slots.Len())
	FixedPoint(m, g, ProductiveRules(g), g.ByChild(), func(r *mcfg.Rule) (changed bool) {
		slot, length := slots[r.Head], 0
		for _, s := range r.Yield {
			switch {
			case s.IsTerminal():
				length++
			case s.IsVariable():
				length += longest[slots.Of(r, s)]
			default:
				length = min(length, most)
				if length > longest[slot] {
					longest[slot] = length
					changed = true
				}
				slot, length = slot+1, 0
			}
		}
		return changed
	})
	return longest
}

// Shortest returns for each nonterminal of a non-erasing grammar the least
// total length of a tuple that it derives, and the rule that such a derivation
// starts with (Knuth's form of Dijkstra's method).
func Shortest(g *mcfg.Grammar) (shortest []int64, by []mcfg.RuleID) {
	type offer struct {
		head   mcfg.Nonterminal
		length int64
	}
	offers := heap.New(func(a, b offer) bool { return a.length < b.length })
	shortest = make([]int64, len(g.Names))
	by = make([]mcfg.RuleID, len(g.Names))
	for a := range shortest {
		shortest[a] = mcfg.Endless
	}
	missing := make([]int, len(g.Rules))
	sum := make([]int64, len(g.Rules))
	tryRule := func(id mcfg.RuleID) {
		if head := g.Rules[id].Head; missing[id] == 0 && sum[id] < shortest[head] {
			shortest[head] = sum[id]
			by[head] = id
			offers.Push(offer{head, sum[id]})
		}
	}
	for i := range g.Rules {
		missing[i] = len(g.Rules[i].Body)
		sum[i] = int64(g.Rules[i].Terminals())
		tryRule(mcfg.RuleID(i))
	}
	for users := g.ByChild(); offers.Len() > 0; {
		if o := offers.Pop(); o.length == shortest[o.head] {
			for _, user := range users.Of(o.head) {
				missing[user]--
				sum[user] += o.length
				tryRule(user)
			}
		}
	}
	return shortest, by
}
