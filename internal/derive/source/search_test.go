package source_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar/chart"
	"mcfc/internal/derive/source"
	"mcfc/internal/oracle"
	"mcfc/internal/tools/testkit"
	"mcfc/internal/work"
)

func TestTheSearchFindsJustTheWordsOfTheClosure(t *testing.T) {
	all := testkit.AllWords(testkit.Alphabet(), 5).Sorted()
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Grammars().Draw(t, "grammar")
		n := rapid.IntRange(1, 4).Draw(t, "n")
		parser, err := chart.NewParser(t.Context(), g)
		testkit.NoError(t, err)
		sources := testkit.Oracle().Words(g, 5)
		closure := testkit.Oracle().Permute(sources, n)
		for _, w := range all {
			word := w.Terminals()
			found := source.Search(work.From(t.Context(), "searching"), parser, word, n)
			var joined []string
			for _, factor := range found.Factors {
				joined = append(joined, word[factor.Start:factor.End]...)
			}
			isSource := len(found.Factors) <= n && len(joined) == len(word) && sources[oracle.NewWord(joined...)]
			if found.Exists != closure[w] || found.Exists && !isSource {
				t.Fatalf("%q under\n%v: %+v", word, g, found)
			}
		}
	})
}

func TestARotationIsFoundInLinearSteps(t *testing.T) {
	parser, err := chart.NewParser(t.Context(), testkit.Grammar(t, `S -> "x" A; A -> A "a" | "b"`))
	testkit.NoError(t, err)
	steps := func(length int) int64 {
		meter := work.From(t.Context(), "searching")
		word := append(slices.Repeat([]string{"a"}, length), "x", "b")
		testkit.Equal(t, "found", source.Search(meter, parser, word, 2).Exists, true)
		return meter.Spent()
	}
	if short, long := steps(1000), steps(10_000); long > 11*short {
		t.Errorf("%d steps, and %d for ten times the length", short, long)
	}
}
