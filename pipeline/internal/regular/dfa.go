package regular

import (
	"iter"
	"slices"

	"mcfc/internal/refine"
	"mcfc/internal/table"
	"mcfc/internal/work"
)

// A class is a set of terminals that an expression does not tell apart.
type class = int32

// A DFA is a minimal deterministic automaton. It starts in state 0, and has no
// state that cannot reach a final one, unless its language is empty.
type DFA struct {
	classOf map[string]class
	next    [][]int32 // for each state and class; dead if there is no move
	final   []bool
}

const dead = -1

// Next returns the state after a terminal, or false if there is none.
func (d *DFA) Next(state int, terminal string) (int, bool) {
	c, ok := d.classOf[terminal]
	if !ok {
		return 0, false
	}
	return int(d.next[state][c]), d.next[state][c] != dead
}

// Final reports whether a state accepts.
func (d *DFA) Final(state int) bool { return d.final[state] }

// States returns the number of states.
func (d *DFA) States() int { return len(d.next) }

// Compile returns the minimal DFA of an expression over an alphabet.
func Compile(m *work.Meter, e *Expression, alphabet []string) (*DFA, error) {
	n := newNFA(e, alphabet)
	d := &DFA{classOf: n.classOf}
	var subsets table.Tuples[int32, int32]
	subsets.ID(nil) // the sink, so that the DFA is complete
	subsets.ID(n.closure(m, []int32{n.start}))
	for state := int32(0); int(state) < subsets.Len() && m.Err() == nil; state++ {
		row, subset := make([]int32, len(n.samples)), subsets.Key(state)
		for c := range row {
			next := n.closure(m, n.step(subset, class(c)))
			row[c], _ = subsets.ID(next)
			m.Spend(32 + len(subset) + 2*len(next))
		}
		d.next, d.final = append(d.next, row), append(d.final, slices.Contains(subset, accepting))
	}
	if m.Err() == nil {
		d.minimise(m)
	}
	return d, m.Err()
}

// minimise merges equivalent states, and drops the sink. Before it, the sink is
// state 0 and the start is state 1.
func (d *DFA) minimise(m *work.Meter) {
	const sink, start = 0, 1
	sources := table.Group(len(d.next), func(yield func(int32, int32) bool) {
		for from, row := range d.next {
			for _, to := range row {
				if !yield(to, int32(from)) {
					return
				}
			}
		}
	})
	r := refine.Partition[int32]{Class: make([]int32, len(d.next))}
	for state, final := range d.final {
		if final {
			r.Class[state] = 1
		}
	}
	r.Dependents = func(state int32) iter.Seq[int32] { return slices.Values(sources.Of(state)) }
	r.Signature = func(dst []int32, state int32) []int32 {
		for _, to := range d.next[state] {
			dst = append(dst, r.Class[to])
		}
		return dst
	}
	r.Run(m)
	kept, number := []int32{start}, map[int32]int32{r.Class[start]: 0}
	number[r.Class[sink]] = dead
	next, final := d.next, d.final
	d.next, d.final = nil, nil
	for i := 0; i < len(kept); i++ {
		row := next[kept[i]]
		for c, to := range row {
			if _, seen := number[r.Class[to]]; !seen {
				number[r.Class[to]], kept = int32(len(kept)), append(kept, to)
			}
			row[c] = number[r.Class[to]]
		}
		d.next, d.final = append(d.next, row), append(d.final, final[kept[i]])
	}
}
