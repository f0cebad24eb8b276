package inside_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/grammar/internal/engine"
	"mcfc/grammar/internal/inside"
	"mcfc/internal/derive/forest"
	"mcfc/internal/derive/product"
	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
	"mcfc/internal/tools/testkit"
	"mcfc/internal/work"
)

// A subject is a grammar, prepared both for this package and for forests that store every edge.
type subject struct {
	*engine.Engines
	weighted *inside.Weighted
	meter    *work.Meter
}

func prepare(t testkit.T, g *grammar.Grammar) subject {
	meter := testkit.Oracle().Meter
	engines, err := engine.New(meter, mcfg.Open(g))
	testkit.NoError(t, err)
	return subject{engines, inside.Prepare(engines.Tables.Form).Weigh(engines.Weights(), engines.Source), meter}
}

// stored returns the totals of the whole product with an automaton.
func (s subject) stored(a *product.Automaton) *forest.Totals {
	p := s.Product.NewGuide(s.meter, a, nil).Whole(s.meter, false)
	return p.Totals(s.meter, p.RuleWeights(s.Source, s.Weights()), 0)
}

func near(t testkit.T, what string, got, want wide.Float) {
	t.Helper()
	if got != want && (want.IsZero() || !(math.Abs(got.Over(want).Float64()-1) < 1e-8)) {
		t.Fatalf("%s is %s, want %s", what, got.Text(12), want.Text(12))
	}
}

// agrees reports whether the sum is one with derivations to count.
func agrees(t testkit.T, what string, got inside.Result, want *forest.Totals) bool {
	t.Helper()
	_, diverges := want.Diverges(0)
	testkit.Equal(t, what+" diverges", got.Cycle != "", diverges)
	near(t, what, got.Total, want.Of(0))
	if diverges || got.Total.IsZero() {
		return false
	}
	entropies := want.Entropies(0)
	_, endless := entropies.Diverges(0)
	testkit.Equal(t, what+" has an infinite entropy", math.IsInf(got.Entropy, 1), endless)
	if !endless {
		near(t, "one more than the entropy of "+what, wide.Of(got.Entropy+1), entropies.Of(0).Plus(wide.One))
	}
	return !endless
}

var someWeights = []string{"0", "0.1", "1/3", "1/3", "2/3", "0.5", "0.999999999999", "1e-200", "1"}

func TestWordsAgreeWithStoredForests(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Weighted(someWeights...).Draw(t, "grammar")
		s := prepare(t, g)
		words := testkit.Oracle().Words(g, 5).Sorted()
		for _, w := range words[:min(len(words), 12)] {
			word := s.Known(w.Terminals())
			what := fmt.Sprintf("%q under\n%v", w.Terminals(), g)
			sum, uses := s.weighted.NewWordPass(s.meter, word).Uses()
			want := s.stored(product.Sentence(word))
			if s.meter.Err() != nil {
				t.Skip(s.meter.Err())
			}
			if !agrees(t, what, sum, want) {
				continue
			}
			got := make([]wide.Float, g.Len())
			wanted := make([]wide.Float, g.Len())
			for _, use := range uses {
				got[use.Rule] = got[use.Rule].Plus(use.Times)
			}
			want.Uses(0, func(id mcfg.RuleID, times wide.Float) { wanted[id] = wanted[id].Plus(times) })
			for id := range got {
				near(t, fmt.Sprint("the use of rule ", id, " in ", what), got[id], wanted[id])
			}
		}
	})
}

func checkPrefixes(t testkit.T, g *grammar.Grammar) {
	s := prepare(t, g)
	totals := s.weighted.Totals(s.meter)
	words := testkit.Oracle().Words(g, 5).Sorted()
	for _, w := range words[max(0, len(words)-4):] {
		word := s.Known(w.Terminals())
		pass := totals.NewPass(s.meter, word)
		for length := 1; length <= len(word); length++ {
			a := product.Sentence(word[:length])
			for terminal := range s.Source.Terminals {
				a.Arcs = append(a.Arcs, product.Arc{
					From:     a.Finals[0],
					To:       a.Finals[0],
					Terminal: mcfg.Symbol(terminal),
				})
			}
			agrees(t, fmt.Sprintf("%q under\n%v", w.Terminals()[:length], g), pass.Prefix(length), s.stored(a))
		}
	}
}

func TestPrefixesAgreeWithStoredForests(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) { checkPrefixes(t, testkit.Weighted(someWeights...).Draw(t, "grammar")) })
}

func TestCyclesAtTheEdgeOfDiverging(t *testing.T) {
	for rules, want := range map[string]string{
		`S -> S @ 0.999999999999 | "a" @ 1e-12`:                              "1",
		`S -> A @ 1/3 | B @ 2/3 | "a"; A -> S; B -> S`:                       "diverges",
		`S -> S E | "a"; E -> E E @ 0.5 | "" @ 0.5`:                          "diverges",
		`S -> S E @ 0.99999999999999999999 | "a"; E -> E E @ 0.5 | "" @ 0.5`: "1e+20",
	} {
		s := prepare(t, testkit.Grammar(t, rules))
		sum := s.weighted.NewWordPass(s.meter, s.Known([]string{"a"})).Word()
		got := sum.Total.Text(10)
		if sum.Cycle != "" {
			got = "diverges"
		}
		testkit.Equal(t, rules, got, want)
	}
}

// Cycles whose links differ only in the goals that they name must not share a program. Few
// grammars show that, and only if no weight is negligible.
func TestPrefixesOfManyGrammarsWithCycles(t *testing.T) {
	for seed := range 400 {
		checkPrefixes(t, testkit.Weighted("0.1", "0.2", "1/3", "0.05").Example(seed))
	}
}
