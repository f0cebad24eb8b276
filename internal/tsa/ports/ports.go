// Package ports describes what the automaton of a grammar knows about its own shape. The
// permutation closure uses that knowledge in place of a table of all runs.
//
// A vertex of such an automaton stands for a nonterminal, and is visited once for each
// component. A port is the way in and out for one of those visits.
package ports

import (
	"context"

	"mcfc/automaton"
	"mcfc/internal/construct/normal"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/work"
)

// An Automaton walks the derivation trees of a grammar. The visits to a vertex may come in
// any order, and what a visit can do does not depend on the visits before it, except that
// they all follow the same rule.
type Automaton interface {
	automaton.Automaton

	// Grammar returns the grammar, which is non-erasing and has only useful rules.
	Grammar() *mcfg.Grammar
	// Pushed returns the label that the vertices for a nonterminal are pushed with.
	Pushed(mcfg.Nonterminal) automaton.Label
	// Nonterminal is the inverse of Pushed.
	Nonterminal(pushed automaton.Label) mcfg.Nonterminal
	// Port returns the states in which the visit for a component starts and ends.
	Port(component int) (entry, exit automaton.State)
	// Component returns the component of the visit that starts in a state.
	Component(entry automaton.State) int
	// RunOf returns the moves of the run that walks a derivation.
	RunOf(*work.Meter, mcfg.Derivation) []automaton.Move

	// Fork returns the same automaton for another goroutine. It numbers its own labels.
	Fork() Automaton
	// Forget drops all labels but the root's, so that their numbers can be used again.
	Forget()
}

// Affordable is the greatest result of TableSteps that counts as a small job.
const Affordable = 70_000_000

// TableSteps predicts the steps that a table of all runs needs for C^n of a grammar.
//
// The automaton visits the components of a nonterminal in each order that some use asks
// for, as the ordered form does. It then cuts each rule in every way, and simulates each
// order of the factors on each. The number is not known if the ordered form alone is large.
func TableSteps(ctx context.Context, g *mcfg.Grammar, n int) (steps float64, known bool) {
	const stepsPerSymbol = 60
	meter := work.Apart(ctx, Affordable/8)
	ordered, err := normal.Ordered(meter, g)
	if err != nil {
		return 0, false
	}
	orders := 1.0
	for cuts, size := range analyse.CutSizes(meter, ordered.Grammar, n) {
		orders *= float64(cuts + 1)
		steps += stepsPerSymbol * size.Symbols * orders
	}
	return steps, meter.Err() == nil
}
