package paper

import (
	"mcfc/automaton"
	"mcfc/internal/mcfg"
	"mcfc/internal/tsa/operand"
	"mcfc/internal/tsa/walker"
)

// markedPorts are the ports of a marked automaton. Such a port also says in which factor a
// visit starts and ends.
type markedPorts struct {
	*walker.Automaton
	marking Marking
	slots   mcfg.Slots
	longest []int // for each slot, the most letters that its visit reads, up to N

	known [][]visit // for each factor and component, a visit that stays in that factor
}

// A visit is a stay of the marked automaton in the subtree of a vertex, from an entry from
// below to the next step down. Special vertices are visited too, and have no component.
type visit struct {
	component   int32
	entry, exit automaton.State
	reach
}

// A reach has the factors of a visit's entry and exit. The visit reads the markers between them.
// It is a type of its own so that a visit, like a label, has at most four fields.
type reach struct {
	from, to factor
}

func (v visit) markers() int32 { return int32(v.to - v.from) }

// visit returns the visit for a component that starts and ends in the given factors.
func (k *marked) visit(component int32, from, to factor) visit {
	v := k.quietVisit(component, from)
	v.exit = k.quietVisit(component, to).exit
	v.to = to
	return v
}

// specialVisit returns the one visit to the special vertex with a label.
func (k *marked) specialVisit(pushed automaton.Label) visit {
	marker, resume := k.special(pushed)
	return visit{
		entry: k.states.ID(markedState{mode: onSpecial, factor: marker - 1}),
		exit:  resume,
		reach: reach{marker - 1, marker},
	}
}

// quietVisit returns the visit for a component that reads no marker.
func (k *marked) quietVisit(component int32, f factor) visit {
	p := k.ports
	if p.known == nil {
		p.known = make([][]visit, k.factors+1)
	}
	for next := len(p.known[f]); next <= int(component); next++ {
		entry, exit := p.Port(next)
		p.known[f] = append(p.known[f], visit{int32(next), k.lift(entry, f), k.lift(exit, f), reach{f, f}})
	}
	return p.known[f][component]
}

func (k *marked) lift(s automaton.State, f factor) automaton.State {
	return k.states.ID(markedState{inFactor, f, k.ports.marking.Lift(s, int(f))})
}

// componentAt returns the component of the visit that starts in a state.
func (k *marked) componentAt(entry automaton.State) int32 {
	return int32(k.ports.Component(k.ports.marking.Lower(k.states.Key(entry).inner)))
}

// pushed returns the label that the vertices for a nonterminal are pushed with.
func (k *marked) pushed(a mcfg.Nonterminal) automaton.Label {
	return k.labels.ID(markedLabel{Second: int32(k.ports.Pushed(a))})
}

// nonterminal is the inverse of pushed.
func (k *marked) nonterminal(pushed automaton.Label) mcfg.Nonterminal {
	return k.ports.Nonterminal(automaton.Label(k.labels.Key(pushed).Second))
}

// room returns the most markers that a visit can read. Each stands before a letter.
func (p *markedPorts) room(a mcfg.Nonterminal, component int32) factor {
	return factor(p.longest[p.slots.At(a, int(component))])
}

// counts returns the numbers of factors that the marked words have.
func (k *marked) counts() (counts []factor) {
	g := k.ports.Grammar()
	for count := factor(1); count <= k.factors && len(g.Rules) > 0; count++ {
		if count-1 <= k.ports.room(g.Start, 0) && k.dfa.Final(k.dfa.Inside(int(count))) {
			counts = append(counts, count)
		}
	}
	return counts
}

// fork returns the same automaton for another goroutine.
func (k *marked) fork() *marked {
	source := k.ports.Fork()
	marking := k.ports.marking.Over(source)
	fork := &marked{Operand: operand.Trusted(marking), letters: k.letters}
	fork.ports = &markedPorts{Automaton: source, marking: marking, slots: k.ports.slots, longest: k.ports.longest}
	fork.forget()
	return fork
}

// forget drops all labels but the root's. States keep their numbers.
func (k *marked) forget() {
	k.ports.Forget()
	k.labels.Reset()
	k.labels.ID(markedLabel{Second: int32(automaton.Root)})
	k.sites.Reset()
	k.moves = k.moves[:0]
	k.memory.Reset()
}
