package forest

import (
	"maps"
	"math"
	"math/big"
	"slices"

	"mcfc/internal/container/heap"
	"mcfc/internal/mcfg"
	"mcfc/internal/work/charge"
)

// A quotient is the exact ratio of the weights of two derivations, as it is being worked out.
//
// Invariant: the ratio is the product of the weights of rules, and of the best derivations of
// nodes, each to its power. Larger nodes are taken apart first, so what the two derivations
// share cancels unseen. For A -> B C against A -> D C, the node C is never looked at.
type quotient struct {
	*ranker
	rules   map[mcfg.RuleID]float64
	nodes   map[Node]float64
	pending *heap.Heap[Node]
}

func (r *ranker) newQuotient() *quotient {
	isLarger := func(a, b Node) bool { return r.best[a].size > r.best[b].size }
	return &quotient{r, map[mcfg.RuleID]float64{}, map[Node]float64{}, heap.New(isLarger)}
}

func (q *quotient) timesNode(n Node, power float64) {
	if q.nodes[n] == 0 {
		q.pending.Push(n)
	}
	q.nodes[n] += power
}

// timesEdge multiplies by a power of the best derivation that starts with an edge.
func (q *quotient) timesEdge(e Edge, power float64) {
	q.rules[q.Rule(e)] += power
	for _, child := range q.Children(e) {
		q.timesNode(child, power)
	}
}

// timesDetours multiplies by a power of what some detours do to the weight.
func (q *quotient) timesDetours(d *detour, power float64) {
	for ; d.earlier != nil; d = d.earlier {
		q.timesEdge(d.edge, power)
		q.timesNode(d.node, -power)
	}
}

// order returns -1, 0 or 1 as the ratio is greater than, equal to or less than 1.
func (q *quotient) order() int {
	for taken := 1; q.pending.Len() > 0 && q.meter.Spend(charge.ForestNode); taken++ {
		n := q.pending.Pop()
		power := q.nodes[n]
		delete(q.nodes, n)
		if power != 0 {
			q.timesEdge(q.bestEdge[n], power)
		}
		if taken%(2*q.Nodes()) == 0 { // the best edges may have closed a cycle
			q.checkForGain()
		}
	}
	top := big.NewInt(1)
	bottom := big.NewInt(1)
	for _, id := range slices.Sorted(maps.Keys(q.rules)) {
		weight := mcfg.ExactWeight(q.ranking.grammar.Weight(id))
		power := q.rules[id]
		if power < 0 {
			weight.Inv(weight)
		}
		q.multiply(top, weight.Num(), math.Abs(power))
		q.multiply(bottom, weight.Denom(), math.Abs(power))
	}
	return bottom.Cmp(top)
}

func (q *quotient) multiply(product, factor *big.Int, power float64) {
	steps := (float64(product.BitLen()) + power*float64(factor.BitLen())) / charge.ExactBitsPerStep
	if q.meter.Predict(steps*math.Sqrt(steps)) && q.meter.Spend(1+int(steps)) {
		product.Mul(product, new(big.Int).Exp(factor, big.NewInt(int64(power)), nil))
	}
}
