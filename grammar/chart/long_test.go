package chart_test

import (
	"context"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"mcfc/grammar/chart"
	"mcfc/grammar/internal/engine"
	"mcfc/internal/tools/testkit"
	"mcfc/internal/work"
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

// The chart that outgrew the allowance must not be handed to the next sentence.
func TestASentenceOverTheMemoryAllowanceLeavesRoomForTheNext(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // so that a kept chart is sure to be taken
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(120 << 20))
	parser, err := chart.NewParser(t.Context(), testkit.Grammar(t, `S -> S S | "a"`))
	testkit.NoError(t, err)
	parser = parser.WithEngine(engine.ChartOnly)
	parse := func(length int) error {
		return work.WithinMemory(work.WatchingMemory(t.Context()), func(ctx context.Context) error {
			_, err := parser.Parse(ctx, slices.Repeat([]string{"a"}, length))
			return err
		})
	}
	testkit.Fails(t, parse(3000), "the memory in use")
	testkit.NoError(t, parse(80))
}
