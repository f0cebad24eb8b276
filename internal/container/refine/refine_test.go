package refine_test

import (
	"iter"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mcfc/internal/container/graph"
	"mcfc/internal/container/refine"
	"mcfc/internal/tools/testkit"
)

// Two states of a machine with one move each are alike if they show the same colours for ever.
func TestClassesAreThoseOfEqualFutures(t *testing.T) {
	const size = 9
	testkit.Check(t, func(t *rapid.T) {
		next := rapid.SliceOfN(rapid.Int32Range(0, size-1), size, size).Draw(t, "next")
		colour := rapid.SliceOfN(rapid.Int32Range(0, 1), size, size).Draw(t, "colour")
		p := refine.Partition[int32]{Class: slices.Clone(colour)}
		p.Signature = func(dst []int32, m int32) []int32 { return append(dst, p.Class[next[m]]) }
		p.Dependents = func(m int32) iter.Seq[int32] {
			return slices.Values(slices.DeleteFunc(graph.All[int32](size), func(d int32) bool { return next[d] != m }))
		}
		p.Run(testkit.Oracle().Meter)
		var futures [size][size]int32
		for m := range int32(size) {
			for i, at := 0, m; i < size; i, at = i+1, next[at] {
				futures[m][i] = colour[at]
			}
			for other := range m {
				testkit.Equal(t, "alike", p.Class[m] == p.Class[other], futures[m] == futures[other])
			}
		}
	})
}
