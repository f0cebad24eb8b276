package analysis_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mcfc/automaton"
	"mcfc/automaton/analysis"
	"mcfc/internal/tools/testkit"
)

func ExampleTrim() {
	ctx := context.Background()
	m, err := automaton.Parse(ctx, "example", []byte(`restriction 1
start p
final q
p "a" @ id -> q
p "b" @ up 1 -> q`))
	if err != nil {
		log.Fatal(err)
	}
	useful, err := analysis.Trim(ctx, m)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(useful.Transitions())
	// Output: [p "a" @ id -> q]
}

func TestTheRunOnAABCCDIsThePapers(t *testing.T) {
	m, err := automaton.Parse(t.Context(), "paper", testkit.Read(t, testkit.Path("testdata", "examples", "paper.tsa")))
	testkit.NoError(t, err)
	run, err := analysis.FindRun(t.Context(), m, strings.Split("aabccd", ""))
	testkit.NoError(t, err)
	var numbers []int
	for _, step := range run.Steps {
		numbers = append(numbers, slices.Index(m.Transitions(), step.Transition)+1)
	}
	testkit.Equal(t, "transitions", numbers, []int{
		1, 2, 3, 4, 4, 4, 5, 7, 8, 8, 9, 10, 10, 11, 12, 12, 13, 14, 15, 16, 17,
	})
}

func TestTrimKeepsEveryRun(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		m := testkit.Automata().Draw(t, "automaton")
		trimmed, err := analysis.Trim(t.Context(), m)
		testkit.NoError(t, err)
		testkit.Equal(t, "words", testkit.SearchRuns(trimmed, 4), testkit.SearchRuns(m, 4))
	})
}
