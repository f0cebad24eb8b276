package operand

import (
	"mcfc/automaton"
	"mcfc/internal/work"
)

// The permutation closure of a grammar's automaton can do more than an automaton must. These
// interfaces let the packages that use automata see that.

// A Preparer has work to do before an analysis asks for all its moves.
type Preparer interface {
	Prepare(*work.Meter)
}

// A Narrower gives a small part of itself that accepts a word, or nil if it rejects the word.
type Narrower interface {
	Narrow(m *work.Meter, word []string) automaton.Automaton
}

// Prepare hands the call on, so that every stage that embeds its Operand is a Preparer.
func (o *Operand) Prepare(m *work.Meter) {
	if inner, ok := o.Automaton.(Preparer); ok {
		inner.Prepare(m)
	}
}
