// Package automaton has the k-restricted tree stack automaton (TSA): the lazy
// interface that every closure stage wraps, explicit tables of transitions with
// their text form, runs, and drawings.
//
// A TSA walks a tree of labelled vertices that it builds as it goes. It starts
// on the root, the only vertex. A transition may read a letter, may test the
// label under the pointer, and does one Op. In the text form:
//
//	restriction 2
//	start q0
//	final q9
//	q0 "a" @    push 1 star -> q1   # from, input, test, action -> to
//	q2 ""  _    down        -> q2   # "" reads nothing; _ is any label; @ is the root
//	q5 "c" star up 1        -> q5
package automaton

import (
	"strconv"

	"mcfc/internal/diag"
)

// A State is a control state. Each automaton numbers its own.
type State int32

// A Label is the label of a vertex. Each automaton numbers its own, but for Root.
type Label int32

// Root is the label of the root, written @. No other vertex has it.
const Root Label = 0

// A Letter is Epsilon, or else the terminal Alphabet()[letter-1].
type Letter int32

// Epsilon is the letter of a move that reads nothing.
const Epsilon Letter = 0

// An Op is one of the five instructions.
type Op uint8

// The instructions. A move whose instruction is impossible cannot be taken.
const (
	ID   Op = iota // stay
	Set            // relabel the vertex; impossible on the root
	Push           // make a child and move to it; impossible if it exists
	Up             // move to a child; impossible unless it exists
	Down           // move to the parent; impossible on the root
)

// String returns the instruction's name in the text form.
func (op Op) String() string {
	if op > Down {
		return "op" + strconv.Itoa(int(op))
	}
	return [...]string{"id", "set", "push", "up", "down"}[op]
}

// A Move is a transition, less the state and label that it leaves from.
type Move struct {
	Letter Letter
	Op     Op
	// AnyLabel says that the state has this move whatever the label: the test
	// is "true". It shortens printed transitions, and is never required.
	AnyLabel bool
	Child    int32 // of Push and Up, from 1 to MaxChild
	Label    Label // of Set and Push
	To       State
}

// Limits on an automaton that is read from text.
const (
	MaxChild       = 1 << 20
	MaxRestriction = 1 << 10
)

// An Automaton is a k-restricted TSA, whose states and labels may be made as
// they are asked for. Its language is that of the runs which end in a final
// state on the root, and enter no vertex from below more than Restriction times.
//
// Only finitely many states and labels may be reachable. An automaton need not
// be safe for concurrent use, and those that the stages return are not.
type Automaton interface {
	// Restriction returns k, which is at least 1.
	Restriction() int
	// Alphabet returns the terminals: distinct, not empty, and in NFC. The
	// caller must not change them.
	Alphabet() []string
	Start() State
	Final(State) bool
	// Moves appends to dst the moves from a state on a vertex with a label,
	// each time the same and in the same order.
	Moves(dst []Move, from State, on Label) []Move
	DescribeState(State) StateInfo
	DescribeLabel(Label) LabelInfo
}

// StateInfo describes a state to a reader.
type StateInfo struct {
	Name  string
	Short string // for a listing with short names; Name if empty
	Phase string // a heading for the steps of a run that leave it; may be empty
	// Factor is the one that is being simulated, from 1, in an automaton of the permutation closure.
	Factor int
	// Why has for each Op a clause on why such a step leaves the state. It may be empty.
	Why [Down + 1]string
}

// LabelInfo describes a label to a reader.
type LabelInfo struct {
	Name    string
	Short   string // for a listing with short names; Name if empty
	Legend  string // lines that explain how such short names are made; may be empty
	Source  string // what to call the nonterminals for vertices pushed with it; Name if empty
	Special bool   // it marks a special vertex, where a factor starts or ends
	Marker  int    // the number of a special vertex: factor Marker starts there, and the one before ends
	Plan    *Plan  // what the permutation closure has guessed of the vertex, or nil
}

// A Plan is the history and the compass of a vertex.
type Plan struct {
	Name    string // with which the short names of its labels start
	History []Era
	Compass []Bearing
}

// An Era is what one factor leaves on a vertex.
type Era struct {
	Factor int
	Label  string // of the original automaton
	Visits int    // from below, by this factor and those before it
}

// A Bearing says that some special vertices lie toward a child.
type Bearing struct {
	Child   int
	Markers []int
}

// An InputError is the error for bad input. It is the same type as grammar.InputError, and its fields are:
//
//	Diagnostics []grammar.Diagnostic // up to 20 errors, in order
//	Truncated   bool                 // there were more
//	Guessed     string               // the format that the text was taken for, if none was given
type InputError = diag.Error
