package mcfg

import (
	"slices"

	"mcfc/internal/table"
)

// Cycles maps each nonterminal to one member of its strongly connected component:
// two get the same one when each derives the other (Kosaraju's method).
func (g *Grammar) Cycles() []Nonterminal {
	const unassigned = -1
	byHead, users := g.ByHead(), g.ByChild()
	all := make([]Nonterminal, len(g.Names))
	for a := range all {
		all[a] = Nonterminal(a)
	}
	finished, _ := table.Postorder(len(all), all, func(dst []Nonterminal, a Nonterminal) []Nonterminal {
		for _, id := range byHead.Of(a) {
			dst = append(dst, g.Rules[id].Body...)
		}
		return dst
	})
	member := slices.Repeat([]Nonterminal{unassigned}, len(g.Names))
	for _, root := range slices.Backward(finished) {
		for reached := []Nonterminal{root}; len(reached) > 0; reached = reached[1:] {
			if a := reached[0]; member[a] == unassigned {
				member[a] = root
				for _, id := range users.Of(a) {
					reached = append(reached, g.Rules[id].Head)
				}
			}
		}
	}
	return member
}
