package analyse

import (
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// A CutSize counts some rules, and their symbols.
type CutSize struct {
	Rules, Symbols float64
}

// CutSizes predicts the size of C^n. For each number of cuts that a word has room for, up to
// n-1, it returns the size of all rules that share so many cuts among a rule's symbols.
// The grammar must be non-erasing, and all its rules productive.
func CutSizes(m *work.Meter, g *mcfg.Grammar, n int) []CutSize {
	slots := g.Slots()
	longest := Longest(m, g, slots, n)
	most := max(longest[slots[g.Start]]-1, 0)
	sizes := make([]CutSize, most+1)
	ways := make([]float64, most+1)
	for i := range g.Rules {
		r := &g.Rules[i]
		clear(ways)
		ways[0] = 1
		for _, s := range r.Yield {
			room := 0
			if s.IsTerminal() {
				room = 1
			} else if s.IsVariable() {
				room = longest[slots.Of(r, s)]
			}
			for cuts := most; cuts > 0; cuts-- {
				for here := 1; here <= min(room, cuts); here++ {
					ways[cuts] += ways[cuts-here]
				}
			}
		}
		for cuts, n := range ways {
			sizes[cuts].Rules += n
			sizes[cuts].Symbols += n * float64(1+len(r.Body)+len(r.Yield)+2*cuts)
		}
	}
	return sizes
}
