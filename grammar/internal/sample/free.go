package sample

import (
	"math/rand/v2"
	"slices"

	"mcfc/internal/derive/forest"
	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
)

// A Choice holds the running sums of the weights of some options.
type Choice []wide.Float

// With adds an option.
func (c Choice) With(weight wide.Float) Choice { return append(c, c.Total().Plus(weight)) }

// Total returns the weight of all options.
func (c Choice) Total() wide.Float {
	if len(c) == 0 {
		return wide.Float{}
	}
	return c[len(c)-1]
}

// Draw returns the index of an option, in proportion to its weight. The total must not be 0.
func (c Choice) Draw(random *rand.Rand) int {
	if c[0] == c.Total() { // most choices have one option
		return 0
	}
	i, _ := slices.BinarySearchFunc(c, c.Total().Times(wide.Of(1-random.Float64())), wide.Float.Compare)
	return i
}

// Free draws derivations of any length. It serves where a Table would be too large.
type Free struct {
	*Table
	rules []Choice // of each nonterminal
}

// Free returns nil if the total of the grammar is 0, or diverges, or cannot be found within
// the limits of a meter.
func (t *Table) Free(m *work.Meter) *Free {
	all := forest.Of(t.grammar)
	start := forest.Node(t.grammar.Start)
	totals := all.Totals(m, forest.Weights{Rough: func(e forest.Edge) wide.Float {
		return t.weights[all.Rule(e)]
	}}, start)
	if m.Err() != nil || totals.Of(start).IsZero() {
		return nil
	}
	f := &Free{t, make([]Choice, all.Nodes())}
	for n := range forest.Node(all.Nodes()) {
		for e := range all.Edges(n) {
			f.rules[n] = f.rules[n].With(totals.Share(n, e))
		}
	}
	return f
}

// Draw returns a derivation, or nil if its length turns out not to be in a range.
func (f *Free) Draw(random *rand.Rand, shortest, longest int) (d mcfg.Derivation) {
	length := 0
	for stack := []mcfg.Nonterminal{f.grammar.Start}; len(stack) > 0; {
		head := stack[len(stack)-1]
		id := f.byHead.Of(head)[f.rules[head].Draw(random)]
		length += f.terminals[id]
		if length > longest || !f.meter.Spend(charge.SampleNode) {
			return nil
		}
		d = append(d, id)
		stack = stack[:len(stack)-1]
		for _, child := range slices.Backward(f.grammar.Rules[id].Body) {
			stack = append(stack, child)
		}
	}
	if length < shortest {
		return nil
	}
	return d
}
