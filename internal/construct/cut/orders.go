package cut

import (
	"iter"
	"slices"
)

// orders yields the orders of count factors, numbered from 0, in which no factor
// is followed by its successor: those two would be one factor of a shorter
// factorisation. There are 1, 1, 3, 11, 53, … of them. The slice is reused.
func orders(count int) iter.Seq[[]int] {
	return func(yield func([]int) bool) { extendOrder(make([]int, 0, count), count, yield) }
}

func extendOrder(order []int, count int, yield func([]int) bool) bool {
	if len(order) == count {
		return yield(order)
	}
	for next := range count {
		follows := len(order) > 0 && next == order[len(order)-1]+1
		if !follows && !slices.Contains(order, next) && !extendOrder(append(order, next), count, yield) {
			return false
		}
	}
	return true
}
