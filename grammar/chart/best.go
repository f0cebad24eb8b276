package chart

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"mcfc/grammar/internal/angelov"
	"mcfc/internal/heap"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// ErrNoBest is the error of Best where a cycle of rules multiplies the weight by
// more than 1.
var ErrNoBest = errors.New("no derivation is best: a cycle of rules raises the weight without end")

// A cost ranks derivations: by their rules of weight 0, then by weight, then by
// size. Its parts are whole numbers, so sums do not depend on their order.
type cost struct {
	zeros, negativeLog, size float64
}

// logUnits is the resolution of cost.negativeLog. Rounding up keeps a cycle whose
// weights multiply to 1 from looking like a gain.
const logUnits = 1 << 32

func (c cost) plus(d cost) cost {
	return cost{c.zeros + d.zeros, c.negativeLog + d.negativeLog, c.size + d.size}
}

func (c cost) minus(d cost) cost { return c.plus(cost{-d.zeros, -d.negativeLog, -d.size}) }

func (c cost) less(d cost) bool {
	return cmp.Or(cmp.Compare(c.zeros, d.zeros), cmp.Compare(c.negativeLog, d.negativeLog), cmp.Compare(c.size, d.size)) < 0
}

// A ranker finds the best derivations of a forest.
type ranker struct {
	*Forest
	meter    *work.Meter
	logs     map[mcfg.RuleID]float64
	best     []cost // of each node
	bestEdge []int  // of each node; -1 until it has one
}

// A detour is a derivation that follows an earlier one up to a node, counted in
// preorder, takes another edge there, and takes the best edges after it.
type detour struct {
	earlier     *detour
	index, edge int
	extra       cost // over the best derivation
}

// Best returns the k derivations of greatest weight, best first, or all if there
// are fewer. A derivation's weight is the product of those of its rules. Among
// equals the smaller comes first.
func (f *Forest) Best(ctx context.Context, k int) ([]*Tree, error) {
	r := ranker{Forest: f, meter: work.From(ctx, "ranking derivations"), logs: map[mcfg.RuleID]float64{}}
	r.findBest()
	var trees []*Tree
	detours := heap.New(func(a, b *detour) bool { return a.extra.less(b.extra) })
	for detours.Push(&detour{index: -1}); len(trees) < k && detours.Len() > 0 && r.meter.Err() == nil; {
		d := detours.Pop()
		trees = append(trees, r.tree(d, func(index int, n int32) {
			if index <= d.index || len(trees)+1 == k {
				return
			}
			for edge, e := range f.nodes[n].Edges {
				if edge != r.bestEdge[n] && r.meter.Spend(24) {
					detours.Push(&detour{d, index, edge, d.extra.plus(r.through(e)).minus(r.best[n])})
				}
			}
		}))
	}
	if err := r.meter.Err(); err != nil {
		return nil, err
	}
	return trees, nil
}

func (r *ranker) logWeight(rule mcfg.RuleID) float64 {
	log, ok := r.logs[rule]
	if !ok {
		log = r.source.Value(rule).Log()
		r.logs[rule] = log
	}
	return log
}

// through returns the cost of the best derivation that starts with an edge.
func (r *ranker) through(e angelov.Edge) cost {
	total := cost{zeros: 1, size: 1}
	if log := r.logWeight(e.Rule); !math.IsInf(log, -1) {
		total = cost{negativeLog: math.Ceil(-log * logUnits), size: 1}
	}
	for _, child := range e.Children {
		total = total.plus(r.best[child])
	}
	return total
}

// findBest is the method of Bellman and Ford, as a weight may be over 1.
func (r *ranker) findBest() {
	r.best, r.bestEdge = make([]cost, len(r.nodes)), slices.Repeat([]int{-1}, len(r.nodes))
	unknown := func(n int32) bool { return r.bestEdge[n] < 0 }
	chosen := func(n int32) []angelov.Edge { return r.nodes[n].Edges[max(r.bestEdge[n], 0) : r.bestEdge[n]+1] }
	order, cyclic := r.childrenFirst(r.allEdges)
	for changed := true; changed && r.meter.Err() == nil; {
		changed = false
		for _, n := range order {
			for edge, e := range r.nodes[n].Edges {
				if !r.meter.Spend(2+len(e.Children)) || slices.ContainsFunc(e.Children, unknown) {
					continue
				}
				if c := r.through(e); unknown(n) || c.less(r.best[n]) {
					r.best[n], r.bestEdge[n], changed = c, edge, cyclic
				}
			}
		}
		if _, gains := r.childrenFirst(chosen); gains {
			r.meter.Fail(ErrNoBest)
		}
	}
}

// tree builds the derivation of a detour, and calls visit on each of its nodes.
func (r *ranker) tree(d *detour, visit func(index int, n int32)) *Tree {
	const nodeCost = 64
	if !r.meter.Predict(nodeCost * r.best[0].plus(d.extra).size) {
		return nil
	}
	taken := map[int]int{}
	for ; d != nil; d = d.earlier {
		taken[d.index] = d.edge
	}
	type pending struct {
		node          int32
		parent, child int
	}
	t := &Tree{Word: r.word, weighted: r.source.Weights != nil}
	for stack := []pending{{parent: -1}}; len(stack) > 0 && r.meter.Spend(nodeCost); {
		p, index := stack[len(stack)-1], len(t.Nodes)
		stack = stack[:len(stack)-1]
		edge, deviates := taken[index]
		if !deviates {
			edge = r.bestEdge[p.node]
		}
		e := r.nodes[p.node].Edges[edge]
		t.Nodes, t.LogWeight = append(t.Nodes, r.node(p.node, e)), t.LogWeight+r.logWeight(e.Rule)
		if p.parent >= 0 {
			t.Nodes[p.parent].Children[p.child] = index
		}
		for i, child := range slices.Backward(e.Children) {
			stack = append(stack, pending{child, index, i})
		}
		visit(index, p.node)
	}
	return t
}

func (f *Forest) node(n int32, e angelov.Edge) Node {
	head := f.source.Rules[e.Rule].Head
	node := Node{Nonterminal: f.source.Names[head], Rule: int(e.Rule), Children: make([]int, len(e.Children))}
	node.Spans = slices.Repeat([]Span{{Erased: true}}, f.source.FanOut[head])
	for _, found := range f.nodes[n].Found {
		node.Spans[found.Component] = Span{Start: int(found.Start), End: int(found.End)}
	}
	return node
}
