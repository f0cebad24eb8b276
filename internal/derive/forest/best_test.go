package forest_test

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mcfc/internal/derive/forest"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/tools/testkit"
	"mcfc/internal/work"
)

// Many products of these are equal, or differ by less than a float64 can tell.
var closeWeights = []string{
	"", "0", "0.1", "0.2", "0.4", "0.5", "2", "3", "1/3", "0.33333333333333333333", "0.33333333333333333334",
	"1.00000000000000000001", "0.99999999999999999999",
}

// An exactRank is the weight and the size of a derivation.
type exactRank struct {
	weight *big.Rat
	size   int
}

func (r exactRank) String() string { return fmt.Sprint(r.weight, " of size ", r.size) }

func compareRanks(a, b exactRank) int { return cmp.Or(b.weight.Cmp(a.weight), a.size-b.size) }

// bestByDepth returns, for each nonterminal, the k first derivations of at most a depth that
// weigh more than 0.
func bestByDepth(g *mcfg.Grammar, k, depth int) [][]exactRank {
	first := func(all []exactRank) []exactRank {
		slices.SortFunc(all, compareRanks)
		return all[:min(len(all), k)]
	}
	best := make([][]exactRank, len(g.Names))
	for range depth {
		deeper := make([][]exactRank, len(g.Names))
		for id, r := range g.Rules {
			ranks := []exactRank{{mcfg.ExactWeight(g.Weights[id]), 1}}
			for _, child := range r.Body {
				var longer []exactRank
				for _, x := range ranks {
					for _, y := range best[child] {
						longer = append(longer, exactRank{new(big.Rat).Mul(x.weight, y.weight), x.size + y.size})
					}
				}
				ranks = first(longer)
			}
			if g.Weights[id] != "0" {
				deeper[r.Head] = first(append(deeper[r.Head], ranks...))
			}
		}
		best = deeper
	}
	return best
}

func TestRanksTiesAndGainsAgreeWithExactArithmetic(t *testing.T) {
	const k = 4
	testkit.Check(t, func(t *rapid.T) {
		for range 5 {
			g := mcfg.Open(testkit.Weighted(closeWeights...).Draw(t, "grammar"))
			if g.Weights == nil {
				continue
			}
			meter := work.From(testkit.Quick(), "ranking")
			found := forest.Of(g).BestNonZero(meter, forest.Node(g.Start), forest.NewRanking(g, g.Values()), k)
			if gains(g) {
				testkit.Equal(t, "has no best", errors.Is(meter.Err(), forest.ErrNoBest), true)
				continue
			}
			testkit.NoError(t, meter.Err())
			var got []exactRank
			for _, d := range found {
				weight := big.NewRat(1, 1)
				for _, id := range d {
					weight.Mul(weight, mcfg.ExactWeight(g.Weights[id]))
				}
				got = append(got, exactRank{weight, len(d)})
			}
			want := bestByDepth(g, k, (k+1)*len(g.Names))[g.Start]
			testkit.Equal(t, "ranks", fmt.Sprint(got), fmt.Sprint(want))
		}
	})
}

// gains reports whether a nonterminal in some derivation still improves past the depth at which
// a derivation must repeat one.
func gains(g *mcfg.Grammar) bool {
	shallow := bestByDepth(g, 1, len(g.Names))
	deep := bestByDepth(g, 1, 2*len(g.Names))
	used, _ := analyse.Reachable(g, func(id mcfg.RuleID) bool {
		isBarren := func(child mcfg.Nonterminal) bool { return len(deep[child]) == 0 }
		return g.Weights[id] != "0" && !slices.ContainsFunc(g.Rules[id].Body, isBarren)
	})
	return slices.ContainsFunc(used, func(a mcfg.Nonterminal) bool {
		return fmt.Sprint(shallow[a]) != fmt.Sprint(deep[a])
	})
}
