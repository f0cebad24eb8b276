package paper

import (
	"mcfc/automaton"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/tsa/walker"
	"mcfc/internal/work"
)

// ports is the marked automaton of a grammar, with the ports of that grammar's automaton. Such
// a port also says in which factor a visit starts and ends.
type ports struct {
	*marked
	source *walker.Automaton
	rooms  [][]int32 // see roomsOf
	quiet  [][]visit // for each factor and component, a visit that stays in that factor
}

// A marker returns the marked automaton of an operand. It is the same for all its operands.
type marker func(automaton.Automaton) *marked

// newPorts marks the automaton of a grammar whose nonterminals have some rooms.
func newPorts(source *walker.Automaton, mark marker, rooms [][]int32) *ports {
	k := mark(source)
	return &ports{marked: k, source: source, rooms: rooms, quiet: make([][]visit, k.factors+1)}
}

// roomsOf returns the room of each component of each nonterminal. That is the most markers that
// its visit can read: each stands before a letter, and there are fewer than n.
func roomsOf(meter *work.Meter, g *mcfg.Grammar, n int) [][]int32 {
	slots := g.Slots()
	all := make([]int32, slots.Len())
	for slot, length := range analyse.Longest(meter, g, slots, n-1) {
		all[slot] = int32(length)
	}
	rooms := make([][]int32, len(g.Names))
	for a := range rooms {
		rooms[a] = all[slots[a]:slots[a+1]]
	}
	return rooms
}

// A visit is a stay of the marked automaton in the subtree of a vertex, from an entry from
// below to the next step down. Special vertices are visited too, and have no component.
type visit struct {
	component   int32
	entry, exit automaton.State
	reach
}

// A reach has the factors of a visit's entry and exit. It is a type of its own so that a visit,
// like a label, has at most four fields.
type reach struct {
	from, to factor
}

// markers returns the number of markers that are read during the visit.
func (v visit) markers() int32 { return int32(v.to - v.from) }

// visit returns the visit for a component that starts and ends in the given factors.
func (k *ports) visit(component int32, from, to factor) visit {
	v := k.quietVisit(component, from)
	v.exit = k.quietVisit(component, to).exit
	v.to = to
	return v
}

// quietVisit returns the visit for a component that reads no marker.
func (k *ports) quietVisit(component int32, f factor) visit {
	for next := len(k.quiet[f]); next <= int(component); next++ {
		entry, exit := k.source.Port(next)
		k.quiet[f] = append(k.quiet[f], visit{int32(next), k.lift(entry, f), k.lift(exit, f), reach{f, f}})
	}
	return k.quiet[f][component]
}

// specialVisit returns the one visit to the special vertex with a label.
func (k *ports) specialVisit(pushed automaton.Label) visit {
	marker, resume := k.special(pushed)
	return visit{entry: k.onSpecial(marker), exit: resume, reach: reach{marker - 1, marker}}
}

// rootVisits returns what is requested of the marked automaton's root, for a number of
// factors. Its one visit has no exit, as it ends when the automaton accepts.
func (k *ports) rootVisits(count factor) []visit {
	return []visit{{entry: k.Start(), exit: -1, reach: reach{to: count}}}
}

// componentAt returns the component of the visit that starts in a state.
func (k *ports) componentAt(entry automaton.State) int32 {
	return int32(k.source.Component(k.lower(entry)))
}

// pushed returns the label that the vertices for a nonterminal are pushed with.
func (k *ports) pushed(a mcfg.Nonterminal) automaton.Label { return k.liftLabel(k.source.Pushed(a)) }

// nonterminal is the inverse of pushed.
func (k *ports) nonterminal(pushed automaton.Label) mcfg.Nonterminal {
	return k.source.Nonterminal(k.lowerLabel(pushed))
}

// counts returns the numbers of factors that the marked words have.
func (k *ports) counts() (counts []factor) {
	room := k.rooms[k.source.Grammar().Start][0]
	for count := factor(1); count <= 1+factor(room); count++ {
		if k.allows(count) {
			counts = append(counts, count)
		}
	}
	return counts
}
