package closure

import (
	"mcfc/automaton"
	"mcfc/closure/internal/paper"
	"mcfc/internal/operand"
	"mcfc/internal/ports"
)

// A marking is the first half of the paper's Lemma 3.1. An inverse homomorphism puts the
// markers anywhere in the words, and an intersection keeps those that are in the right order.
//
// Neither stage changes a label, so they pass the operand's ports on by their states alone.
type marking struct {
	*product
	anywhere *preimage
	markers  paper.Markers
}

func newMarking(m automaton.Automaton, markers paper.Markers) *marking {
	anywhere := inverse(m, markers.Insertion())
	return &marking{intersect(operand.Trusted(anywhere), markers), anywhere, markers}
}

// DescribeState leaves out the state of the DFA, which only counts the markers.
func (k *marking) DescribeState(s automaton.State) automaton.StateInfo {
	return k.anywhere.DescribeState(k.states.Key(s).First)
}

func (k *marking) Lift(s automaton.State, factor int) automaton.State {
	return k.states.ID(productState{First: k.anywhere.state(s, paid), Second: int32(k.markers.Inside(factor))})
}

func (k *marking) Lower(s automaton.State) automaton.State {
	return k.anywhere.states.Key(k.states.Key(s).First).First
}

func (k *marking) Over(fork ports.Automaton) paper.Marking {
	anywhere := &preimage{Operand: operand.Trusted(fork), images: k.anywhere.images}
	inOrder := intersect(operand.Trusted(anywhere), k.markers)
	return &marking{inOrder, anywhere, k.markers}
}
