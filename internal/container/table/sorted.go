package table

import (
	"cmp"
	"slices"
)

// Having returns the items with one key, of some that are sorted by it.
func Having[T any, K ~int32](items []T, wanted K, key func(T) K) []T {
	compare := func(item T, k K) int { return cmp.Compare(key(item), k) }
	first, _ := slices.BinarySearchFunc(items, wanted, compare)
	end, _ := slices.BinarySearchFunc(items, wanted+1, compare)
	return items[first:end]
}
