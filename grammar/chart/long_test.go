package chart_test

import (
	"slices"
	"strings"
	"testing"

	"mcfc/grammar/chart"
	"mcfc/internal/tools/testkit"
)

// The chart collects its garbage many times on these. Each has components that are found long
// before they are used.
func TestLongSentencesAreJudgedRightly(t *testing.T) {
	const repeats = 20_000
	parser, err := chart.NewParser(t.Context(), testkit.Grammar(t,
		`S -> S P | P; P(x1 y1 x2 y2 ";") <- A(x1, x2), B(y1, y2); A("a" x, "c" y) <- A(x, y); A("a", "c"); `+
			`B("b" x, "d" y) <- B(x, y); B("b", "d"); P(x "[" y "]" z) <- A(x, z), S(y)`))
	testkit.NoError(t, err)
	body := slices.Repeat(strings.Fields("a a b c c d ; a b b c d d ;"), repeats)
	for ending, want := range map[string]string{
		"] c c c":   "",
		"] c c":     `ends too soon`,
		"] c c c c": `"c", cannot stand there`,
	} {
		word := slices.Concat(strings.Fields("a a a ["), body, strings.Fields(ending))
		accepted, err := parser.Accepts(t.Context(), word)
		testkit.NoError(t, err)
		reason, err := parser.Diagnose(t.Context(), word)
		testkit.NoError(t, err)
		if accepted != (want == "") || !strings.Contains(reason, want) {
			t.Errorf("with the ending %s: accepted %t, reason %q", ending, accepted, reason)
		}
	}
}
