// Package paper is the permutation closure of a tree stack automaton, from Duncan,
// Elder, Frenkel and Lyu, "Permutation closure for multiple context-free languages".
//
//	markers.go, mark.go     Lemma 3.1: the markers, and their special vertices
//	plan.go                 what is guessed of a vertex: its history and compass
//	planner.go, script.go   which guesses and moves are worth offering
//	permuted.go             Lemma 3.6: the states and labels of the new automaton
//	build.go                its phase 1
//	simulate.go             its phase 2
//	verify.go               its phase 3
//	order.go                the main theorem: the union over all orders
package paper

import (
	"mcfc/automaton"
	"mcfc/internal/table"
	"mcfc/internal/work"
)

// Permute returns an automaton that reads the factors of m's words in any order,
// without the markers. The words of m must have the markers from #2 on, as the DFA
// of markers allows. Its states are named by describe.
func Permute(meter *work.Meter, m automaton.Automaton, describe func(automaton.State) automaton.StateInfo, markers Markers) (automaton.Automaton, error) {
	k := mark(m, describe, markers)
	plans, err := newCatalogue(meter, k)
	if err != nil {
		return nil, err
	}
	p := &permuted{catalogue: plans, marked: k, factors: factor(markers.factors)}
	p.unmarked = make([]automaton.Letter, len(k.markerOf))
	for i, terminal := range k.alphabet {
		if k.markerOf[i+1] == 0 {
			p.alphabet = append(p.alphabet, terminal)
			p.unmarked[i+1] = automaton.Letter(len(p.alphabet))
		}
	}
	p.labels.ID(label{kind: rootLabel})
	for kind := range plainStates {
		p.states.ID(state{kind: kind})
	}
	return p, nil
}

// permuted is the automaton of the paper's key lemma, for all orders at once. The
// root has one child, which picks the order. That one's child stands for the root
// of the marked automaton.
type permuted struct {
	*catalogue
	marked   *marked
	factors  factor
	alphabet []string
	unmarked []automaton.Letter // for each letter of marked, that of alphabet, or none for a marker
	states   table.Flat[automaton.State, state]
	labels   table.Flat[automaton.Label, label]
}

type state struct {
	kind   stateKind
	factor factor
	inner  automaton.State // of the marked automaton
	pushed automaton.Label // what the marked automaton pushes, in arriveByPush
}

type stateKind int32

// Each kind below plainStates is one state, and has that number.
const (
	starting    stateKind = iota
	building              // on a new vertex, or back from a child
	buildChild            // push the child that the label points to
	built                 // go down
	verifying             // on a vertex to check, or back from a child
	verifyChild           // go up to the child that the label points to
	accepting
	plainStates

	seeking      // follow the compass to the factor's special vertex
	resuming     // step down from it
	simulating   // act as the marked automaton
	arriveByPush // it has pushed this vertex
	arriveByUp   // it has come up to this vertex
	returning    // the factor is done: go down to pick the next
)

func (s state) Hash() uint64 {
	return table.Mix(table.Mix(0, table.Pack(s.kind, s.factor)), table.Pack(s.inner, s.pushed))
}

type label struct {
	kind labelKind
	open uint8 // the factor that came last; 0 if none has
	// index is a request, a plan, or for orderLabel the number of factors.
	index int32
	// count is the child being built or verified, or else the simulated visits.
	count int32
	came  factorSet
	inner automaton.Label // the marked automaton's label
}

type labelKind uint8

const (
	rootLabel     labelKind = iota
	orderLabel              // the vertex that picks the order
	requestLabel            // just pushed
	specialLabel            // a special vertex
	buildLabel              // its children are being pushed
	simulateLabel           // ready for the factors
	verifyLabel             // its children are being checked
)

func (l label) Hash() uint64 {
	return table.Mix(table.Mix(uint64(l.kind)<<40|uint64(l.open)<<32|uint64(l.came), table.Pack(l.index, l.count)), uint64(l.inner))
}

func (k stateKind) state() automaton.State { return automaton.State(k) }

func (p *permuted) planOf(l label) *plan { return p.plans.At(l.index) }

func (p *permuted) set(l label, to automaton.State) automaton.Move {
	return automaton.Move{Op: automaton.Set, Label: p.labels.ID(l), To: to}
}

func up(child int32, to automaton.State) automaton.Move {
	return automaton.Move{Op: automaton.Up, Child: child, To: to}
}

func down(to automaton.State) automaton.Move { return automaton.Move{Op: automaton.Down, To: to} }

// Restriction counts, for a vertex of the marked automaton, its own k visits, one
// each to build and to verify, and one to seek each factor but the first.
func (p *permuted) Restriction() int { return p.marked.Restriction() + int(p.factors) + 1 }

func (p *permuted) Alphabet() []string           { return p.alphabet }
func (p *permuted) Start() automaton.State       { return starting.state() }
func (p *permuted) Final(s automaton.State) bool { return s == accepting.state() }

func (p *permuted) Moves(dst []automaton.Move, from automaton.State, on automaton.Label) []automaton.Move {
	s, l := p.states.Key(from), p.labels.Key(on)
	switch {
	case l.kind == rootLabel || l.kind == orderLabel:
		return p.order(dst, from, s, l)
	case s.kind == building || s.kind == buildChild || s.kind == built:
		return p.build(dst, s.kind, l)
	case s.kind == verifying || s.kind == verifyChild:
		return p.verify(dst, s.kind, l)
	case l.kind == specialLabel:
		return p.simulateSpecial(dst, from, s, l)
	case l.kind == simulateLabel:
		return p.simulate(dst, from, s, l)
	}
	return dst
}
