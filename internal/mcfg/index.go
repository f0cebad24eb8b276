package mcfg

import (
	"mcfc/internal/container/graph"
	"mcfc/internal/container/table"
)

// An Index lists some rules for each nonterminal.
type Index = table.Groups[Nonterminal, RuleID]

// ByHead indexes the rules by their heads.
func (g *Grammar) ByHead() Index {
	return table.GroupIndexes[Nonterminal, RuleID](len(g.Names), len(g.Rules), func(id int) Nonterminal {
		return g.Rules[id].Head
	})
}

// SomeByHead is ByHead for some of the rules, which keep their order.
func (g *Grammar) SomeByHead(rules []RuleID) Index {
	return table.Group(len(g.Names), func(yield func(Nonterminal, RuleID) bool) {
		for _, id := range rules {
			if !yield(g.Rules[id].Head, id) {
				return
			}
		}
	})
}

// ByChild indexes the rules by their children, once for each occurrence.
func (g *Grammar) ByChild() Index { return g.SomeByChild(graph.All[RuleID](len(g.Rules))) }

// SomeByChild is ByChild for some of the rules.
func (g *Grammar) SomeByChild(rules []RuleID) Index {
	return table.Group(len(g.Names), func(yield func(Nonterminal, RuleID) bool) {
		for _, id := range rules {
			for _, child := range g.Rules[id].Body {
				if !yield(child, id) {
					return
				}
			}
		}
	})
}

// A Slot numbers one component of one nonterminal.
type Slot int32

// Slots holds the first Slot of each nonterminal, and then their number.
type Slots []Slot

// Slots numbers all components of all nonterminals.
func (g *Grammar) Slots() Slots {
	slots := make(Slots, len(g.Names)+1)
	for a, fanOut := range g.FanOut {
		slots[a+1] = slots[a] + Slot(fanOut)
	}
	return slots
}

// Len returns the number of slots.
func (s Slots) Len() int { return int(s[len(s)-1]) }

// At returns the slot of a component.
func (s Slots) At(a Nonterminal, component int) Slot { return s[a] + Slot(component) }

// Of returns the slot that a variable of r stands for.
func (s Slots) Of(r *Rule, variable Symbol) Slot {
	return s.At(r.Body[variable.Child()], variable.Component())
}
