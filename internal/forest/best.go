package forest

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"mcfc/internal/graph"
	"mcfc/internal/heap"
	"mcfc/internal/mcfg"
	"mcfc/internal/wide"
	"mcfc/internal/work"
)

// Derivations rank by weight, and then by size. The best of each node is found by the
// method of Bellman and Ford, as a weight may be over 1. Every other derivation is an
// earlier one with one detour: it takes another edge at a node past the earlier one's
// last detour, and the best edges from there on.
//
// With S -> A A and A -> "a" @ 0.6 | "b" @ 0.4, the best is (a a). Its detours are (b a)
// and (a b), and (b b) is a detour of (b a) alone.

// ErrNoBest is the error of Best where a cycle of rules multiplies the weight by more than 1.
var ErrNoBest = errors.New("no derivation is best: a cycle of rules raises the weight without end")

// A Cost is the negative logarithm of a weight, in units of 1/Nat. It is a whole number,
// so that a sum does not depend on its order, or +∞ for the weight 0.
type Cost float64

// Nat is the cost of the weight 1/e.
const Nat = 1 << 32

// Costs returns those of some weights. Rounding up keeps a cycle whose weights multiply
// to 1 from looking like a gain.
func Costs(weights []wide.Float) []Cost {
	costs := make([]Cost, len(weights))
	for i, weight := range weights {
		costs[i] = Cost(math.Ceil(-weight.Log() * Nat))
	}
	return costs
}

// Infinite reports whether c is the cost of the weight 0.
func (c Cost) Infinite() bool { return math.IsInf(float64(c), 1) }

type rank struct {
	cost Cost
	size float64
}

func (r rank) plus(s rank) rank  { return rank{r.cost + s.cost, r.size + s.size} }
func (r rank) minus(s rank) rank { return rank{r.cost - s.cost, r.size - s.size} }
func (r rank) compare(s rank) int {
	return cmp.Or(cmp.Compare(r.cost, s.cost), cmp.Compare(r.size, s.size))
}

const noEdge Edge = -1

type ranker struct {
	*Forest
	meter    *work.Meter
	root     Node
	costs    []Cost // of each rule
	best     []rank // of each node
	bestEdge []Edge
}

type detour struct {
	earlier *detour
	depth   int // the number of detours, with this one
	index   int // of its node, in preorder
	edge    Edge
	extra   rank // over the best derivation
}

// Best returns the k first derivations of a node, or all if there are fewer. All those of
// weight 0 are equal, and so rank by size alone.
func (f *Forest) Best(m *work.Meter, root Node, costs []Cost, k int) []mcfg.Derivation {
	best := f.BestNonZero(m, root, costs, k)
	if len(best) >= k || !slices.ContainsFunc(costs, Cost.Infinite) {
		return best
	}
	weighsNothing := func(rule mcfg.RuleID) bool { return costs[rule].Infinite() }
	for _, d := range f.BestNonZero(m, root, make([]Cost, len(costs)), k) {
		if len(best) < k && slices.ContainsFunc(d, weighsNothing) {
			best = append(best, d)
		}
	}
	return best
}

// BestNonZero is Best without the derivations of weight 0.
func (f *Forest) BestNonZero(m *work.Meter, root Node, costs []Cost, k int) (best []mcfg.Derivation) {
	const detourCost = 24
	r := ranker{Forest: f, meter: m, root: root, costs: costs}
	if r.findBest(); r.bestEdge[root] == noEdge {
		return nil
	}
	detours := heap.New(func(a, b *detour) bool { return r.compareDetours(a, b) < 0 })
	for detours.Push(&detour{index: -1}); len(best) < k && detours.Len() > 0 && m.Err() == nil; {
		d := detours.Pop()
		best = append(best, r.follow(d, func(index int, n Node) {
			if index <= d.index || len(best)+1 == k {
				return
			}
			for e := range f.Edges(n) {
				if through, usable := r.through(e); usable && e != r.bestEdge[n] && m.Spend(detourCost) {
					detours.Push(&detour{d, d.depth + 1, index, e, d.extra.plus(through).minus(r.best[n])})
				}
			}
		}))
	}
	return best
}

// through returns the rank of the best known derivation that starts with an edge.
func (r *ranker) through(e Edge) (total rank, known bool) {
	total = rank{r.costs[r.rules[e]], 1}
	for _, child := range r.Children(e) {
		if r.bestEdge[child] == noEdge {
			return total, false
		}
		total = total.plus(r.best[child])
	}
	return total, !total.cost.Infinite()
}

// compareEdges breaks a tie between edges of one node: by rule, and then longer children first.
func (f *Forest) compareEdges(a, b Edge) int {
	if f.rules[a] != f.rules[b] {
		return cmp.Compare(f.rules[a], f.rules[b])
	}
	return slices.CompareFunc(f.Children(a), f.Children(b), func(x, y Node) int { return cmp.Compare(f.shapes[y], f.shapes[x]) })
}

// compareDetours breaks a tie by the first detour in which two derivations differ.
func (r *ranker) compareDetours(a, b *detour) int {
	if order := cmp.Or(a.extra.compare(b.extra), cmp.Compare(a.depth, b.depth)); order != 0 {
		return order
	}
	for a.earlier != b.earlier {
		a, b = a.earlier, b.earlier
	}
	if a.index != b.index {
		return cmp.Compare(b.index, a.index)
	}
	return r.compareEdges(a.edge, b.edge)
}

func (r *ranker) findBest() {
	r.best, r.bestEdge = make([]rank, r.Nodes()), slices.Repeat([]Edge{noEdge}, r.Nodes())
	appendChosen := func(dst []Node, n Node) []Node {
		if r.bestEdge[n] == noEdge {
			return dst
		}
		return append(dst, r.Children(r.bestEdge[n])...)
	}
	order, cyclic := graph.Postorder(r.Nodes(), []Node{r.root}, r.appendChildren)
	for again := true; again && r.meter.Err() == nil; {
		again = false
		for _, n := range order {
			again = r.improve(n) && cyclic || again
		}
		if _, gains := graph.Postorder(r.Nodes(), []Node{r.root}, appendChosen); gains {
			r.meter.Fail(ErrNoBest)
		}
	}
}

// improve gives a node its best edge so far, and reports whether its rank changed.
func (r *ranker) improve(n Node) (changed bool) {
	for e := range r.Edges(n) {
		through, known := r.through(e)
		switch {
		case !r.meter.Spend(2+len(r.Children(e))) || !known:
		case r.bestEdge[n] == noEdge || through.compare(r.best[n]) < 0:
			r.best[n], r.bestEdge[n], changed = through, e, true
		case through == r.best[n] && r.compareEdges(e, r.bestEdge[n]) < 0:
			r.bestEdge[n] = e
		}
	}
	return changed
}

// follow returns the derivation of a detour, and calls visit on each of its nodes.
func (r *ranker) follow(d *detour, visit func(index int, n Node)) (rules mcfg.Derivation) {
	const nodeCost = 64 // for the tree that the caller makes of it, too
	if !r.meter.Predict(nodeCost * r.best[r.root].plus(d.extra).size) {
		return nil
	}
	taken := map[int]Edge{}
	for ; d != nil; d = d.earlier {
		taken[d.index] = d.edge
	}
	for stack := []Node{r.root}; len(stack) > 0 && r.meter.Spend(nodeCost); {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		e, deviates := taken[len(rules)]
		if !deviates {
			e = r.bestEdge[n]
		}
		visit(len(rules), n)
		rules = append(rules, r.rules[e])
		for _, child := range slices.Backward(r.Children(e)) {
			stack = append(stack, child)
		}
	}
	return rules
}
