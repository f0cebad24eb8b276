// Package sample draws derivations in proportion to their weights. It needs no parser.
package sample

import (
	"math/rand/v2"
	"slices"

	"mcfc/internal/forest"
	"mcfc/internal/graph"
	"mcfc/internal/mcfg"
	"mcfc/internal/table"
	"mcfc/internal/wide"
	"mcfc/internal/work"
)

// Z(X, l) is the total weight of the derivations from X that have l terminals. A body is a
// pair of its first child and the rest, and equal pairs are one part:
//
//	Z(A, l)      = Σ over rules of A   weight · Z(body, l − the rule's terminals)
//	Z((X, Y), l) = Σ over i from 0 to l   Z(X, i) · Z(Y, l − i)
//
// Terms with length l on both sides make equations, which are solved a length at a time.
// With S -> S S @ 0.5 | "a" @ 0.5, Z(S, 1) is 1/2 and Z(S, 2) is 1/8.

// A part is a nonterminal, the empty body, or a pair, and is numbered in that order.
type part = forest.Node

// A Table draws derivations of given lengths from a non-erasing grammar.
type Table struct {
	grammar *mcfg.Grammar
	meter   *work.Meter
	weights []wide.Float
	byHead  mcfg.Index

	empty     part
	pairs     table.Flat[part, table.Pair[part, part]]
	bodies    []part // of each rule
	terminals []int  // of each rule

	totals  [][]wide.Float // by part, and then by length
	choices map[table.Pair[part, int32]]Choice
}

// NewTable returns a table that has no length yet. Weights are those of the rules.
func NewTable(m *work.Meter, g *mcfg.Grammar, weights []wide.Float) *Table {
	t := &Table{grammar: g, meter: m, weights: weights, byHead: g.ByHead(), empty: part(len(g.Names)), choices: map[table.Pair[part, int32]]Choice{}}
	for _, r := range g.Rules {
		body := t.empty
		for _, child := range slices.Backward(r.Body) {
			if body == t.empty {
				body = part(child)
			} else {
				body = t.empty + 1 + t.pairs.ID(table.Pair[part, part]{First: part(child), Second: body})
			}
		}
		t.bodies, t.terminals = append(t.bodies, body), append(t.terminals, r.Terminals())
	}
	t.totals = make([][]wide.Float, int(t.empty)+1+t.pairs.Len())
	return t
}

const productsPerStep = 4

// Cost predicts the steps that it takes to fill the table up to a length.
func (t *Table) Cost(longest int) float64 {
	const partCost = 24
	l := float64(longest) + 1
	return l*float64(partCost*len(t.totals)+len(t.bodies)) + l*l/2*float64(t.pairs.Len())/productsPerStep
}

// Fill adds the lengths up to longest. If a total diverges, it returns a nonterminal on the cycle.
func (t *Table) Fill(longest int) (culprit mcfg.Nonterminal, diverges bool) {
	all := graph.All[part](len(t.totals))
	for length := 0; length <= longest && t.meter.Err() == nil; length++ {
		equations, weights := t.equations(length)
		totals := equations.Totals(t.meter, forest.Weights{Rough: func(e forest.Edge) wide.Float { return weights[e] }}, all...)
		for _, x := range all {
			if at, diverges := totals.Diverges(x); diverges {
				return mcfg.Nonterminal(at), true // the least of its cycle, which is no pair
			}
			t.totals[x] = append(t.totals[x], totals.Of(x))
		}
	}
	return 0, false
}

// equations returns those of the next length, with a weight for each edge.
func (t *Table) equations(length int) (f *forest.Forest, weights []wide.Float) {
	f = forest.New(2*len(t.totals), len(t.totals))
	add := func(weight wide.Float, unknowns ...part) {
		if !weight.IsZero() {
			f.AddEdge(0, unknowns...)
			weights = append(weights, weight)
		}
	}
	for a := range t.empty {
		var known wide.Float
		for _, id := range t.byHead.Of(mcfg.Nonterminal(a)) {
			if t.terminals[id] == 0 {
				add(t.weights[id], t.bodies[id])
			} else {
				known = known.Plus(t.throughRule(id, length))
			}
		}
		add(known)
		f.EndNode(0)
	}
	if length == 0 {
		add(wide.One)
	}
	f.EndNode(0)
	for id := range part(t.pairs.Len()) {
		if pair := t.pairs.Key(id); length == 0 {
			add(wide.One, pair.First, pair.Second)
		} else {
			var known wide.Float
			first, second := t.totals[pair.First], t.totals[pair.Second]
			for i := 1; i < length; i++ {
				known = known.Plus(first[i].Times(second[length-i]))
			}
			add(known)
			add(first[0], pair.Second)
			add(second[0], pair.First)
		}
		f.EndNode(0)
	}
	t.meter.Spend(len(t.bodies) + length*t.pairs.Len()/productsPerStep)
	return f, weights
}

func (t *Table) throughRule(id mcfg.RuleID, length int) wide.Float {
	if length < t.terminals[id] {
		return wide.Float{}
	}
	return t.weights[id].Times(t.totals[t.bodies[id]][length-t.terminals[id]])
}

// Total returns the weight of the words of a length.
func (t *Table) Total(length int) wide.Float { return t.totals[t.grammar.Start][length] }

// choice returns that among the rules of a nonterminal, or the first lengths of a pair.
func (t *Table) choice(x part, length int) Choice {
	key := table.Pair[part, int32]{First: x, Second: int32(length)}
	c := t.choices[key]
	if c != nil {
		return c
	}
	if x < t.empty {
		for _, id := range t.byHead.Of(mcfg.Nonterminal(x)) {
			c = c.With(t.throughRule(id, length))
		}
	} else {
		pair := t.pairs.Key(x - t.empty - 1)
		for i := range length + 1 {
			c = c.With(t.totals[pair.First][i].Times(t.totals[pair.Second][length-i]))
		}
	}
	t.choices[key] = c
	t.meter.Spend(2 * len(c))
	return c
}

// Draw returns a derivation of a length, whose total must not be 0.
func (t *Table) Draw(random *rand.Rand, length int) (d mcfg.Derivation) {
	type wanted struct {
		part   part
		length int
	}
	for stack := []wanted{{part(t.grammar.Start), length}}; len(stack) > 0 && t.meter.Spend(nodeCost); {
		next := stack[len(stack)-1]
		switch stack = stack[:len(stack)-1]; {
		case next.part < t.empty:
			id := t.byHead.Of(mcfg.Nonterminal(next.part))[t.choice(next.part, next.length).Draw(random)]
			d, stack = append(d, id), append(stack, wanted{t.bodies[id], next.length - t.terminals[id]})
		case next.part > t.empty:
			pair, first := t.pairs.Key(next.part-t.empty-1), t.choice(next.part, next.length).Draw(random)
			stack = append(stack, wanted{pair.Second, next.length - first}, wanted{pair.First, first})
		}
	}
	return d
}
