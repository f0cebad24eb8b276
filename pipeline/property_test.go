package pipeline_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mcfc/automaton/analysis"
	"mcfc/grammar"
	"mcfc/grammar/format"
	"mcfc/internal/tools/testkit"
	"mcfc/pipeline"
	"mcfc/translate"
)

var routes = []pipeline.Route{pipeline.RouteAutomaton, pipeline.RouteDirect, pipeline.RouteTight}

func compile(t testkit.T, g *grammar.Grammar, route pipeline.Route, stages ...pipeline.Stage) *pipeline.Result {
	t.Helper()
	result, err := pipeline.Compile(background, pipeline.Input{Grammar: g}, pipeline.Options{
		Stages: stages,
		Route:  route,
	})
	testkit.NoError(t, err)
	return result
}

func inputs() *rapid.Generator[pipeline.Input] {
	return rapid.OneOf(
		rapid.Custom(func(t *rapid.T) pipeline.Input {
			return pipeline.Input{Grammar: testkit.Grammars().Draw(t, "grammar")}
		}),
		rapid.Custom(func(t *rapid.T) pipeline.Input {
			return pipeline.Input{Automaton: testkit.Automata().Draw(t, "automaton")}
		}),
	)
}

func fanOutOf(in pipeline.Input) int {
	if in.Grammar != nil {
		return in.Grammar.FanOut()
	}
	return in.Automaton.Restriction()
}

// bound states the bounds afresh, so that the pipeline's own check is not trusted.
func bound(route pipeline.Route, k, n int) int {
	if route != pipeline.RouteTight {
		return k + n - 1
	}
	if n == 2 {
		return k
	}
	return k + n/2
}

func checkPerm(t testkit.T, g *grammar.Grammar, route pipeline.Route, n, maxLength int) {
	t.Helper()
	got := compile(t, g, route, pipeline.Perm(n)).Grammar
	o := testkit.Oracle()
	testkit.Equal(t, "words of\n"+g.String(), testkit.Words(got, maxLength),
		testkit.Spell(o.Permute(o.Words(g, maxLength), n)))
	if most := bound(route, g.FanOut(), n); got.FanOut() > most {
		t.Fatalf("fan-out %d, bound %d", got.FanOut(), most)
	}
}

func TestPermAgreesWithItsDefinition(t *testing.T) {
	for _, route := range routes {
		for n := 1; n <= 5; n++ {
			t.Run(fmt.Sprint(route, n), func(t *testing.T) {
				for _, path := range testkit.Glob(t, testkit.Path("testdata", "examples", "*.mcfg")) {
					checkPerm(t, testkit.Load(t, path), route, n, 6)
				}
				grammars := testkit.Grammars()
				if route == pipeline.RouteTight && n == 5 { // it has 57 orders, and must stay quick
					grammars = grammars.Filter(func(g *grammar.Grammar) bool { return g.Len() <= 5 })
				}
				testkit.Check(t, func(t *rapid.T) { checkPerm(t, grammars.Draw(t, "grammar"), route, n, 6) })
			})
		}
	}
}

func TestRawOutputKeepsThePapersBound(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		in := inputs().Draw(t, "input")
		n := rapid.IntRange(1, 3).Draw(t, "n")
		stages := []pipeline.Stage{pipeline.Perm(n)}
		result, err := pipeline.Compile(testkit.Quick(), in, pipeline.Options{Stages: stages, Raw: true})
		testkit.SkipIfLarge(t, err)
		got := result.Grammar.FanOut()
		if got > fanOutOf(in)+n+3 || result.Steps[len(result.Steps)-1].Route != pipeline.RouteAutomaton {
			t.Fatalf("fan-out %d by %v", got, result.Steps)
		}
		verify(t, in, stages, result.Grammar)
	})
}

func verify(t testkit.T, in pipeline.Input, stages []pipeline.Stage, g *grammar.Grammar) {
	t.Helper()
	verdict, err := pipeline.Verify(background, in, stages, g, 4)
	if err != nil || !verdict.OK {
		t.Fatalf("verdict %+v, error %v", verdict, err)
	}
}

// drawStages draws up to three stages. It also returns the greatest fan-out that they
// may give, from k.
func drawStages(t *rapid.T, k int) (stages []pipeline.Stage, most int) {
	inverses := 0
	for range rapid.IntRange(1, 3).Draw(t, "stages") {
		switch kind := rapid.IntRange(0, 10).Draw(t, "kind"); {
		case kind == 0:
			other := inputs().Draw(t, "other")
			stages = append(stages, pipeline.Union(other))
			k = max(k, fanOutOf(other))
		case kind == 1:
			stages = append(stages, pipeline.Intersect(testkit.Expressions().Draw(t, "expression")))
		case kind == 2 && inverses == 0: // each doubles the length that the oracle needs
			stages = append(stages, pipeline.InvHom(testkit.Maps(true).Draw(t, "map")))
			inverses = 1
		case kind == 3:
			stages = append(stages, pipeline.Perm(2))
			k++
		case kind == 4:
			other := inputs().Draw(t, "other")
			stages = append(stages, pipeline.Concat(other))
			k = max(k, fanOutOf(other))
		case kind == 5:
			other := inputs().Draw(t, "other")
			stages = append(stages, pipeline.Substitute("b", other))
			k = max(k, fanOutOf(other))
		case kind == 6:
			stages = append(stages, rapid.SampledFrom([]pipeline.Stage{
				pipeline.Star(), pipeline.Reverse(), pipeline.Normal(pipeline.Ordered),
			}).Draw(t, "stage"))
		case kind == 7:
			stages = append(stages, pipeline.Minus(testkit.Expressions().Draw(t, "expression")))
		case kind == 8:
			stages = append(stages, pipeline.IntersectFSA(drawLattice(t, true)))
		default:
			stages = append(stages, pipeline.Hom(testkit.Maps(false).Draw(t, "map")))
		}
	}
	return stages, k
}

func TestListsOfStagesAgreeWithTheirDefinitions(t *testing.T) {
	for _, route := range routes {
		t.Run(string(route), func(t *testing.T) {
			testkit.Check(t, func(t *rapid.T) {
				in := inputs().Draw(t, "input")
				stages, most := drawStages(t, fanOutOf(in))
				result, err := pipeline.Compile(testkit.Quick(), in, pipeline.Options{Stages: stages, Route: route})
				testkit.SkipIfLarge(t, err)
				verify(t, in, stages, result.Grammar)
				if result.Grammar.FanOut() > most {
					t.Fatalf("fan-out %d, bound %d", result.Grammar.FanOut(), most)
				}
			})
		})
	}
}

// Verify is one-sided for an erasing homomorphism. Here the oracle sees its whole
// language, by applying it to the terminals in the rules.
func TestErasingHomomorphism(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Grammars().Draw(t, "grammar")
		rules := g.Rules()
		for _, r := range rules {
			for i, component := range r.Components {
				r.Components[i] = nil
				for _, s := range component {
					if s.Terminal == "b" {
						r.Components[i] = append(r.Components[i], grammar.Terminal("c"), s)
					} else if s.Terminal != "a" {
						r.Components[i] = append(r.Components[i], s)
					}
				}
			}
		}
		want, err := grammar.New(g.Start(), rules)
		testkit.NoError(t, err)
		testkit.Equal(t, "words", testkit.Words(compile(t, g, "",
			pipeline.Hom(`a -> "", b -> "c" "b"`)).Grammar, 6), testkit.Words(want, 6))
	})
}

func TestAnEmittedAutomatonReadsBackAsTheSameLanguage(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		in := inputs().Draw(t, "input")
		stages, _ := drawStages(t, 0)
		m, _, err := pipeline.Automaton(testkit.Quick(), in, pipeline.Options{Stages: stages})
		testkit.SkipIfLarge(t, err)
		table, err := analysis.Trim(testkit.Quick(), m)
		testkit.SkipIfLarge(t, err)
		var printed bytes.Buffer
		testkit.NoError(t, table.Write(&printed))
		reread, err := pipeline.Parse(t.Context(), "emitted", printed.Bytes(), format.Options{})
		testkit.NoError(t, err)
		g, err := translate.ToGrammar(t.Context(), reread.Automaton)
		testkit.NoError(t, err)
		verify(t, in, stages, g)
	})
}

// Only a word of distinct terminals shows that every order is made.
func TestDirectUpToEightFactors(t *testing.T) {
	for n := 6; n <= 8; n++ {
		checkPerm(t, testkit.Grammar(t, "S -> "+"a b c d e f g h"[:2*n-1]), pipeline.RouteDirect, n, n)
	}
	testkit.Check(t, func(t *rapid.T) {
		checkPerm(t, testkit.Grammars().Draw(t, "grammar"), pipeline.RouteDirect, rapid.IntRange(6, 8).Draw(t, "n"), 4)
	})
}

func TestEachStepOfARunIsAnEmittedTransition(t *testing.T) {
	check := func(t testkit.T, in pipeline.Input, stages ...pipeline.Stage) error {
		m, _, err := pipeline.Automaton(testkit.Quick(), in, pipeline.Options{Stages: stages})
		if err != nil {
			return err
		}
		table, err := analysis.Trim(testkit.Quick(), m)
		if err != nil {
			return err
		}
		g, err := translate.ToGrammar(background, table)
		testkit.NoError(t, err)
		words := testkit.Oracle().Words(g, 6).Sorted()
		for _, w := range words[:min(len(words), 3)] {
			run, err := analysis.FindRun(background, m, w.Terminals())
			testkit.NoError(t, err)
			for _, step := range run.Steps {
				testkit.Equal(t, "emitted: "+step.Transition.String(),
					slices.Contains(table.Transitions(), step.Transition), true)
			}
		}
		return nil
	}
	testkit.NoError(t, check(t, pipeline.Input{Grammar: testkit.Grammar(t, `S -> "a" "b" | "a" "c" S`)},
		pipeline.Hom("a -> b c")))
	testkit.Check(t, func(t *rapid.T) {
		stages, _ := drawStages(t, 0)
		testkit.SkipIfLarge(t, check(t, inputs().Draw(t, "input"), stages[0]))
	})
}
