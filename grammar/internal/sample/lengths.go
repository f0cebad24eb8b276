// Package sample draws derivations in proportion to their weights. It needs no parser.
package sample

import (
	"math/rand/v2"
	"slices"

	"mcfc/internal/container/graph"
	"mcfc/internal/container/table"
	"mcfc/internal/derive/forest"
	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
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

	totals [][]wide.Float // by part, and then by length
	// endless has, for each total that diverges, a nonterminal on the cycle at fault. That
	// total is held as 1.
	endless map[table.Pair[part, int32]]mcfg.Nonterminal
	choices [][]Choice // by part, and then by length; each is made when it is first needed
}

// NewTable returns a table that has no length yet. Weights are those of the rules.
func NewTable(m *work.Meter, g *mcfg.Grammar, weights []wide.Float) *Table {
	t := &Table{grammar: g, meter: m, weights: weights, byHead: g.ByHead(), empty: part(len(g.Names))}
	t.endless = map[table.Pair[part, int32]]mcfg.Nonterminal{}
	for _, r := range g.Rules {
		body := t.empty
		for _, child := range slices.Backward(r.Body) {
			if body == t.empty {
				body = part(child)
			} else {
				body = t.empty + 1 + t.pairs.ID(table.PairOf(part(child), body))
			}
		}
		t.bodies = append(t.bodies, body)
		t.terminals = append(t.terminals, r.Terminals())
	}
	t.totals = make([][]wide.Float, int(t.empty)+1+t.pairs.Len())
	t.choices = make([][]Choice, len(t.totals))
	return t
}

// Cost predicts the steps that it takes to fill the table up to a length.
func (t *Table) Cost(longest int) float64 {
	l := float64(longest) + 1
	return l*float64(charge.SamplePart*len(t.totals)+len(t.bodies)) + l*l/2*float64(t.pairs.Len())/charge.SampleProductsPerStep
}

// Fill adds the lengths up to longest.
func (t *Table) Fill(longest int) {
	all := graph.All[part](len(t.totals))
	clear(t.choices)
	for length := 0; length <= longest && t.meter.Err() == nil; length++ {
		e := t.equations(length)
		totals := e.Totals(t.meter, forest.Weights{Rough: func(edge forest.Edge) wide.Float {
			return e.weights[edge]
		}}, all...)
		for _, x := range all {
			total := totals.Of(x)
			if at, diverges := totals.Diverges(x); diverges {
				total = wide.One
				t.endless[entry(x, length)] = e.culprit(at)
			}
			t.totals[x] = append(t.totals[x], total)
		}
	}
}

func entry(x part, length int) table.Pair[part, int32] {
	return table.PairOf(x, int32(length))
}

// Diverges reports whether the weight of the words of a length is infinite, and gives a
// nonterminal on the cycle that makes it so.
func (t *Table) Diverges(length int) (culprit mcfg.Nonterminal, diverges bool) {
	culprit, diverges = t.endless[entry(part(t.grammar.Start), length)]
	return culprit, diverges
}

// The equations of one length have a node for each part. After those comes a node with an
// infinite total for each cycle that made a shorter length diverge.
type equations struct {
	*forest.Forest
	table    *Table
	weights  []wide.Float // of each edge
	culprits table.Interner[part, mcfg.Nonterminal]
}

func (e *equations) add(weight wide.Float, unknowns ...part) {
	if !weight.IsZero() {
		e.AddEdge(0, unknowns...)
		e.weights = append(e.weights, weight)
	}
}

// addIfEndless adds a term once more, as an infinite one, if it has a factor that diverges.
func (e *equations) addIfEndless(factor part, length int, weight wide.Float, unknowns ...part) {
	if culprit, diverges := e.table.endless[entry(factor, length)]; diverges {
		infinite := part(len(e.table.totals)) + e.culprits.ID(culprit)
		e.add(weight, append(unknowns, infinite)...)
	}
}

// culprit takes the least node of a cycle, which is no pair.
func (e *equations) culprit(at part) mcfg.Nonterminal {
	if parts := part(len(e.table.totals)); at >= parts {
		return e.culprits.Key(at - parts)
	}
	return mcfg.Nonterminal(at)
}

func (t *Table) equations(length int) *equations {
	e := &equations{Forest: forest.New(2*len(t.totals), len(t.totals)), table: t}
	for a := range t.empty {
		e.addRules(mcfg.Nonterminal(a), length)
		e.EndNode(0)
	}
	if length == 0 {
		e.add(wide.One)
	}
	e.EndNode(0)
	for id := range part(t.pairs.Len()) {
		e.addPair(t.pairs.Key(id), length)
		e.EndNode(0)
	}
	for range e.culprits.Len() { // x = 1 + 2x
		e.add(wide.One)
		e.add(wide.Of(2), part(e.Nodes()))
		e.EndNode(0)
	}
	t.meter.Spend(len(t.bodies) + length*t.pairs.Len()/charge.SampleProductsPerStep)
	return e
}

func (e *equations) addRules(head mcfg.Nonterminal, length int) {
	t := e.table
	var known wide.Float
	for _, id := range t.byHead.Of(head) {
		if t.terminals[id] == 0 {
			e.add(t.weights[id], t.bodies[id])
			continue
		}
		known = known.Plus(t.throughRule(id, length))
		e.addIfEndless(t.bodies[id], length-t.terminals[id], t.weights[id])
	}
	e.add(known)
}

func (e *equations) addPair(pair table.Pair[part, part], length int) {
	if length == 0 {
		e.add(wide.One, pair.First, pair.Second)
		return
	}
	var known wide.Float
	first := e.table.totals[pair.First]
	second := e.table.totals[pair.Second]
	for i := 1; i < length; i++ {
		known = known.Plus(first[i].Times(second[length-i]))
	}
	e.add(known)
	e.add(first[0], pair.Second)
	e.add(second[0], pair.First)
	if len(e.table.endless) == 0 {
		return
	}
	e.addIfEndless(pair.First, 0, wide.One, pair.Second)
	e.addIfEndless(pair.Second, 0, wide.One, pair.First)
	for i := 1; i < length; i++ {
		e.addIfEndless(pair.First, i, second[length-i])
		e.addIfEndless(pair.Second, length-i, first[i])
	}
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
	if t.choices[x] == nil {
		t.choices[x] = make([]Choice, len(t.totals[x]))
	}
	c := t.choices[x][length]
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
	t.choices[x][length] = c
	t.meter.Spend(2 * len(c))
	return c
}

// Draw returns a derivation of a length, whose total must not be 0.
func (t *Table) Draw(random *rand.Rand, length int) (d mcfg.Derivation) {
	type wanted struct {
		part   part
		length int
	}
	const usualDepth = 32
	d = make(mcfg.Derivation, 0, 4*length+usualDepth)
	stack := append(make([]wanted, 0, usualDepth), wanted{part(t.grammar.Start), length})
	for len(stack) > 0 && t.meter.Spend(charge.SampleNode) {
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case next.part < t.empty:
			id := t.byHead.Of(mcfg.Nonterminal(next.part))[t.choice(next.part, next.length).Draw(random)]
			d = append(d, id)
			stack = append(stack, wanted{t.bodies[id], next.length - t.terminals[id]})
		case next.part > t.empty:
			pair := t.pairs.Key(next.part - t.empty - 1)
			first := t.choice(next.part, next.length).Draw(random)
			stack = append(stack, wanted{pair.Second, next.length - first}, wanted{pair.First, first})
		}
	}
	return d
}
