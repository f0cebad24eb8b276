package mcfg

import "slices"

// Cycles maps each nonterminal to one member of its strongly connected component:
// two get the same one when each derives the other (Kosaraju's method).
func (g *Grammar) Cycles() []Nonterminal {
	const unassigned = -1
	byHead, users := g.ByHead(), g.ByChild()
	entered := make([]bool, len(g.Names))
	type visit struct {
		of      Nonterminal
		leaving bool
	}
	var (
		stack    []visit
		finished []Nonterminal
	)
	for a := range g.Names {
		stack = append(stack, visit{of: Nonterminal(a)})
	}
	for len(stack) > 0 {
		v := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; v.leaving {
			finished = append(finished, v.of)
		} else if !entered[v.of] {
			entered[v.of], stack = true, append(stack, visit{v.of, true})
			for _, id := range byHead.Of(v.of) {
				for _, child := range g.Rules[id].Body {
					stack = append(stack, visit{of: child})
				}
			}
		}
	}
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
