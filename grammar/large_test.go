package grammar_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"mcfc/grammar"
	"mcfc/internal/tools/testkit"
)

// largeFile has comments, weights, shorthand and continued lines, over several megabytes.
func largeFile() string {
	var b strings.Builder
	b.WriteString("# on top\nstart S\nS(x y) <- A0(x, y)\n")
	for i := range 100 { // the first part has more rules than lines
		fmt.Fprintf(&b, "B0 -> \"c%d\"%s\n", i, strings.Repeat(` | "d"`, 300))
	}
	for i := range 15_000 {
		fmt.Fprintf(&b, "A%d(p \"w%d\", q) <- A%d(p, q) @ 1/%[3]d  # beside\n", i, i%700, i+1)
		fmt.Fprintf(&b, "\n# above\nA%d(x,\n  y) <-\n  B%[1]d(x), B%d(y)\nB%[1]d -> \"b\"\n  | B%[1]d \"é\"\n", i, i/2)
	}
	return b.String() + "# closing\n"
}

// ParseOutline never reads in parts, so it shows what the whole file means.
func TestALargeFileReadsAlikeInPartsAndOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	data := []byte(largeFile())
	outline, err := grammar.ParseOutline(t.Context(), "large", data)
	testkit.NoError(t, err)
	want, _, err := outline.Grammar(t.Context())
	testkit.NoError(t, err)
	for _, cores := range []int{1, 4} {
		runtime.GOMAXPROCS(cores)
		got, err := grammar.Parse(t.Context(), "large", data)
		testkit.NoError(t, err)
		testkit.Equal(t, "the same text", got.String() == want.String(), true)
		testkit.Equal(t, "warnings", got.Warnings(), want.Warnings())
		testkit.Equal(t, "nonterminals", got.Nonterminals(), want.Nonterminals())
	}
}

func TestAFaultBetweenThePartsOfALargeFileIsFound(t *testing.T) {
	for last, want := range map[string]string{
		`A0("a")`: "fan-out mismatch: A0 has 1 component here, but 2 at large:3",
		"start S": "a second start",
	} {
		_, err := grammar.Parse(t.Context(), "large", []byte(largeFile()+last))
		testkit.Fails(t, err, want)
	}
}
