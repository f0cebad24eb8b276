package graph_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mcfc/internal/container/graph"
	"mcfc/internal/tools/testkit"
)

const size = 7

func reachability(edges [][]int32) (leads [size][size]bool) {
	for range size {
		for from := range size {
			for _, next := range edges[from] {
				for to := range size {
					leads[from][to] = leads[from][to] || to == int(next) || leads[next][to]
				}
			}
		}
	}
	return leads
}

func TestOrdersAgreeWithReachability(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		edges := rapid.SliceOfN(rapid.SliceOfN(rapid.Int32Range(0, size-1), 0, 2), size, size).Draw(t, "edges")
		children := func(dst []int32, n int32) []int32 { return append(dst, edges[n]...) }
		leads := reachability(edges)
		var place [size]int
		for i, component := range graph.Components(size, graph.All[int32](size), children) {
			for _, n := range component {
				place[n] = i + 1
			}
		}
		order, cyclic := graph.Postorder(size, graph.All[int32](size), children)
		loops := false
		for a := range int32(size) {
			loops = loops || leads[a][a]
			for b := range int32(size) {
				testkit.Equal(t, "one component", place[a] == place[b], a == b || leads[a][b] && leads[b][a])
				if leads[a][b] && (place[a] < place[b] || !cyclic && slices.Index(order, a) < slices.Index(order, b)) {
					t.Fatalf("%d comes before %d", a, b)
				}
			}
		}
		testkit.Equal(t, "cyclic", cyclic, loops)
	})
}
