package mcfg_test

import (
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/internal/construct/normal"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/tools/testkit"
)

func TestOrderedFormUsesEachComponentOnceAndInOrder(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Grammars().Draw(t, "grammar")
		form, err := normal.Ordered(testkit.Oracle().Meter, mcfg.Open(g))
		testkit.NoError(t, err)
		for _, r := range form.Rules {
			used := make([]int, len(r.Body))
			for _, s := range r.Yield {
				if s.IsVariable() {
					testkit.Equal(t, "the next component", s.Component(), used[s.Child()])
					used[s.Child()]++
				}
			}
			for i, child := range r.Body {
				testkit.Equal(t, "components used", used[i], form.FanOut[child])
			}
		}
		testkit.Equal(t, "words", testkit.Words(mcfg.Seal[grammar.Grammar](form.Padded(mcfg.Open(g))), 5),
			testkit.Words(g, 5))
	})
}

func TestLengthsAgreeWithTheWords(t *testing.T) {
	const most = 4
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Grammars().Draw(t, "grammar")
		o := testkit.Oracle()
		form, err := normal.NonErasing(o.Meter, mcfg.Open(g))
		testkit.NoError(t, err)
		words := o.Words(g, 7).Sorted()
		if len(words) == 0 {
			return
		}
		shortest, _ := analyse.Shortest(form.Grammar)
		testkit.Equal(t, "shortest", shortest[form.Start], int64(words[0].Len()))
		longest := analyse.Longest(o.Meter, form.Grammar, form.Slots(), most)[0]
		seen := min(words[len(words)-1].Len(), most)
		if longest < seen || longest < most && longest != seen {
			t.Fatalf("longest %d, seen %d", longest, seen)
		}
	})
}

// A nonterminal counts once for its users, however many of its rules are found.
func TestEachChildIsWaitedFor(t *testing.T) {
	g := mcfg.Open(testkit.Grammar(t, `S -> A B; A -> "a" "a" | C; C -> "a"; B -> "b" "b" "b" "b"`))
	shortest, _ := analyse.Shortest(g)
	testkit.Equal(t, "shortest", shortest[g.Start], 5)
	testkit.Equal(t, "productive rules",
		len(analyse.ProductiveRules(mcfg.Open(testkit.Grammar(t, `S -> A B; A -> "a" | "b"`)))), 2)
}
