package forest

// ByNewton returns the total of a node as Newton's method finds it.
func (t *Totals) ByNewton(n Node) float64 {
	total, _ := t.refine(n).value.Float64()
	return total
}
