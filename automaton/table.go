package automaton

import (
	"slices"

	"mcfc/internal/container/table"
	"mcfc/internal/diag"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

// A Transition is a move with everything named, as a line of the text form has it.
type Transition struct {
	From  string
	Input string // a terminal, or "" to read nothing
	Test  Test
	Op    Op
	Child int    // of Push and Up
	Label string // of Set and Push
	To    string
}

// A Test says on which vertices a transition applies. The zero Test is "true".
type Test struct {
	Root  bool   // only on the root
	Label string // if not empty, only on vertices with this label
}

// A Table is an automaton whose transitions are all listed. As in the paper, it
// accepts in a final state wherever the pointer is: it then adds moves down to
// the root. A Table never changes, so goroutines may share it.
type Table struct {
	restriction int
	transitions []Transition
	finals      []string
	comments    comments

	states  table.Interner[State, string] // the start is first
	labels  table.Interner[Label, string]
	letters table.Interner[Letter, string]
	final   map[State]bool
	moves   map[site][]Move
}

// A site is a state and a test: a label, or anyLabel.
type site struct {
	state State
	label Label
}

const anyLabel Label = -1

// NewTable checks transitions and makes an automaton of them. In an *InputError,
// the line is the transition's number, from 1.
func NewTable(restriction int, start string, finals []string, transitions []Transition) (*Table, error) {
	b := newTableBuilder(work.Unlimited(), &diag.File{Name: "transitions", Numbered: true})
	const header = -1
	b.setRestriction(restriction, header)
	b.setStart(start, header)
	for _, name := range finals {
		b.addFinal(name, header)
	}
	for i, t := range transitions {
		b.add(t, i)
	}
	return b.finish()
}

func (t *Table) index(tr Transition) {
	from := site{t.states.ID(tr.From), anyLabel}
	if tr.Test != (Test{}) {
		from.label = t.labels.ID(tr.Test.Label)
	}
	t.moves[from] = append(t.moves[from], Move{
		Letter:   t.letters.ID(tr.Input),
		Op:       tr.Op,
		AnyLabel: from.label == anyLabel,
		Child:    int32(tr.Child),
		Label:    t.labels.ID(tr.Label),
		To:       t.states.ID(tr.To),
	})
}

// Transitions returns a copy of the transitions.
func (t *Table) Transitions() []Transition { return slices.Clone(t.transitions) }

// Finals returns the names of the final states.
func (t *Table) Finals() []string { return slices.Clone(t.finals) }

// Restriction implements Automaton.
func (t *Table) Restriction() int { return t.restriction }

// Alphabet implements Automaton.
func (t *Table) Alphabet() []string { return t.letters.Keys()[1:] }

// Start implements Automaton.
func (t *Table) Start() State { return 0 }

// leaving is the state in which an accepting run goes down to the root.
func (t *Table) leaving() State { return State(t.states.Len()) }

// Final implements Automaton.
func (t *Table) Final(s State) bool { return t.final[s] || s == t.leaving() }

// Moves implements Automaton.
func (t *Table) Moves(dst []Move, from State, on Label) []Move {
	dst = append(dst, t.moves[site{from, on}]...)
	dst = append(dst, t.moves[site{from, anyLabel}]...)
	if on != Root && t.Final(from) {
		dst = append(dst, Move{Op: Down, AnyLabel: true, To: t.leaving()})
	}
	return dst
}

// DescribeState implements Automaton.
func (t *Table) DescribeState(s State) StateInfo {
	if s == t.leaving() {
		return StateInfo{Name: text.Fresh("to-root", func(name string) bool {
			_, taken := t.states.Find(name)
			return taken
		})}
	}
	return StateInfo{Name: t.states.Key(s)}
}

// DescribeLabel implements Automaton.
func (t *Table) DescribeLabel(l Label) LabelInfo {
	if l == Root {
		return LabelInfo{Name: "@"}
	}
	return LabelInfo{Name: t.labels.Key(l)}
}
