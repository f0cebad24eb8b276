package mcfg

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"mcfc/internal/container/table"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
)

// A Ledger holds provenance. It records what each rule of a compiled grammar stands for: some source rules, and
// the product of their weights. Products are kept as trees, and worked out only at the end.
//
// Inlining B("b") @ 1/3 into A("a" x) <- B(x) @ 0.5 gives A("a" "b") the entry that is the
// product of their two, with the weight 1/6.
type Ledger struct {
	entries  table.List[entry]
	products map[[2]Entry]Entry
	inputs   int
}

// An Entry is a place in a Ledger. Entry 0 has no weight and no source.
type Entry int32

// A Source is a rule of one of the grammars that were adopted, both counted from 0.
type Source struct {
	Input, Rule int
}

type entry struct {
	factors [2]Entry
	source  *Source
	weight  string
	settled bool // weight is known
}

// NewLedger returns an empty one.
func NewLedger() *Ledger {
	l := &Ledger{products: map[[2]Entry]Entry{}}
	l.entries.Add(entry{settled: true})
	return l
}

// Adopt returns a copy of the next input, with an entry for each rule.
func (l *Ledger) Adopt(g *Grammar) *Grammar {
	c := g.Clone()
	sources := make([]Source, len(g.Rules))
	c.Ledger = l
	c.Weights = g.Weights
	c.Layout = g.Layout
	for id := range c.Rules {
		sources[id] = Source{l.inputs, id}
		c.Rules[id].Entry = Entry(l.entries.Add(entry{
			source:  &sources[id],
			weight:  g.Weight(RuleID(id)),
			settled: true,
		}))
	}
	l.inputs++
	return c
}

// Weigh returns an entry with the sources of another, and a weight of its own. Without a
// ledger every entry is 0.
func (l *Ledger) Weigh(e Entry, weight string) Entry {
	if l == nil || e == 0 && weight == "" {
		return 0
	}
	return Entry(l.entries.Add(entry{factors: [2]Entry{e}, weight: weight, settled: true}))
}

// Times returns the product of two entries.
func (l *Ledger) Times(a, b Entry) Entry {
	switch key := [2]Entry{a, b}; {
	case l == nil:
		return 0
	case a == 0 || b == 0:
		return a + b
	case l.products[key] == 0:
		l.products[key] = Entry(l.entries.Add(entry{factors: key}))
	}
	return l.products[[2]Entry{a, b}]
}

// Sources lists those of an entry, once for each use.
func (l *Ledger) Sources(e Entry) (sources []Source) {
	for stack := []Entry{e}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if own := l.entries.At(int32(top)); own.source != nil {
			sources = append(sources, *own.source)
		} else if top != 0 {
			stack = append(stack, own.factors[1], own.factors[0])
		}
	}
	return sources
}

// AssignWeights gives the rules of g their weights.
func (l *Ledger) AssignWeights(m *work.Meter, g *Grammar) {
	uses := make([]int, l.entries.Len()) // of sources; a factor comes before its product
	for e := range int32(len(uses)) {
		own := l.entries.At(e)
		uses[e] = min(uses[own.factors[0]]+uses[own.factors[1]], Endless)
		if own.source != nil {
			uses[e] = 1
		}
	}
	g.Weights = make([]string, len(g.Rules))
	for id, r := range g.Rules {
		if m.Spend(uses[r.Entry]) {
			g.Weights[id] = l.weight(m, r.Entry)
		}
	}
	if !slices.ContainsFunc(g.Weights, func(weight string) bool { return weight != "" }) {
		g.Weights = nil
	}
}

func (l *Ledger) weight(m *work.Meter, e Entry) string {
	own := l.entries.At(int32(e))
	if !own.settled {
		own.weight = multiply(m, l.weight(m, own.factors[0]), l.weight(m, own.factors[1]))
		own.settled = true
	}
	return own.weight
}

// multiply returns the exact product of two weights: a fraction if either is one, and else a decimal.
func multiply(m *work.Meter, a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	if !m.Spend(charge.WeightProduct + len(a) + len(b)) {
		return ""
	}
	product := new(big.Rat).Mul(ExactWeight(a), ExactWeight(b))
	if !m.Spend(ExactCost(product)) {
		return ""
	}
	weight := product.RatString()
	if !strings.Contains(a+b, "/") {
		weight = decimal(product)
	}
	if _, err := ParseWeight(weight); err != nil {
		m.Exceed("the length of a weight, or its exponent,", MaxWeightLength,
			"use weights with fewer digits, and nearer to 1")
		return ""
	}
	return weight
}

// decimal writes a number that has finitely many digits, with an exponent if that saves many zeros.
func decimal(x *big.Rat) string {
	const mostZeros = 6
	places, _ := x.FloatPrec()
	plain := x.FloatString(places)
	digits := strings.TrimLeft(strings.Replace(plain, ".", "", 1), "0")
	significant := strings.TrimRight(digits, "0")
	if len(plain) <= len(significant)+mostZeros {
		return plain
	}
	return strings.TrimSuffix(significant[:1]+"."+significant[1:], ".") + "e" + strconv.Itoa(len(digits)-1-places)
}
