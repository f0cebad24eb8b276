package graph

// Derivable returns the edges of a hypergraph whose children can all be derived, each after an
// edge for every one of its children. This is unit propagation for Horn clauses. The edges that
// have a node as a child are its users, once for each time.
//
// Invariant: missing counts for each edge the children that have not been derived. An edge that
// is never to be taken starts with a count that is too great.
//
// With the edges A <- B B and B <-, missing goes from 2, 0 to 0, 0, and the second edge comes first.
func Derivable[N, E ~int32](nodes int, missing []int32, head func(E) N, users func(N) []E) []E {
	order := make([]E, 0, len(missing))
	for e, count := range missing {
		if count == 0 {
			order = append(order, E(e))
		}
	}
	derived := make([]bool, nodes)
	for next := 0; next < len(order); next++ {
		n := head(order[next])
		if derived[n] {
			continue
		}
		derived[n] = true
		for _, user := range users(n) {
			missing[user]--
			if missing[user] == 0 {
				order = append(order, user)
			}
		}
	}
	return order
}
