package table

import "iter"

// Groups maps each key from 0 up to a list of values.
type Groups[K ~int32, V any] struct {
	starts []int32
	values []V
}

// Group collects pairs by their keys, which are below keys. It runs through
// pairs twice, and keeps their order.
func Group[K ~int32, V any](keys int, pairs iter.Seq2[K, V]) Groups[K, V] {
	starts := make([]int32, keys+2)
	for k := range pairs {
		starts[k+2]++
	}
	for i := 2; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	values := make([]V, starts[keys+1])
	for k, v := range pairs {
		values[starts[k+1]] = v
		starts[k+1]++
	}
	return Groups[K, V]{starts, values}
}

// Of returns the values of key.
func (g Groups[K, V]) Of(key K) []V { return g.values[g.starts[key]:g.starts[key+1]] }

// GroupIndexes is Group for the indexes below count, each of which has one key. It is fastest
// where the keys never fall.
func GroupIndexes[K, V ~int32](keys, count int, keyOf func(int) K) Groups[K, V] {
	starts := make([]int32, keys+1)
	values := make([]V, count)
	var last K
	for i := range count {
		key := keyOf(i)
		if key < last {
			return Group(keys, func(yield func(K, V) bool) {
				for i := range count {
					if !yield(keyOf(i), V(i)) {
						return
					}
				}
			})
		}
		starts[key+1]++
		values[i] = V(i)
		last = key
	}
	for key := range keys {
		starts[key+1] += starts[key]
	}
	return Groups[K, V]{starts, values}
}

// GroupPairs is Group for pairs that are in a list.
func GroupPairs[K ~int32, V any](keys int, pairs []Keyed[K, V]) Groups[K, V] {
	return Group(keys, func(yield func(K, V) bool) {
		for _, p := range pairs {
			if !yield(p.Key, p.Value) {
				return
			}
		}
	})
}

// Keyed is a value with its key.
type Keyed[K, V any] struct {
	Key   K
	Value V
}

// Shorten replaces each group of several values by what a function leaves of it.
func (g Groups[K, V]) Shorten(shorten func([]V) []V) {
	kept := int32(0)
	for key := range len(g.starts) - 1 {
		group := g.values[g.starts[key]:g.starts[key+1]]
		if len(group) > 1 {
			group = shorten(group)
		}
		g.starts[key] = kept
		kept += int32(copy(g.values[kept:], group))
	}
	g.starts[len(g.starts)-1] = kept
}
