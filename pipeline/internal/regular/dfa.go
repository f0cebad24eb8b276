package regular

import (
	"cmp"
	"iter"
	"slices"

	"mcfc/internal/construct/rewrite"
	"mcfc/internal/container/graph"
	"mcfc/internal/container/refine"
	"mcfc/internal/container/table"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
)

// A class is a set of terminals that an expression does not tell apart.
type class = int32

// A DFA is a minimal deterministic automaton. It starts in state 0, and has no
// state that cannot reach a final one, unless its language is empty.
type DFA struct {
	classOf map[string]class
	members [][]string // of each class
	moves   [][]move   // of each state, by class
	final   []bool
}

type move struct {
	on class
	to int32
}

// Next returns the state after a terminal, or false if there is none.
func (d *DFA) Next(state int, terminal string) (int, bool) {
	c, known := d.classOf[terminal]
	i, found := slices.BinarySearchFunc(d.moves[state], c, func(m move, c class) int { return cmp.Compare(m.on, c) })
	if !known || !found {
		return 0, false
	}
	return int(d.moves[state][i].to), true
}

// Transducer returns the one that writes the words of the DFA as it reads them.
func (d *DFA) Transducer(m *work.Meter) *rewrite.Transducer {
	t := &rewrite.Transducer{States: d.States()}
	for from := range rewrite.State(t.States) {
		for _, move := range d.moves[from] {
			if !m.Spend(charge.Arc * len(d.members[move.on])) {
				return t
			}
			for _, terminal := range d.members[move.on] {
				t.Arcs = append(t.Arcs, rewrite.Arc{From: from, To: rewrite.State(move.to), Reads: terminal, Writes: terminal})
			}
		}
		if d.final[from] {
			t.Finals = append(t.Finals, rewrite.Final{State: from})
		}
	}
	return t
}

// Final reports whether a state accepts.
func (d *DFA) Final(state int) bool { return d.final[state] }

// States returns the number of states.
func (d *DFA) States() int { return len(d.moves) }

// Compile returns the minimal DFA of an expression over an alphabet, by the subset construction.
//
// Invariant: the state after a word holds the places in the expression that can come next. For
// `a* b`, the start holds a and b. After a it is the same state, and after b it holds only the end.
func Compile(m *work.Meter, e *Expression, alphabet []string) (*DFA, error) {
	n := newNFA(e, alphabet)
	d := &DFA{classOf: n.classOf, members: n.members}
	var (
		subsets, targets table.Tuples[int32, int32]
		subsetOf         []int32 // for each set of targets, its closure
	)
	subsets.ID(n.closure(m, []int32{n.start}))
	for state := int32(0); int(state) < subsets.Len() && m.Err() == nil; state++ {
		var moves []move
		for c, to := range n.steps(m, subsets.Key(state)) {
			id, isNew := targets.ID(to)
			if isNew {
				closure := n.closure(m, slices.Clone(to))
				subset, _ := subsets.ID(closure)
				subsetOf = append(subsetOf, subset)
				m.Spend(2 * len(closure))
			}
			moves = append(moves, move{c, subsetOf[id]})
		}
		d.moves = append(d.moves, moves)
		d.final = append(d.final, slices.Contains(subsets.Key(state), accepting))
		m.Spend(charge.DFAMove * (1 + len(moves)))
	}
	if m.Err() == nil {
		d.minimise(m)
	}
	return d, m.Err()
}

// Complement returns the minimal DFA for the other words over the alphabet.
func (d *DFA) Complement(m *work.Meter) *DFA {
	sink := int32(d.States())
	c := &DFA{classOf: d.classOf, members: d.members}
	for state := int32(0); state <= sink && m.Spend(4*len(d.members)); state++ {
		moves := make([]move, len(d.members))
		for on := range moves {
			moves[on] = move{class(on), sink}
		}
		if state < sink {
			for _, own := range d.moves[state] {
				moves[own.on] = own
			}
		}
		c.moves = append(c.moves, moves)
		c.final = append(c.final, state == sink || !d.final[state])
	}
	if m.Err() == nil {
		c.minimise(m)
	}
	return c
}

// dropDeadMoves removes those after which no final state can be reached. It returns the states
// that had a move to each state.
func (d *DFA) dropDeadMoves() table.Groups[int32, int32] {
	sources := table.Group(d.States(), func(yield func(int32, int32) bool) {
		for from, moves := range d.moves {
			for _, m := range moves {
				if !yield(m.to, int32(from)) {
					return
				}
			}
		}
	})
	finals := slices.DeleteFunc(graph.All[int32](d.States()), func(state int32) bool { return !d.final[state] })
	living, _ := graph.Postorder(d.States(), finals, func(dst []int32, state int32) []int32 {
		return append(dst, sources.Of(state)...)
	})
	lives := make([]bool, d.States())
	for _, state := range living {
		lives[state] = true
	}
	for state, moves := range d.moves {
		d.moves[state] = slices.DeleteFunc(moves, func(m move) bool { return !lives[m.to] })
	}
	return sources
}

// minimise merges equivalent states, and keeps those that the start leads to.
func (d *DFA) minimise(m *work.Meter) {
	sources := d.dropDeadMoves()
	r := refine.Partition[int32]{Class: make([]int32, d.States())}
	for state, final := range d.final {
		if final != d.final[0] {
			r.Class[state] = 1
		}
	}
	r.Dependents = func(state int32) iter.Seq[int32] { return slices.Values(sources.Of(state)) }
	r.Signature = func(dst []int32, state int32) []int32 {
		for _, m := range d.moves[state] {
			dst = append(dst, m.on, r.Class[m.to])
		}
		return dst
	}
	r.Run(m)

	kept := []int32{0}
	number := map[int32]int32{r.Class[0]: 0}
	all, final := d.moves, d.final
	d.moves = nil
	d.final = nil
	for i := 0; i < len(kept); i++ {
		moves := all[kept[i]]
		for j, m := range moves {
			if _, seen := number[r.Class[m.to]]; !seen {
				number[r.Class[m.to]] = int32(len(kept))
				kept = append(kept, m.to)
			}
			moves[j].to = number[r.Class[m.to]]
		}
		d.moves = append(d.moves, moves)
		d.final = append(d.final, final[kept[i]])
	}
}
