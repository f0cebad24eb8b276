package regular

import (
	"cmp"
	"iter"
	"slices"

	"mcfc/internal/container/table"
	"mcfc/internal/work"
)

// An nfa is Thompson's automaton for an expression.
type nfa struct {
	states  []nfaState
	start   int32
	classOf map[string]class
	members [][]string // of each class

	sets   table.Interner[int32, *Expression]
	listed map[*Expression][]class // for each set, sorted
	seenIn []int                   // for each state, the last closure that had it
	round  int
}

// accepting is the final state.
const accepting int32 = 0

// An nfaState reads a terminal of a set and goes to next[0], or else has no set
// and goes to any of next without reading.
type nfaState struct {
	set  *Expression
	next []int32
}

func newNFA(e *Expression, alphabet []string) *nfa {
	n := &nfa{states: make([]nfaState, 1), classOf: map[string]class{}, listed: map[*Expression][]class{}}
	n.start = n.build(e, accepting)
	n.seenIn = make([]int, len(n.states))
	listedIn := map[string][]int32{}
	for id, set := range n.sets.Keys() {
		for _, terminal := range set.Terminals {
			listedIn[terminal] = append(listedIn[terminal], int32(id))
		}
	}
	var classes table.Tuples[class, int32]
	for _, terminal := range alphabet {
		c, isNew := classes.ID(slices.Compact(listedIn[terminal]))
		if isNew {
			n.members = append(n.members, nil)
			for _, set := range classes.Key(c) {
				n.listed[n.sets.Key(set)] = append(n.listed[n.sets.Key(set)], c)
			}
		}
		n.classOf[terminal] = c
		n.members[c] = append(n.members[c], terminal)
	}
	return n
}

func (n *nfa) add(set *Expression, next ...int32) int32 {
	n.states = append(n.states, nfaState{set, next})
	return int32(len(n.states) - 1)
}

// build returns a state from which a word of e leads to the state after.
func (n *nfa) build(e *Expression, after int32) int32 {
	switch e.Kind {
	case Set:
		n.sets.ID(e)
		return n.add(e, after)
	case Sequence:
		for _, part := range slices.Backward(e.Parts) {
			after = n.build(part, after)
		}
		return after
	case Choice:
		if len(e.Parts) == 1 {
			return n.build(e.Parts[0], after)
		}
		starts := make([]int32, len(e.Parts))
		for i, part := range e.Parts {
			starts[i] = n.build(part, after)
		}
		return n.add(nil, starts...)
	default:
		return n.buildRepeat(e, after)
	}
}

func (n *nfa) buildRepeat(e *Expression, after int32) int32 {
	start, required := after, e.Min
	if e.Max == Unbounded {
		loop := n.add(nil)
		body := n.build(e.Parts[0], loop)
		n.states[loop].next = []int32{body, after}
		start = loop
		if required > 0 {
			start, required = body, required-1
		}
	}
	for range e.Max - e.Min {
		start = n.add(nil, n.build(e.Parts[0], start), after)
	}
	for range required {
		start = n.build(e.Parts[0], start)
	}
	return start
}

// steps yields each class that some states read, in order, and where it leads from them.
func (n *nfa) steps(m *work.Meter, from []int32) iter.Seq2[class, []int32] {
	var all []move
	for _, state := range from {
		s := n.states[state]
		before := len(all)
		switch {
		case s.set == nil:
		case s.set.Negated:
			for c := range class(len(n.members)) {
				if _, listed := slices.BinarySearch(n.listed[s.set], c); !listed {
					all = append(all, move{c, s.next[0]})
				}
			}
		default:
			for _, c := range n.listed[s.set] {
				all = append(all, move{c, s.next[0]})
			}
		}
		if !m.Spend(1 + 4*(len(all)-before)) {
			break
		}
	}
	slices.SortFunc(all, func(a, b move) int { return cmp.Or(cmp.Compare(a.on, b.on), cmp.Compare(a.to, b.to)) })
	return func(yield func(class, []int32) bool) {
		var to []int32
		for i, next := range all {
			to = append(to, next.to)
			if i+1 < len(all) && all[i+1].on == next.on {
				continue
			}
			if m.Err() != nil || !yield(next.on, slices.Compact(to)) {
				return
			}
			to = to[:0]
		}
	}
}

// closure returns the states that read or accept, and that pending lead to
// without reading. They are sorted.
func (n *nfa) closure(m *work.Meter, pending []int32) (reached []int32) {
	n.round++
	for i := 0; i < len(pending); i++ {
		state := pending[i]
		if n.seenIn[state] == n.round {
			continue
		}
		n.seenIn[state] = n.round
		if state == accepting || n.states[state].set != nil {
			reached = append(reached, state)
		} else {
			pending = append(pending, n.states[state].next...)
		}
	}
	m.Spend(len(pending))
	slices.Sort(reached)
	return reached
}
