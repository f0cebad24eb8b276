package mcfg

// CutSizes predicts what cutting a word costs. For each number of cuts up to
// most, it returns the symbols in all rules that share so many cuts among a
// rule's symbols. The grammar must be non-erasing, and longest as Longest gives it.
func (g *Grammar) CutSizes(slots Slots, longest []int, most int) []float64 {
	sizes, ways := make([]float64, most+1), make([]float64, most+1)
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
			sizes[cuts] += n * float64(1+len(r.Body)+len(r.Yield)+2*cuts)
		}
	}
	return sizes
}
