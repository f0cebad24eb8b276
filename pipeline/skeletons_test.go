package pipeline_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/grammar/weights"
	"mcfc/internal/tools/testkit"
	"mcfc/pipeline"
)

// permuted returns C^n of g within a fan-out. A fan-out of 0 takes the direct route.
func permuted(t testkit.T, g *grammar.Grammar, n, fanOut int, weighted bool) *grammar.Grammar {
	options := pipeline.Options{Stages: []pipeline.Stage{pipeline.Perm(n)}, FanOut: fanOut, Weights: weighted}
	result, err := pipeline.Compile(background, pipeline.Input{Grammar: g}, options)
	testkit.NoError(t, err)
	if fanOut > 0 && result.Grammar.FanOut() > fanOut {
		t.Fatalf("fan-out %d, bound %d", result.Grammar.FanOut(), fanOut)
	}
	return result.Grammar
}

func checkSkeletons(t testkit.T, g *grammar.Grammar, n, fanOut, maxLength int) {
	o := testkit.Oracle()
	testkit.Equal(t, fmt.Sprint(n, fanOut, g), testkit.Words(permuted(t, g, n, fanOut, false), maxLength),
		testkit.Spell(o.Permute(o.Words(g, maxLength), n)))
}

// small keeps the grammars of a fan-out that have at most so many symbols.
func small(all *rapid.Generator[*grammar.Grammar], fanOut, symbols int) *rapid.Generator[*grammar.Grammar] {
	return rapid.Custom(func(t *rapid.T) *grammar.Grammar {
		for seed := rapid.IntRange(0, 1<<20).Draw(t, "seed"); ; seed++ {
			g := all.Example(seed)
			size := 0
			for _, r := range g.Rules() {
				for _, component := range r.Components {
					size += len(component)
				}
			}
			if g.FanOut() == fanOut && size <= symbols {
				return g
			}
		}
	})
}

func TestSkeletonsAgreeWithTheDefinition(t *testing.T) {
	for n := 4; n <= 5; n++ {
		testkit.Check(t, func(t *rapid.T) { checkSkeletons(t, small(testkit.Grammars(), 1, 10).Draw(t, "grammar"), n, 2, 6) })
	}
	testkit.Check(t, func(t *rapid.T) { checkSkeletons(t, small(testkit.Grammars(), 2, 7).Draw(t, "grammar"), 6, 4, 6) })
}

// Only distinct terminals show that every cut and every order is made.
var distinctTerminals = []struct {
	rules     string
	n, fanOut int
}{
	{`S -> "a" A "g" @ 1/2 | "h"; A -> "b" B "f" @ 1/3 | ""; B -> "c" "d" "e" @ 1/5 | "i"`, 5, 2},
	{`S -> A B @ 1/2; A -> "a" C "d" | C @ 1/3; B -> "e" "f" "g" @ 1/5 | ""; C -> "b" "c" @ 1/7 | ""`, 6, 3},
	{`S(y "a" x) <- A(x, y) @ 1/2; S(x y) <- A(x, y)
	  A(y "b", x) <- B(x, y) @ 1/3; A(x y, "") <- B(x, y)
	  B(x "c" z, y) <- C(x, y), C(z, w) @ 1/5; B("h", "") @ 1/11
	  C("d" "e", "f") @ 1/7; C("", "g")`, 6, 4},
}

func TestSkeletonsMakeEveryOrderOnce(t *testing.T) {
	for _, c := range distinctTerminals {
		g := testkit.Grammar(t, c.rules)
		checkSkeletons(t, g, c.n, c.fanOut, 7)
		testkit.Equal(t, c.rules, derivations(t, permuted(t, g, c.n, c.fanOut, true)).Spell(),
			weighedStage{images: rearrangements(c.n)}.apply(derivations(t, g)).Spell())
	}
}

func TestSkeletonsKeepTheTotalsOfTheDirectRoute(t *testing.T) {
	total := func(t testkit.T, g *grammar.Grammar) float64 {
		summary, err := weights.Summarise(background, g)
		testkit.NoError(t, err)
		return summary.Total.Float64()
	}
	weighted := testkit.Weighted("1/8", "1/10", "1/16")
	for _, c := range []struct{ k, n, symbols int }{{1, 4, 10}, {1, 5, 8}, {2, 6, 6}} {
		testkit.Check(t, func(t *rapid.T) {
			g := small(weighted, c.k, c.symbols).Draw(t, "grammar")
			got, want := total(t, permuted(t, g, c.n, 2*c.k, true)), total(t, permuted(t, g, c.n, 0, true))
			if math.Abs(got-want) > 1e-9*want {
				t.Fatalf("the total is %v, and that of the direct route is %v, for\n%v", got, want, g)
			}
		})
	}
}

func TestSkeletonsAreNoLargerThanRecorded(t *testing.T) {
	for _, c := range []struct {
		name            string
		n, fanOut, most int
	}{{"abc", 4, 2, 99}, {"abc", 5, 2, 1192}, {"dyck", 4, 2, 134}, {"dyck", 5, 2, 2541}, {"copy", 6, 4, 12_180}} {
		g := testkit.Load(t, testkit.Path("testdata", "examples", c.name+".mcfg"))
		if rules := permuted(t, g, c.n, c.fanOut, false).Len(); rules > c.most {
			t.Errorf("C^%d of %s has %d rules, over %d", c.n, c.name, rules, c.most)
		}
	}
}
