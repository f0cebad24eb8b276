// Package graph orders the nodes of directed graphs. No walk needs a deep stack.
package graph

// Postorder lists the nodes that roots lead to, each after its children as far as
// cycles allow. The nodes are numbers below size.
func Postorder[N ~int32](size int, roots []N, appendChildren func(dst []N, of N) []N) (order []N, cyclic bool) {
	type visit struct {
		node    N
		leaving bool
	}
	var (
		stack    []visit
		children []N
	)
	push := func(nodes []N) {
		for _, n := range nodes {
			stack = append(stack, visit{node: n})
		}
	}
	entered := make([]bool, size)
	left := make([]bool, size)
	push(roots)
	for len(stack) > 0 {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case v.leaving:
			left[v.node] = true
			order = append(order, v.node)
		case entered[v.node]:
			cyclic = cyclic || !left[v.node]
		default:
			entered[v.node] = true
			stack = append(stack, visit{v.node, true})
			children = appendChildren(children[:0], v.node)
			push(children)
		}
	}
	return order, cyclic
}
