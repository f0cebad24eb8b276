package rewrite_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/internal/construct/normal"
	"mcfc/internal/construct/rewrite"
	"mcfc/internal/mcfg"
	"mcfc/internal/tools/testkit"
)

// lowestFanOut tries every order of joining some sets of a rule's children.
func lowestFanOut(children []int, sets []int) int {
	lowest := 0
	for i := range sets {
		for j := 0; j < i && len(sets) > 2; j++ {
			joined, runs := sets[i]|sets[j], 0
			for at, child := range children {
				if joined>>child&1 == 1 && (at == 0 || joined>>children[at-1]&1 == 0) {
					runs++
				}
			}
			width := max(runs, lowestFanOut(children, slices.Concat(sets[:j], sets[j+1:i], sets[i+1:], []int{joined})))
			if lowest == 0 || width < lowest {
				lowest = width
			}
		}
	}
	return lowest
}

func TestBinaryFindsTheLowestFanOut(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		rank := rapid.SampledFrom([]int{3, 4, 5, 6, 14}).Draw(t, "rank")
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 1))
		start := grammar.Rule{Head: "S", Components: make([][]grammar.Symbol, 1)}
		var children, sets []int
		for _, at := range random.Perm(2 * rank) {
			children = append(children, at/2)
			start.Components[0] = append(start.Components[0], grammar.Variable(at/2, at%2), grammar.Terminal("c"))
		}
		rules := []grammar.Rule{start}
		for child := range rank {
			name := fmt.Sprint("A", child)
			sets = append(sets, 1<<child)
			rules[0].Body = append(rules[0].Body, name)
			rules = append(rules, grammar.Rule{
				Head:       name,
				Components: [][]grammar.Symbol{{grammar.Terminal(name)}, {grammar.Terminal("b")}},
			})
		}
		g, err := grammar.New("S", rules)
		testkit.NoError(t, err)
		binary := rewrite.Binary(testkit.Oracle().Meter, mcfg.Open(g))
		normal.Finish(binary)
		testkit.Equal(t, "the rank", binary.MaxRank(), 2)
		testkit.Equal(t, "the word", testkit.Words(mcfg.Seal[grammar.Grammar](binary), 4*rank),
			testkit.Words(g, 4*rank))
		if rank <= rewrite.MaxExactRank {
			testkit.Equal(t, "the fan-out", binary.MaxFanOut(), max(2, lowestFanOut(children, sets)))
		}
	})
}
