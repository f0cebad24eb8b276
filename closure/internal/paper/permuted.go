// Package paper is the permutation closure of a tree stack automaton, from Duncan,
// Elder, Frenkel and Lyu, "Permutation closure for multiple context-free languages".
//
// These files are the construction itself:
//
//	markers.go, mark.go   Lemma 3.1: the markers, and their special vertices
//	plan.go               what is guessed of a vertex: its history and compass
//	phases.go             Lemma 3.6: the states and labels of the new automaton
//	build.go              its phase 1
//	simulate.go           its phase 2
//	verify.go             its phase 3
//	order.go              the main theorem: the union over all orders
//	permuted.go           all of that as an automaton.Automaton
//
// These choose which guesses are worth offering:
//
//	tabulate.go, script.go   from a table of all runs, for any automaton
//	planner.go               from the top down, for the automaton of a grammar
//	guide.go                 from one derivation, to find the run on one word
//
// And these read a grammar off the automaton of a grammar, without a table:
//
//	kinds.go     the nonterminals
//	promise.go   the visits that a vertex will get
//	vertex.go    the rule that one plan gives
//	read.go      all rules
package paper

import (
	"math"

	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/tsa/walker"
	"mcfc/internal/work"
)

// Permute returns an automaton that reads the factors of m's words in any order, without
// the markers. The words of m must have the markers from #2 on, as the DFA of markers allows.
func Permute(meter *work.Meter, m Marking, markers Markers) (automaton.Automaton, error) {
	k := mark(m, markers)
	plans, err := tabulate(meter, k)
	if err != nil {
		return nil, err
	}
	return newPermuted(k, plans), nil
}

// PermuteByPorts is Permute where m marks the automaton of a grammar. It finds no plans yet,
// because the best way to find them depends on what the automaton is used for.
func PermuteByPorts(meter *work.Meter, m Marking, markers Markers, source *walker.Automaton) (automaton.Automaton, error) {
	g := source.Grammar()
	size := 0.0
	for cuts, cut := range analyse.CutSizes(meter, g, markers.factors) {
		size += cut.Symbols + math.Gamma(float64(cuts+2)) // the orders of cuts+1 factors
	}
	if !meter.Predict(size) {
		return nil, meter.Err()
	}
	k := mark(m, markers)
	k.ports = &markedPorts{Automaton: source, marking: m, slots: g.Slots()}
	k.ports.longest = analyse.Longest(meter, g, k.ports.slots, markers.factors)
	return &ported{newPermuted(k, nil), meter.Budget()}, meter.Err()
}

// permuted is the automaton of the paper's key lemma. It numbers the states and labels of
// the three phases as they are reached.
type permuted struct {
	phases
	states table.Flat[automaton.State, state]
	labels table.Flat[automaton.Label, label]
	found  moveList
}

func newPermuted(k *marked, plans *catalogue) *permuted {
	p := &permuted{phases: phases{plans, k}}
	p.labels.ID(label{kind: rootLabel})
	p.states.ID(state{kind: starting})
	return p
}

// Restriction counts, for a vertex of the marked automaton, its own k visits, one
// each to build and to verify, and one to seek each factor but the first.
func (p *permuted) Restriction() int { return p.marked.Restriction() + int(p.marked.factors) + 1 }

func (p *permuted) Alphabet() []string           { return p.marked.terminals }
func (p *permuted) Start() automaton.State       { return 0 }
func (p *permuted) Final(s automaton.State) bool { return p.states.Key(s).kind == accepting }

func (p *permuted) Moves(dst []automaton.Move, from automaton.State, on automaton.Label) []automaton.Move {
	p.found = p.found[:0]
	p.moves(&p.found, p.states.Key(from), p.labels.Key(on))
	for i := range p.found {
		m := &p.found[i]
		numbered := automaton.Move{
			Letter:   m.letter,
			Op:       m.op,
			AnyLabel: m.anyLabel,
			Child:    m.child,
			To:       p.states.ID(m.to),
		}
		if m.op == automaton.Set || m.op == automaton.Push {
			numbered.Label = p.labels.ID(m.label)
		}
		dst = append(dst, numbered)
	}
	return dst
}

// ported is permuted for the automaton of a grammar. Its catalogue is nil until it is needed.
type ported struct {
	*permuted
	budget work.Budget // of the call that made it, which pays for a table
}

// Prepare takes the plans from a table of all runs, which leaves out every guess that no
// accepting run makes. The analyses that list transitions call it before they ask for moves.
func (p *ported) Prepare(meter *work.Meter) {
	const slack = 20 // the most by which the prediction is taken to be too high
	if p.catalogue != nil {
		return
	}
	meter.Under(p.budget, func() {
		steps, known := walker.TableSteps(meter.Plain(), p.marked.ports.Grammar(), int(p.marked.factors))
		if known && !meter.Predict(steps/slack) {
			return
		}
		plans, err := tabulate(meter, p.marked)
		if err != nil {
			meter.Fail(err)
			return
		}
		p.catalogue = plans
	})
}

// Moves cannot report an error. So if no table has been prepared, it finds the plans of
// each request when that is first pushed, which cannot fail.
func (p *ported) Moves(dst []automaton.Move, from automaton.State, on automaton.Label) []automaton.Move {
	if p.catalogue == nil {
		p.catalogue = planOnDemand(p.marked)
	}
	return p.permuted.Moves(dst, from, on)
}
