package closure

import (
	"context"
	"fmt"

	"mcfc/automaton"
	"mcfc/closure/internal/paper"
	"mcfc/internal/tsa/operand"
	"mcfc/internal/tsa/walker"
	"mcfc/internal/work"
)

// MaxFactors is the greatest N that Permute takes. Its result grows as N!.
const MaxFactors = 16

// Permute returns an automaton for C^N(L(m)): the words made by cutting a word of
// L(m) into n factors and putting them in any order. If m is k-restricted, the
// result is (k+n+1)-restricted, within the paper's k+N+3.
//
// It guesses the final tree of a run on the marked word, and a plan for each
// vertex (phase 1, build); simulates the run a factor at a time, in any order
// (phase 2, simulate); and checks that the pieces join up as planned, into one
// run (phase 3, verify).
//
// If m comes straight from translate.ToAutomaton, translate.ToGrammar and analysis.FindRun
// are fast on the result even for a large grammar. For any other m, Permute first makes a
// table of all its runs.
func Permute(ctx context.Context, m automaton.Automaton, n int) (automaton.Automaton, error) {
	meter := work.From(ctx, "permuting")
	if n < 1 {
		return nil, fmt.Errorf("the number of factors must be at least 1, and is %d", n)
	}
	if n > MaxFactors {
		meter.Exceed("the number of factors on the automaton route", MaxFactors, "use the direct route")
		return nil, meter.Err()
	}
	if source, hasPorts := m.(*walker.Automaton); hasPorts {
		markers := paper.NewMarkers(m.Alphabet(), n)
		return paper.PermuteByPorts(meter, newMarking(m, markers), markers, source)
	}
	checked := operand.New(m)
	markers := paper.NewMarkers(checked.Alphabet(), n)
	return paper.Permute(meter, newMarking(m, markers), markers)
}
