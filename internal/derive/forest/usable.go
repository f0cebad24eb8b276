package forest

import (
	"mcfc/internal/container/graph"
	"mcfc/internal/container/table"
)

// heads returns the node of each edge.
func (f *Forest) heads() []Node {
	heads := make([]Node, f.Size())
	for n := range Node(f.Nodes()) {
		for e := range f.Edges(n) {
			heads[e] = n
		}
	}
	return heads
}

// users lists for each node the edges that have it as a child, once for each time.
func (f *Forest) users() table.Groups[Node, Edge] {
	return table.Group(f.Nodes(), func(yield func(Node, Edge) bool) {
		for e := range Edge(f.Size()) {
			for _, child := range f.Children(e) {
				if !yield(child, e) {
					return
				}
			}
		}
	})
}

// usable reports for each edge whether it starts a derivation whose weight is not 0.
func (f *Forest) usable(weighsNothing func(Edge) bool) []bool {
	missing := make([]int32, f.Size())
	for e := range Edge(f.Size()) {
		missing[e] = int32(len(f.Children(e)))
		if weighsNothing(e) {
			missing[e]++
		}
	}
	heads := f.heads()
	usable := make([]bool, f.Size())
	for _, e := range graph.Derivable(f.Nodes(), missing, func(e Edge) Node { return heads[e] }, f.users().Of) {
		usable[e] = true
	}
	return usable
}

// appendChildrenOf returns appendChildren for the usable edges alone.
func (f *Forest) appendChildrenOf(usable []bool) func(dst []Node, n Node) []Node {
	return func(dst []Node, n Node) []Node {
		for e := f.firstEdge[n]; e < f.firstEdge[n+1]; e++ { // in a closure, f.Edges would allocate
			if usable[e] {
				dst = append(dst, f.Children(e)...)
			}
		}
		return dst
	}
}
