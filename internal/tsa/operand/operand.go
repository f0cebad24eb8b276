// Package operand guards the algorithms against an automaton that breaks the
// contract of its interface, as one written by an embedder may.
package operand

import (
	"errors"
	"fmt"

	"mcfc/automaton"
	"mcfc/internal/text"
)

// An Operand is an automaton that is checked as it is used. A lazy stage embeds
// its Operand, and so hands any fault on to whoever uses the stage.
type Operand struct {
	automaton.Automaton
	letters automaton.Letter
	moves   []automaton.Move
	fault   error
}

// New checks what can be checked without asking for moves.
func New(m automaton.Automaton) Operand {
	if m == nil {
		empty, err := automaton.NewTable(1, "start", nil, nil)
		return Operand{Automaton: empty, fault: errors.Join(err, errors.New("the automaton is nil"))}
	}
	o := Operand{Automaton: m, letters: automaton.Letter(len(m.Alphabet()))}
	if m.Restriction() < 1 {
		o.fault = errors.New("an automaton needs a restriction of at least 1")
	}
	seen := make(map[string]bool, o.letters)
	for _, terminal := range m.Alphabet() {
		if seen[terminal] || text.CheckTerminal(terminal) != nil || terminal != text.Normal(terminal) {
			o.fault = fmt.Errorf("the terminal %q is empty, repeated in the alphabet, or not in NFC", terminal)
		}
		seen[terminal] = true
	}
	return o
}

// Trusted is New for an automaton that mcfc has made, whose alphabet needs no check.
func Trusted(m automaton.Automaton) Operand {
	return Operand{Automaton: m, letters: automaton.Letter(len(m.Alphabet()))}
}

// Checked returns the moves from a state on a label, which are good until its
// next call. After a fault it returns none.
func (o *Operand) Checked(from automaton.State, on automaton.Label) []automaton.Move {
	if o.fault != nil {
		return nil
	}
	o.moves = o.Moves(o.moves[:0], from, on)
	for i := range o.moves {
		if fault := o.faultOf(&o.moves[i]); fault != "" {
			o.fault = fmt.Errorf("a move from state %s %s", o.DescribeState(from).Name, fault)
			return nil
		}
	}
	return o.moves
}

func (o *Operand) faultOf(move *automaton.Move) string {
	switch op := move.Op; {
	case move.Letter < automaton.Epsilon || move.Letter > o.letters:
		return "reads a letter that is not in the alphabet"
	case op > automaton.Down:
		return "has no valid instruction"
	case (op == automaton.Set || op == automaton.Push) && move.Label == automaton.Root:
		return "gives a vertex the root's label"
	case (op == automaton.Push || op == automaton.Up) && (move.Child < 1 || move.Child > 1<<30):
		return "goes to a child whose number is out of range"
	}
	return ""
}

// Refuse records a fault in what a stage was given besides the automaton.
func (o *Operand) Refuse(fault error) { o.fault = fault }

// Fault returns the first fault seen in the automaton, or in one that it wraps.
func (o *Operand) Fault() error {
	if inner, ok := o.Automaton.(interface{ Fault() error }); ok && o.fault == nil {
		return inner.Fault()
	}
	return o.fault
}

// Letters maps each terminal of an alphabet to its letter.
func Letters(alphabet []string) map[string]automaton.Letter {
	letters := make(map[string]automaton.Letter, len(alphabet))
	for i, terminal := range alphabet {
		letters[terminal] = automaton.Letter(i + 1)
	}
	return letters
}

// Renamed adds to a label's name, and keeps what its nonterminals are called.
func Renamed(info automaton.LabelInfo, prefix, suffix string) automaton.LabelInfo {
	if info.Source == "" {
		info.Source = info.Name
	}
	info.Name = prefix + info.Name + suffix
	return info
}
