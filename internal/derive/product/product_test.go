package product_test

import (
	"testing"

	"pgregory.net/rapid"

	"mcfc/internal/construct/normal"
	"mcfc/internal/derive/product"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/tools/testkit"
)

func pathCount(a *product.Automaton, terminals []string, from product.State, word []string) (count int64) {
	if len(word) == 0 && from == a.Finals[0] {
		return 1
	}
	for _, arc := range a.Arcs {
		if len(word) > 0 && arc.From == from && terminals[arc.Terminal] == word[0] {
			count += pathCount(a, terminals, arc.To, word[1:])
		}
	}
	return count
}

func TestEachDerivationMeetsEachPathOnce(t *testing.T) {
	const most, states = 40, 3
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Finite(most, "").Draw(t, "grammar")
		meter := testkit.Oracle().Meter
		form, err := normal.NonErasing(meter, mcfg.Open(g))
		testkit.NoError(t, err)
		a := &product.Automaton{
			States: states,
			Finals: []product.State{product.State(rapid.IntRange(0, states-1).Draw(t, "final"))},
		}
		for terminal := range mcfg.Symbol(len(form.Terminals)) {
			for _, pair := range rapid.SliceOfN(rapid.Int32Range(0, states*states-1), 2, 5).Draw(t, "arcs") {
				a.Arcs = append(a.Arcs, product.Arc{
					From:     product.State(pair / states),
					To:       product.State(pair % states),
					Terminal: terminal,
				})
			}
		}
		all, _ := testkit.Derivations(g, most)
		want := int64(0)
		for word, derivations := range all {
			if word.Len() > 10 {
				t.Skip("it has too many paths")
			}
			want += int64(len(derivations)) * pathCount(a, form.Terminals, 0, word.Terminals())
		}
		guide := product.Prepare(form, analyse.NewSieve(form.Grammar)).NewGuide(meter, a, nil)
		whole := guide.Whole(meter, true)
		testkit.Equal(t, "derivations", whole.Count(meter, whole.Roots[0]).Int64(), want)
		testkit.Equal(t, "the verdict", guide.Accepts(meter), want > 0)
	})
}
