package graph

import "slices"

// Chains lists the paths of a graph in which each node has one follower, or none if that is
// negative. Each starts at a node that follows no other. For 2, −1, −1 they are [0 2], [1].
func Chains(followers []int) (chains [][]int) {
	for first := range followers {
		if slices.Contains(followers, first) {
			continue
		}
		var chain []int
		for node := first; node >= 0; node = followers[node] {
			chain = append(chain, node)
		}
		chains = append(chains, chain)
	}
	return chains
}
