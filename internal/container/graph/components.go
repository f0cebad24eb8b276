package graph

// Components returns the strongly connected components of what roots lead to,
// each after all those that it leads to. The nodes are numbers below size.
//
// This is Tarjan's method. A node's low mark is the earliest open node that it is
// known to reach; a node that reaches none before itself closes a component. For
// 0 → 1, 1 → 2, 2 → 1 the result is [1 2], [0].
func Components[N ~int32](size int, roots []N, appendChildren func(dst []N, of N) []N) (components [][]N) {
	const unseen, closed = 0, 1<<31 - 1
	const mostExpected = 1 << 12 // components; the roots may reach little of a large graph
	type visit struct {
		node     N
		place    int32 // in open, from 1
		children int   // where its unvisited ones start in pending
	}
	var (
		path          []visit
		open, pending []N
	)
	low := make([]int32, size)
	members := make([]N, 0, size)
	components = make([][]N, 0, min(size, mostExpected))
	enter := func(n N) {
		open = append(open, n)
		low[n] = int32(len(open))
		path = append(path, visit{n, int32(len(open)), len(pending)})
		pending = appendChildren(pending, n)
	}
	for _, root := range roots {
		if low[root] == unseen {
			enter(root)
		}
		for len(path) > 0 {
			v := path[len(path)-1]
			last := len(pending) - 1
			switch {
			case last >= v.children && low[pending[last]] == unseen:
				enter(pending[last])
			case last >= v.children:
				low[v.node] = min(low[v.node], low[pending[last]])
				pending = pending[:last]
			case low[v.node] < v.place:
				path = path[:len(path)-1]
			default:
				first := len(members)
				members = append(members, open[v.place-1:]...)
				open = open[:v.place-1]
				path = path[:len(path)-1]
				for _, n := range members[first:] {
					low[n] = closed
				}
				components = append(components, members[first:len(members):len(members)])
			}
		}
	}
	return components
}

// All returns the nodes below size.
func All[N ~int | ~int32](size int) []N {
	nodes := make([]N, size)
	for i := range nodes {
		nodes[i] = N(i)
	}
	return nodes
}
