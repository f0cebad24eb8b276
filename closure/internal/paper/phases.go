package paper

import (
	"mcfc/automaton"
	"mcfc/internal/container/table"
)

// phases has the moves of the automaton of the paper's Lemma 3.6, for all orders at once.
// The root has one child, the order vertex, which picks the order. That one's child stands for
// the root of the marked automaton.
//
// The comments name the paper's transitions by its own headings: Phase One has the types 1 to 5,
// and Subroutine A[i] has a step to locate a special vertex (1), one to read its marker (2), one
// to read the factor (2, cases 1 to 5) and one to end it (3).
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
	letter   automaton.Letter
	op       automaton.Op
	anyLabel bool
	child    int32
	label    label
	to       state
}

// A moveList collects moves. It writes each in its place. To copy them instead would nearly
// double the time for a grammar in which few rules share a shape.
type moveList []move

// add appends a move, and returns it for the caller to complete.
func (ms *moveList) add(op automaton.Op, to state) *move {
	*ms = append(*ms, move{})
	m := &(*ms)[len(*ms)-1]
	m.op = op
	m.to = to
	return m
}

func (ms *moveList) set(l label, to state) *move {
	m := ms.add(automaton.Set, to)
	m.label = l
	return m
}

func (ms *moveList) push(child int32, l label, to state) {
	m := ms.add(automaton.Push, to)
	m.child = child
	m.label = l
}

func (ms *moveList) up(child int32, to state) *move {
	m := ms.add(automaton.Up, to)
	m.child = child
	return m
}

func (ms *moveList) down(to state) *move { return ms.add(automaton.Down, to) }

// A state is one of the permuted automaton.
type state struct {
	kind   stateKind
	factor factor          // the one that is being simulated; 0 in phases 1 and 3
	inner  automaton.State // of the marked automaton
	pushed automaton.Label // what the marked automaton pushes, in arriveByPush
}

// A stateKind says what the automaton is doing.
type stateKind int32

// The kinds of state, with the paper's names for those of phase 2.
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
	seeking      // ℵ_i: follow the compass to the factor's special vertex
	resuming     // ⟦i, q, q′, c⟧_2: step down from it
	simulating   // (q, i, 1) and (q, i, 2): act as the marked automaton
	arriveByPush // (q, i, 6): it has pushed this vertex
	arriveByUp   // (q, i, 4): it has come up to this vertex
	returning    // ⟦i+1, p, p′, g⟧_4 and ℶ_i: the factor is done, so go down to pick the next
)

// state returns the one state of a kind from phase 1 or 3.
func (k stateKind) state() state { return state{kind: k} }

// in returns the state of a kind from phase 2, in a factor.
func (k stateKind) in(f factor) state { return state{kind: k, factor: f} }

// at returns such a state that also holds a state of the marked automaton.
func (k stateKind) at(f factor, inner automaton.State) state {
	return state{kind: k, factor: f, inner: inner}
}

// arrival returns the state in which a factor comes to a vertex that the marked automaton pushes.
func arrival(f factor, inner automaton.State, pushed automaton.Label) state {
	return state{kind: arriveByPush, factor: f, inner: inner, pushed: pushed}
}

// Hash implements table.Hasher.
func (s state) Hash() uint64 {
	return table.Mix(table.Mix(0, table.Pack(s.kind, s.factor)), table.Pack(s.inner, s.pushed))
}

// A label is one of the permuted automaton. The paper's labels are triples of a history, a
// compass and a label of the marked automaton. Here the plan has the compass and the history's
// second row, and open and came stand for its first row.
type label struct {
	kind labelKind
	// index is a request, a plan, or for orderLabel the number of factors.
	index int32
	// count is the child being built or verified, or else the simulated visits.
	count int32
	trace
}

// A trace is what phase 2 leaves in a label. It is a type of its own because Go keeps a struct
// in registers only if it has at most four fields.
type trace struct {
	open  uint8           // the factor that came last; 0 if none has
	came  factorSet       // all that have come
	inner automaton.Label // the marked automaton's label
}

// A labelKind says what a vertex is, and how far the phases have come on it.
type labelKind uint8

// The kinds of label.
const (
	rootLabel     labelKind = iota
	orderLabel              // the vertex that picks the order
	requestLabel            // just pushed
	specialLabel            // a special vertex
	buildLabel              // its children are being pushed
	simulateLabel           // ready for the factors
	verifyLabel             // its children are being checked
)

// Hash implements table.Hasher.
func (l label) Hash() uint64 {
	hash := table.Mix(table.Pack(int32(l.kind), l.inner), table.Pack(l.index, l.count))
	return table.Mix(hash, table.Pack(int32(l.open), l.came))
}

func (p *phases) planOf(l label) *plan { return &p.plans[l.index] }
