package translate_test

import (
	"context"
	"fmt"
	"log"
	"testing"

	"pgregory.net/rapid"

	"mcfc/automaton"
	"mcfc/automaton/analysis"
	"mcfc/grammar"
	"mcfc/internal/tools/testkit"
	"mcfc/translate"
)

func Example() {
	ctx := context.Background()
	g, err := grammar.Parse(ctx, "anbn", []byte(`S -> "a" S "b" | ""`))
	if err != nil {
		log.Fatal(err)
	}
	m, err := translate.ToAutomaton(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	back, err := translate.ToGrammar(ctx, m)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("restriction", m.Restriction(), "and fan-out", back.FanOut())
	// Output: restriction 1 and fan-out 1
}

func TestRoundTripKeepsTheLanguageAndTheFanOut(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Grammars().Draw(t, "grammar")
		m, err := translate.ToAutomaton(t.Context(), g)
		testkit.NoError(t, err)
		back, err := translate.ToGrammar(t.Context(), m)
		testkit.NoError(t, err)
		testkit.Equal(t, "words of\n"+g.String(), testkit.Words(back, 6), testkit.Words(g, 6))
		back, err = testkit.ByTable(t.Context(), m)
		testkit.NoError(t, err)
		testkit.Equal(t, "words of the runs for\n"+g.String(), testkit.Words(back, 6), testkit.Words(g, 6))
		if back.FanOut() > m.Restriction() || m.Restriction() > g.FanOut() {
			t.Fatalf("fan-out %d, restriction %d, fan-out %d", g.FanOut(), m.Restriction(), back.FanOut())
		}
	})
}

// A search of the runs finds no word that the grammar lacks, and each word of the
// grammar has a run that obeys the definition.
func TestBackTranslationHasTheWordsOfTheRuns(t *testing.T) {
	const maxLength = 4
	testkit.Check(t, func(t *rapid.T) {
		m := testkit.Automata().Draw(t, "automaton")
		g, err := translate.ToGrammar(t.Context(), m)
		testkit.NoError(t, err)
		if g.FanOut() > m.Restriction() {
			t.Fatalf("fan-out %d, restriction %d", g.FanOut(), m.Restriction())
		}
		words := testkit.Oracle().Words(g, maxLength)
		for w := range testkit.SearchRuns(m, maxLength) {
			if !words[w] {
				t.Fatalf("the grammar lacks %q of %v", w.Terminals(), m.Transitions())
			}
		}
		for w := range testkit.AllWords(testkit.Alphabet(), maxLength) {
			if !words[w] && w.Len() > 2 {
				continue
			}
			run, err := analysis.FindRun(t.Context(), m, w.Terminals())
			testkit.NoError(t, err)
			if words[w] != (run != nil) || run != nil && !testkit.Accepts(m, run, w) {
				t.Fatalf("%q: in the grammar: %t; run: %v", w.Terminals(), words[w], run)
			}
		}
	})
}

func TestTheRestrictionIsPartOfTheMeaning(t *testing.T) {
	for k, want := range map[int][]string{1: {"a"}, 2: {"a", "a a"}, 3: {"a", "a a", "a a a"}} {
		m, err := automaton.Parse(t.Context(), "test", fmt.Appendf(nil, `restriction %d
start p
final r
p "a" @ push 7 x -> q
q "" x down -> r
r "a" @ up 7 -> q`, k))
		testkit.NoError(t, err)
		g, err := translate.ToGrammar(t.Context(), m)
		testkit.NoError(t, err)
		testkit.Equal(t, "words", testkit.Words(g, 9), want)
	}
}
