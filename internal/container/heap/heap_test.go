package heap_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mcfc/internal/container/heap"
	"mcfc/internal/tools/testkit"
)

func TestPopsInOrder(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		h := heap.New(func(a, b int) bool { return a < b })
		held := []int{}
		for _, n := range rapid.SliceOf(rapid.IntRange(-10, 30)).Draw(t, "pushes, and pops below 0") {
			if n >= 0 {
				h.Push(n)
				held = append(held, n)
			} else if len(held) > 0 {
				slices.Sort(held)
				testkit.Equal(t, "popped", h.Pop(), held[0])
				held = held[1:]
			}
			testkit.Equal(t, "length", h.Len(), len(held))
		}
	})
}
