package analyse

import (
	"mcfc/internal/container/graph"
	"mcfc/internal/mcfg"
)

// Cycles maps each nonterminal to one member of its strongly connected component:
// two get the same one when each derives the other by the given rules.
func Cycles(g *mcfg.Grammar, rules []mcfg.RuleID) []mcfg.Nonterminal {
	byHead := g.SomeByHead(rules)
	member := make([]mcfg.Nonterminal, len(g.Names))
	children := func(dst []mcfg.Nonterminal, a mcfg.Nonterminal) []mcfg.Nonterminal {
		for _, id := range byHead.Of(a) {
			dst = append(dst, g.Rules[id].Body...)
		}
		return dst
	}
	for _, component := range graph.Components(len(member), graph.All[mcfg.Nonterminal](len(member)), children) {
		for _, a := range component {
			member[a] = component[0]
		}
	}
	return member
}
