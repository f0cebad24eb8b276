package paper

import (
	"mcfc/automaton"
	"mcfc/internal/container/table"
)

// phases has the moves of the automaton of the paper's key lemma, for all orders at once.
// The root has one child, which picks the order. That one's child stands for the root of
// the marked automaton.
type phases struct {
	*catalogue
	marked *marked
}

// moves adds to dst the moves from a state on a label.
func (p *phases) moves(dst *moveList, s state, l label) {
	switch {
	case l.kind == rootLabel || l.kind == orderLabel:
		p.order(dst, s, l)
	case s.kind == building || s.kind == buildChild || s.kind == built:
		p.build(dst, s.kind, l)
	case s.kind == verifying || s.kind == verifyChild:
		p.verify(dst, s.kind, l)
	case l.kind == specialLabel:
		p.simulateSpecial(dst, s, l)
	case l.kind == simulateLabel:
		p.simulate(dst, s, l)
	}
}

// A move is an automaton.Move with its state and label written out, and not numbered.
type move struct {
	to       state
	label    label
	letter   automaton.Letter
	child    int32
	op       automaton.Op
	anyLabel bool
}

// A moveList collects moves. It writes each in its place, as copying them would take much of the time.
type moveList []move

// add appends a move, and returns it for the caller to complete.
func (ms *moveList) add(op automaton.Op, to state) *move {
	*ms = append(*ms, move{})
	m := &(*ms)[len(*ms)-1]
	m.op = op
	m.to = to
	return m
}

func (ms *moveList) set(l label, to state)    { ms.add(automaton.Set, to).label = l }
func (ms *moveList) up(child int32, to state) { ms.add(automaton.Up, to).child = child }
func (ms *moveList) down(to state)            { ms.add(automaton.Down, to) }

func (ms *moveList) push(child int32, l label, to state) {
	m := ms.add(automaton.Push, to)
	m.child = child
	m.label = l
}

type state struct {
	kind   stateKind
	factor factor          // the one that is being simulated; 0 in phases 1 and 3
	inner  automaton.State // of the marked automaton
	pushed automaton.Label // what the marked automaton pushes, in arriveByPush
}

type stateKind int32

const (
	// Phase 1.
	starting   stateKind = iota
	building             // on a new vertex, or back from a child
	buildChild           // push the child that the label points to
	built                // go down

	// Phase 3.
	verifying   // on a vertex to check, or back from a child
	verifyChild // go up to the child that the label points to
	accepting

	// Phase 2.
	seeking      // follow the compass to the factor's special vertex
	resuming     // step down from it
	simulating   // act as the marked automaton
	arriveByPush // it has pushed this vertex
	arriveByUp   // it has come up to this vertex
	returning    // the factor is done: go down to pick the next
)

// state returns the one state of a kind from phase 1 or 3.
func (k stateKind) state() state { return state{kind: k} }

// in returns the state of a kind from phase 2, in a factor.
func (k stateKind) in(f factor) state { return state{kind: k, factor: f} }

// at is in for the kinds that also hold a state of the marked automaton.
func (k stateKind) at(f factor, inner automaton.State) state {
	return state{kind: k, factor: f, inner: inner}
}

func (s state) Hash() uint64 {
	return table.Mix(table.Mix(0, table.Pack(s.kind, s.factor)), table.Pack(s.inner, s.pushed))
}

// A label has at most four fields, so that the compiler can keep it in registers.
type label struct {
	kind labelKind
	// index is a request, a plan, or for orderLabel the number of factors.
	index int32
	// count is the child being built or verified, or else the simulated visits.
	count int32
	trace
}

// A trace is what phase 2 leaves in a label.
type trace struct {
	open  uint8 // the factor that came last; 0 if none has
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
	return table.Mix(table.Mix(uint64(l.kind)<<40|uint64(l.open)<<32|uint64(l.came),
		table.Pack(l.index, l.count)), uint64(l.inner))
}

func (p *phases) planOf(l label) *plan { return p.plans.At(l.index) }
