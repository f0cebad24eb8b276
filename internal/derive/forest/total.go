package forest

import (
	"iter"
	"math/big"
	"slices"

	"mcfc/internal/container/graph"
	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
)

// The total of a node is its inside weight, or partition function. It is the sum of the weights of
// its derivations, and the least solution of
//
//	Z(n) = Σ over edges e of n   weight(e) · Π over children c of e   Z(c)
//
// Each part, or strongly connected component, is solved after those below it. Plain iteration from 0
// goes first. It ends when nothing changes, or when every node's gain has grown: the sums are
// convex, so the gains then grow for ever. If it does neither soon, newton.go takes over.
//
// With S -> S S @ 0.75 | "a" @ 0.25, iteration gives 0.25, 0.297, 0.316, … and ends at 1/3.

// Weights are those of the edges of a forest.
type Weights struct {
	Rough func(Edge) wide.Float
	// Precise gives the same to more bits, and how many are right. If it is nil, Rough is exact.
	Precise func(Edge) (value *big.Float, bits int)
	// Entropy, unless it is nil, gives that of an edge which stands for many derivations.
	Entropy func(Edge) float64
}

// RuleWeights weighs each edge by its rule in g. Values are those of g's rules.
func (f *Forest) RuleWeights(g *mcfg.Grammar, values []wide.Float) Weights {
	return Weights{
		Rough:   func(e Edge) wide.Float { return values[f.rules[e]] },
		Precise: func(e Edge) (*big.Float, int) { return PreciseWeight(mcfg.ExactWeight(g.Weight(f.rules[e]))) },
	}
}

// PreciseWeight converts a weight for Weights.Precise.
func PreciseWeight(weight *big.Rat) (value *big.Float, bits int) {
	return newBig().SetRat(weight), exactBits
}

// Totals has the total of each node that some roots lead to.
type Totals struct {
	forest  *Forest
	meter   *work.Meter
	weights Weights

	usable  []bool // of each edge: it starts a derivation whose weight is not 0
	parts   [][]Node
	partOf  []int32
	values  []wide.Float
	culprit []Node // for each node whose total diverges, one on the cycle at fault; else noNode
	refined map[Node]refined
}

const noNode Node = -1

// Totals solves a forest. If the meter fails, the result means nothing.
func (f *Forest) Totals(m *work.Meter, weights Weights, roots ...Node) *Totals {
	t := &Totals{
		forest:  f,
		meter:   m,
		weights: weights,
		partOf:  make([]int32, f.Nodes()),
		values:  make([]wide.Float, f.Nodes()),
		culprit: slices.Repeat([]Node{noNode}, f.Nodes()),
		refined: map[Node]refined{},
	}
	m.Spend(charge.ForestNode*f.Nodes() + f.Size() + len(f.children))
	t.usable = f.usable(func(e Edge) bool { return weights.Rough(e).IsZero() })
	t.parts = graph.Components(f.Nodes(), roots, f.appendChildrenOf(t.usable))
	for i, part := range t.parts {
		slices.Reverse(part) // children now tend to come first
		for _, n := range part {
			t.partOf[n] = int32(i)
		}
		if m.Err() == nil {
			t.solve(part)
		}
	}
	return t
}

// Of returns the total of a node, unless that diverges.
func (t *Totals) Of(n Node) wide.Float { return t.values[n] }

// Precisely returns the total of a node to many bits, and how many are right.
func (t *Totals) Precisely(n Node) (value *big.Float, bits int) {
	total := t.refine(n)
	return total.value, total.bits
}

// Diverges reports whether the total of a node is infinite, and gives a node on a cycle that makes it so.
func (t *Totals) Diverges(n Node) (Node, bool) { return t.culprit[n], t.culprit[n] != noNode }

// usableEdges yields those of a node.
func (t *Totals) usableEdges(n Node) iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for e := range t.forest.Edges(n) {
			if t.usable[e] && !yield(e) {
				return
			}
		}
	}
}

// through returns the sum over the derivations that start with an edge.
func (t *Totals) through(e Edge) wide.Float {
	product := t.weights.Rough(e)
	for _, child := range t.forest.Children(e) {
		product = product.Times(t.values[child])
	}
	return product
}

func (t *Totals) solve(part []Node) {
	cyclic := len(part) > 1
	for _, n := range part {
		for e := range t.usableEdges(n) {
			for _, child := range t.forest.Children(e) {
				cyclic = cyclic || child == n
				if t.culprit[child] != noNode {
					t.blame(part, t.culprit[child])
					return
				}
			}
		}
	}
	switch {
	case !cyclic:
		if _, sane := t.sweep(part); !sane {
			t.outOfRange()
		}
	case !t.iterate(part):
		t.refine(part[0])
	}
}

func (t *Totals) outOfRange() {
	t.meter.Exceed("the binary exponent of a total", wide.MaxExponent, "use weights nearer to 1")
}

func (t *Totals) blame(part []Node, culprit Node) {
	for _, n := range part {
		t.culprit[n] = culprit
		t.values[n] = wide.Float{}
	}
}

// sweep brings each node of a part up to date, in turn.
func (t *Totals) sweep(part []Node) (changed, sane bool) {
	edges := 0
	for _, n := range part {
		var sum wide.Float
		for e := range t.usableEdges(n) {
			sum = sum.Plus(t.through(e))
			edges++
		}
		if !sum.Sane() {
			return true, false
		}
		changed = changed || sum != t.values[n]
		t.values[n] = sum
	}
	t.meter.Spend(1 + edges/charge.ForestEdgesPerStep)
	return changed, true
}

// iterate reports whether plain iteration settles a cyclic part, one way or the other.
func (t *Totals) iterate(part []Node) (settled bool) {
	const mostRounds, roundsPerLook = 2000, 4
	growth := wide.Of(1.001)
	noise := wide.Of(1e-6)
	before := make([]wide.Float, len(part))
	gains := make([]wide.Float, len(part))
	for round := 1; round <= mostRounds && t.meter.Err() == nil; round++ {
		changed, sane := t.sweep(part)
		if !changed || !sane {
			return sane
		}
		if round%roundsPerLook != 0 {
			continue
		}
		allGrow := true
		for i, n := range part {
			gain := t.values[n].Minus(before[i])
			isOverNoise := gains[i].Compare(before[i].Times(noise)) > 0
			hasGrown := gain.Compare(gains[i].Times(growth)) > 0
			allGrow = allGrow && isOverNoise && hasGrown
			before[i] = t.values[n]
			gains[i] = gain
		}
		if allGrow {
			t.blame(part, slices.Min(part))
			return true
		}
	}
	return t.meter.Err() != nil
}
