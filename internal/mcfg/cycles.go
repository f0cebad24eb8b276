package mcfg

import "mcfc/internal/graph"

// Cycles maps each nonterminal to one member of its strongly connected component:
// two get the same one when each derives the other by the given rules.
func (g *Grammar) Cycles(rules []RuleID) []Nonterminal {
	byHead, member := g.SomeByHead(rules), make([]Nonterminal, len(g.Names))
	children := func(dst []Nonterminal, a Nonterminal) []Nonterminal {
		for _, id := range byHead.Of(a) {
			dst = append(dst, g.Rules[id].Body...)
		}
		return dst
	}
	for _, component := range graph.Components(len(member), graph.All[Nonterminal](len(member)), children) {
		for _, a := range component {
			member[a] = component[0]
		}
	}
	return member
}
