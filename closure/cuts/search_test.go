package cuts

import (
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar/chart"
	"mcfc/internal/oracle"
	"mcfc/internal/tools/testkit"
)

func TestTheSearchFindsJustTheWordsOfTheClosure(t *testing.T) {
	all := testkit.AllWords(testkit.Alphabet(), 5).Sorted()
	testkit.Check(t, func(t *rapid.T) {
		g, n := testkit.Grammars().Draw(t, "grammar"), rapid.IntRange(1, 4).Draw(t, "n")
		parser, err := chart.NewParser(t.Context(), g)
		testkit.NoError(t, err)
		source := testkit.Oracle().Words(g, 5)
		closure := testkit.Oracle().Permute(source, n)
		for _, w := range all {
			spans, found, err := searchSource(t.Context(), parser, w.Terminals(), n)
			testkit.NoError(t, err)
			if e := explanation(w.Terminals(), spans); found != closure[w] || found && (len(e.Factors) > n || !source[oracle.NewWord(e.Source()...)]) {
				t.Fatalf("%q under\n%v: found %t, %+v", w.Terminals(), g, found, e)
			}
		}
	})
}
