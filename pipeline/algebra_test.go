package pipeline_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/tools/testkit"
	"mcfc/pipeline"
)

func TestAlgebraicLaws(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Grammars().Draw(t, "g")
		h := testkit.Grammars().Draw(t, "h")
		e := testkit.Expressions().Draw(t, "e")
		of := func(g *grammar.Grammar, stages ...pipeline.Stage) pipeline.Input {
			return pipeline.Input{Grammar: compile(t, g, "", stages...).Grammar}
		}
		star := pipeline.Star()
		reverse := pipeline.Reverse()
		for law, sides := range map[string][2]pipeline.Input{
			"union commutes": {of(g, pipeline.Union(of(h))), of(h, pipeline.Union(of(g)))},
			"reversal turns a concat": {
				of(g, pipeline.Concat(of(h)), reverse), of(h, reverse, pipeline.Concat(of(g, reverse))),
			},
			"star is idempotent":  {of(g, star, star), of(g, star)},
			"minus is the rest":   {of(g, pipeline.Minus(e), pipeline.Union(of(g, pipeline.Intersect(e)))), of(g)},
			"reversal passes C^3": {of(g, pipeline.Perm(3), reverse), of(g, reverse, pipeline.Perm(3))},
			"a hom is a substitution": {
				of(g, pipeline.Hom(`a -> ""`)),
				of(g, pipeline.Substitute("a", of(testkit.Grammar(t, `S -> ""`)))),
			},
			"concat distributes": {
				of(g, pipeline.Union(of(h)), pipeline.Concat(of(h))),
				of(g, pipeline.Concat(of(h)), pipeline.Union(of(h, pipeline.Concat(of(h))))),
			},
		} {
			testkit.Equal(t, law, testkit.Words(sides[0].Grammar, 4), testkit.Words(sides[1].Grammar, 4))
		}
	})
}

func TestTightAtEveryFanOutUpToSevenFactors(t *testing.T) {
	check := func(t testkit.T, g *grammar.Grammar, n, maxLength int) {
		o := testkit.Oracle()
		want := testkit.Spell(o.Permute(o.Words(g, maxLength), n))
		for fanOut := bound(pipeline.RouteTight, g.FanOut(), n); fanOut < g.FanOut()+n; fanOut++ {
			result, err := pipeline.Compile(background, pipeline.Input{Grammar: g}, pipeline.Options{
				Stages: []pipeline.Stage{pipeline.Perm(n)},
				FanOut: fanOut,
			})
			testkit.NoError(t, err)
			testkit.Equal(t, "within the fan-out", result.Grammar.FanOut() <= fanOut, true)
			testkit.Equal(t, fmt.Sprint(n, fanOut, g), testkit.Words(result.Grammar, maxLength), want)
		}
	}
	for n := 2; n <= 7; n++ { // only distinct terminals show that every order is made
		check(t, testkit.Grammar(t, `S -> "a" A "g" | "h"; A -> "b" B "f" | ""; B -> "c" "d" "e" | "i"`), n, 7)
	}
	small := testkit.Grammars().Filter(func(g *grammar.Grammar) bool { return g.Len() <= 5 })
	testkit.Check(t, func(t *rapid.T) { check(t, small.Draw(t, "grammar"), rapid.IntRange(2, 7).Draw(t, "n"), 4) })
}

func TestNormalFormsHaveTheirShape(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := compile(t, testkit.Grammars().Draw(t, "grammar"), pipeline.RouteDirect,
			pipeline.Substitute("a",
				pipeline.Input{Grammar: testkit.Example(t,
					"dyck")}), pipeline.Normal(pipeline.Binary), pipeline.Normal(pipeline.Ordered)).Grammar
		core := mcfg.Open(g)
		if g.Rank() > 2 || !analyse.IsOrdered(core) || !analyse.IsNonErasing(core) {
			t.Fatalf("%v", g)
		}
	})
}
