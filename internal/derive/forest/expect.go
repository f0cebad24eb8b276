package forest

import (
	"errors"
	"math"
	"math/big"

	"mcfc/internal/container/graph"
	"mcfc/internal/container/table"
	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
)

// An edge's share p(e) is the part of its node's total that starts with it. Shares make the
// forest a distribution, and what is expected under it solves linear equations:
//
//	entropy   H(n) = Σ over edges e of n   p(e) · (Σ over children c of e   H(c) − log2 p(e))
//	visits    V(c) = Σ over edges e with the child c   p(e) · V(node of e), plus 1 at the root
//
// Each is itself the totals of a forest, whose edges have one child or none.
//
// With S -> "a" S @ 1/2 | "" @ 1/2, each edge has the share 1/2. So H = 1 + H/2, which is 2 bits,
// and V = 1 + V/2, which is 2 visits.

// Share returns that of an edge of a node, whose total must not diverge.
func (t *Totals) Share(n Node, e Edge) wide.Float {
	if !t.usable[e] || t.values[n].IsZero() {
		return wide.Float{}
	}
	return t.through(e).Over(t.values[n])
}

func (t *Totals) preciseShare(n Node, e Edge) (*big.Float, int) {
	whole := t.refine(n)
	share, _ := t.preciseWeight(e)
	for _, child := range t.forest.Children(e) {
		share = t.times(share, t.refined[child].value)
	}
	if whole.value.Sign() == 0 { // the meter has failed
		return whole.value, whole.bits
	}
	return newBig().Quo(share, whole.value), whole.bits
}

// An expectation is linear equations, as they are being written.
type expectation struct {
	*Forest
	of      *Totals
	weights []wide.Float
	shareOf []table.Pair[Node, Edge] // of each edge
}

func (t *Totals) newExpectation() *expectation {
	return &expectation{Forest: New(len(t.forest.children)+t.forest.Nodes(), len(t.forest.children)), of: t}
}

// addConstant adds a term whose factor is no share.
func (x *expectation) addConstant(value wide.Float, unknowns ...Node) {
	x.AddEdge(0, unknowns...)
	x.weights = append(x.weights, value)
	x.shareOf = append(x.shareOf, table.Pair[Node, Edge]{Second: noEdge})
}

func (x *expectation) addShare(n Node, e Edge, unknown Node) {
	x.AddEdge(0, unknown)
	x.weights = append(x.weights, x.of.Share(n, e))
	x.shareOf = append(x.shareOf, table.PairOf(n, e))
}

func (x *expectation) solve(roots ...Node) *Totals {
	return x.Totals(x.of.meter, Weights{
		Rough: func(e Edge) wide.Float { return x.weights[e] },
		Precise: func(e Edge) (*big.Float, int) {
			if x.shareOf[e].Second == noEdge { // an error in a constant does not grow
				return x.weights[e].Big(), exactBits
			}
			return x.of.preciseShare(x.shareOf[e].First, x.shareOf[e].Second)
		},
	}, roots...)
}

// Entropies returns the entropy of the derivations of each root, in bits. It diverges on a
// critical part.
func (t *Totals) Entropies(roots ...Node) *Totals {
	x := t.newExpectation()
	for n := range Node(t.forest.Nodes()) {
		x.addConstant(t.ownEntropy(n))
		for e := range t.usableEdges(n) {
			x.addEntropyWithin(n, e)
			for _, child := range t.forest.Children(e) {
				x.addShare(n, e, child)
			}
		}
		x.EndNode(0)
	}
	return x.solve(roots...)
}

func (x *expectation) addEntropyWithin(n Node, e Edge) {
	if x.of.weights.Entropy == nil {
		return
	}
	entropy := x.of.weights.Entropy(e)
	switch {
	case math.IsInf(entropy, 1): // H(n) = 1 + 2 H(n) has no solution
		x.addConstant(wide.One)
		x.addConstant(wide.Of(2), n)
	case entropy > 0:
		x.addConstant(x.of.Share(n, e).Times(wide.Of(entropy)))
	}
}

// ownEntropy returns that of the choice among a node's edges. The logarithm of a share near 1
// comes from the sum of the others, and so loses no digits.
func (t *Totals) ownEntropy(n Node) wide.Float {
	var sum, minor, major wide.Float
	for e := range t.usableEdges(n) {
		switch p := t.Share(n, e); {
		case p.Float64() > 0.75:
			major = p
		case !p.IsZero():
			sum = sum.Plus(p.Times(wide.Of(-p.Log())))
			minor = minor.Plus(p)
		}
	}
	if !major.IsZero() {
		sum = sum.Plus(major.Times(wide.Of(-math.Log1p(-minor.Float64()))))
	}
	return sum.Over(wide.Of(math.Ln2))
}

// ErrEndless says that a rule is expected infinitely often.
var ErrEndless = errors.New("a sentence's derivations cannot be expected to end under these weights; " +
	"start from equal ones")

// Uses tells add how often each edge is expected in a derivation of a root, by the edge's rule.
func (t *Totals) Uses(root Node, add func(mcfg.RuleID, wide.Float)) {
	visits := t.visits(root)
	for n := range Node(t.forest.Nodes()) {
		if _, endless := visits.Diverges(n); endless {
			t.meter.Fail(ErrEndless)
			return
		}
		for e := range t.usableEdges(n) {
			add(t.forest.Rule(e), visits.Of(n).Times(t.Share(n, e)))
		}
	}
}

// visits returns how often each node is expected in a derivation of a root.
func (t *Totals) visits(root Node) *Totals {
	x := t.newExpectation()
	heads := t.forest.heads()
	users := t.forest.users()
	for n := range Node(t.forest.Nodes()) {
		if n == root {
			x.addConstant(wide.One)
		}
		for _, e := range users.Of(n) {
			x.addShare(heads[e], e, heads[e])
		}
		x.EndNode(0)
	}
	return x.solve(graph.All[Node](x.Nodes())...)
}
