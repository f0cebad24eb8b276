package forest_test

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"mcfc/internal/derive/forest"
	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
	"mcfc/internal/tools/testkit"
)

// Newton's method and plain iteration share no arithmetic, so each checks the other.
func TestNewtonAgreesWithIteration(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := mcfg.Open(testkit.Weighted("0", "0.1", "1/4", "0.3").Draw(t, "grammar"))
		f := forest.Of(g)
		root := forest.Node(g.Start)
		totals := f.Totals(testkit.Oracle().Meter, f.RuleWeights(g, g.Values()), root)
		iterated := totals.Of(root).Float64()
		precise, _ := totals.Precisely(root)
		if refined, _ := precise.Float64(); math.Abs(refined-iterated) > 1e-13*iterated {
			t.Fatalf("%g by iteration, and %g by Newton's method", iterated, refined)
		}
	})
}

func TestUses(t *testing.T) {
	g := mcfg.Open(testkit.Grammar(t, `S -> S S @ 0.25 | A @ 0.75; A -> "a"`))
	f := forest.Of(g)
	uses := make([]string, len(g.Rules))
	f.Totals(testkit.Oracle().Meter, f.RuleWeights(g, g.Values()), 0).Uses(0, func(id mcfg.RuleID, times wide.Float) {
		uses[id] = times.Text(10)
	})
	testkit.Equal(t, "uses", uses, []string{"0.5", "1.5", "1.5"})
}

func TestATotalOutOfRangeIsALimit(t *testing.T) {
	rules := `A64 -> "a" @ 2`
	for i := 63; i >= 0; i-- {
		rules = fmt.Sprintf("A%d -> A%d A%[2]d; %s", i, i+1, rules)
	}
	g := mcfg.Open(testkit.Grammar(t, rules))
	meter := testkit.Oracle().Meter
	f := forest.Of(g)
	f.Totals(meter, f.RuleWeights(g, g.Values()), 0)
	testkit.Fails(t, meter.Err(), "the binary exponent of a total")
}
