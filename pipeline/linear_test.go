package pipeline_test

import (
	"fmt"
	"strings"
	"testing"

	"mcfc/grammar"
	"mcfc/grammar/format"
	"mcfc/internal/tools/testkit"
	"mcfc/pipeline"
	"mcfc/pipeline/fsa"
)

// Quadratic work on these would be far over the budget, or the size.

func TestALongChainOfSilentArcs(t *testing.T) {
	const arcs = 40_000
	chain := &fsa.Automaton{
		Finals: map[int]grammar.Weight{arcs + 1: ""},
		Arcs:   []fsa.Arc{{From: arcs, To: arcs + 1, Terminal: "a"}},
	}
	for i := range arcs {
		chain.Arcs = append(chain.Arcs, fsa.Arc{From: i, To: i + 1})
	}
	for _, keepWeights := range []bool{false, true} {
		options := pipeline.Options{Stages: []pipeline.Stage{pipeline.IntersectFSA(chain)}, Weights: keepWeights}
		result, err := pipeline.Compile(testkit.Quick(),
			pipeline.Input{Grammar: testkit.Grammar(t, `S -> "a" | "b"`)}, options)
		testkit.NoError(t, err)
		testkit.Equal(t, "words", testkit.Words(result.Grammar, 2), []string{"a"})
	}
}

func TestAMinimalistItemWithManyFeatures(t *testing.T) {
	const features = 20_000
	source := fmt.Sprintf("[a]::[%sc]. [b]::[x]. startCategory(c).", strings.Repeat("=x,", features))
	in, err := pipeline.Parse(testkit.Quick(), "long", []byte(source), format.Options{})
	testkit.NoError(t, err)
	if size := len(in.Grammar.String()); size > 1000*features {
		t.Errorf("the grammar has %d bytes", size)
	}
}
