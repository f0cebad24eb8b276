package pipeline

import (
	"context"
	"fmt"

	"mcfc/grammar"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// A Route is a way to build C^N. Below, k is the fan-out of the operand.
type Route string

// The routes. The empty Route is RouteAuto.
const (
	RouteAuto      Route = "auto"      // RouteAutomaton unless an estimate is too large, and then RouteDirect
	RouteAutomaton Route = "automaton" // the paper's construction; fan-out at most k+N-1 once simplified
	RouteDirect    Route = "direct"    // of a size polynomial in N; fan-out at most k+N-1
	RouteTight     Route = "tight"     // fan-out at most k+⌊N/2⌋, and k for N = 2
)

func (r Route) check() error {
	switch r {
	case "", RouteAuto, RouteAutomaton, RouteDirect, RouteTight:
		return nil
	}
	return fmt.Errorf("unknown route %q; the routes are auto, automaton, direct and tight", r)
}

const (
	// affordable is the greatest estimate for which RouteAuto takes the automaton.
	affordable = 70_000_000
	// estimateSlack is the most by which an estimate is taken to be too high.
	estimateSlack = 20
)

// estimate predicts the steps of the automaton route. The automaton visits the
// components of a nonterminal in each order that some use asks for, as the ordered
// form does. It then cuts each rule in every way, and simulates each order of the
// factors on each. The estimate is not known if the ordered form alone is large.
func estimate(ctx context.Context, g *grammar.Grammar, n int) (steps float64, known bool) {
	const stepsPerSymbol = 60
	meter := work.Apart(ctx, affordable/8)
	ordered, err := mcfg.Open(g).Ordered(meter)
	if err != nil {
		return 0, false
	}
	slots := ordered.Slots()
	longest := ordered.Longest(meter, slots, n)
	orders := 1.0
	for cuts, size := range ordered.CutSizes(slots, longest, max(longest[slots[ordered.Start]]-1, 0)) {
		orders *= float64(cuts + 1)
		steps += stepsPerSymbol * size * orders
	}
	return steps, meter.Err() == nil
}
