// Package engine parses a sentence with the chart or with the guide, whichever suits it.
//
// The chart is linear on nearly deterministic grammars, and the guide is cubic on all. So
// the chart goes first, for about as many steps as the guide would take at the least. If
// the guide then outgrows the budget, the chart is given the whole of it. Both give the
// same results, and the choice depends on counted steps alone.
package engine

import (
	"slices"
	"sync"

	"mcfc/grammar/internal/angelov"
	"mcfc/internal/forest"
	"mcfc/internal/mcfg"
	"mcfc/internal/product"
	"mcfc/internal/text"
	"mcfc/internal/wide"
	"mcfc/internal/work"
)

// A Choice says which engines may be used. Only tests ask for one alone.
type Choice int

// The choices.
const (
	Either Choice = iota
	ChartOnly
	GuideOnly
)

// Engines are a prepared grammar. They are safe for concurrent use.
type Engines struct {
	Source  *mcfg.Grammar
	Tables  *angelov.Tables
	Product *product.Grammar
	Weights func() []wide.Float // of the source's rules
	Choice  Choice

	symbols map[string]mcfg.Symbol
	costs   func() costs
	charts  sync.Pool
	inner   int // the rules that have a child
}

// The costs of the source's rules.
type costs struct {
	ranked []forest.Cost
	// guided are the same, or else count the rules: where there are no weights, or one is
	// over 1. In the last case they do not tell which derivation is best.
	guided   []forest.Cost
	findBest bool
	hasZero  bool
}

// New prepares a grammar.
func New(m *work.Meter, source *mcfg.Grammar) (*Engines, error) {
	tables, err := angelov.Prepare(m, source)
	if err != nil {
		return nil, err
	}
	e := &Engines{
		Source: source, Tables: tables, Product: product.Prepare(tables.Form, tables.Sieve),
		Weights: sync.OnceValue(source.Values), symbols: make(map[string]mcfg.Symbol, len(source.Terminals)),
	}
	e.costs = sync.OnceValue(e.findCosts)
	for _, r := range tables.Rules {
		e.inner += min(len(r.Body), 1)
	}
	for i, terminal := range source.Terminals {
		e.symbols[terminal] = mcfg.Symbol(i)
	}
	return e, nil
}

func (e *Engines) findCosts() costs {
	const dearest = 1 << 16 * forest.Nat // of the weight 0, in the guide: more than any other costs
	c := costs{ranked: forest.Costs(e.Weights())}
	c.hasZero = slices.ContainsFunc(c.ranked, forest.Cost.Infinite)
	c.findBest = !slices.ContainsFunc(c.ranked, func(cost forest.Cost) bool { return cost < 0 })
	allOne := !slices.ContainsFunc(c.ranked, func(cost forest.Cost) bool { return cost != 0 })
	for _, cost := range c.ranked {
		if allOne || !c.findBest {
			cost = forest.Nat
		}
		c.guided = append(c.guided, min(cost, dearest))
	}
	return c
}

// Symbol returns that of a terminal, if the grammar has it.
func (e *Engines) Symbol(terminal string) (mcfg.Symbol, bool) {
	s, ok := e.symbols[terminal]
	if !ok {
		s, ok = e.symbols[text.Normal(terminal)]
	}
	return s, ok
}

// Known returns the symbols of a word, up to its first terminal that the grammar lacks.
func (e *Engines) Known(word []string) []mcfg.Symbol {
	symbols := make([]mcfg.Symbol, 0, len(word))
	for _, terminal := range word {
		s, ok := e.Symbol(terminal)
		if !ok {
			break
		}
		symbols = append(symbols, s)
	}
	return symbols
}

// WithChart calls f on an empty chart.
func (e *Engines) WithChart(m *work.Meter, f func(*angelov.Chart)) {
	c, ok := e.charts.Get().(*angelov.Chart)
	if !ok {
		c = e.Tables.NewChart()
	}
	c.Reset(m)
	if f(c); m.Err() == nil {
		e.charts.Put(c)
	}
}

// A Parse is an accepted word, with its chart's forest or with its guide. It never changes.
type Parse struct {
	engines *Engines
	word    []mcfg.Symbol
	forest  *forest.Forest
	guide   *product.Guide
}

// Accepts reports whether a word is in the language.
func (e *Engines) Accepts(m *work.Meter, word []string) bool { return e.parse(m, word, false) != nil }

// Parse returns nil if a word is not in the language.
func (e *Engines) Parse(m *work.Meter, word []string) *Parse { return e.parse(m, word, true) }

func (e *Engines) parse(m *work.Meter, word []string, keep bool) *Parse {
	p, accepted := &Parse{engines: e, word: e.Known(word)}, false
	if len(p.word) < len(word) {
		return nil
	}
	byChart := func(m *work.Meter) { p.forest, accepted = e.chartOf(m, p.word, keep) }
	byGuide := func(m *work.Meter) {
		guide := e.Product.NewGuide(m, product.Sentence(p.word), e.costs().guided)
		if accepted = m.Err() == nil && guide.Accepts(m); m.Err() == nil {
			p.guide = guide
		}
	}
	switch head := e.headStart(len(word)); {
	case e.Choice == GuideOnly:
		byGuide(m)
	case e.Choice == ChartOnly || head >= float64(m.Limit()):
		byChart(m)
	case !m.Try(int64(head), byChart) && !m.Try(m.Limit(), byGuide):
		byChart(m)
	}
	if !accepted || m.Err() != nil {
		return nil
	}
	return p
}

// headStart returns the steps that the chart gets before the guide is tried.
func (e *Engines) headStart(length int) float64 {
	const least, rulesPerStep, splitsPerStep = 100_000, 2, 16
	n := float64(length)
	return least + n*float64(len(e.Tables.Rules)) + n*n*float64(e.inner)/rulesPerStep + n*n*n/splitsPerStep
}

func (e *Engines) chartOf(m *work.Meter, word []mcfg.Symbol, keep bool) (f *forest.Forest, accepted bool) {
	e.WithChart(m, func(c *angelov.Chart) {
		c.Only(word)
		if accepted = c.Read(word, angelov.End) == len(word) && c.Accepts(); accepted && keep {
			f = c.Forest()
		}
	})
	return f, accepted
}

// Whole returns all derivations, with node 0 as the root, or nil if the meter fails.
func (p *Parse) Whole(m *work.Meter) *forest.Forest {
	whole := p.forest
	byGuide := func(m *work.Meter) {
		if all := p.guide.Whole(m, false); all != nil {
			whole = all.Forest
		}
	}
	if p.guide != nil && !m.Try(m.Limit(), byGuide) {
		whole, _ = p.engines.chartOf(m, p.word, true)
	}
	if m.Err() != nil {
		return nil
	}
	return whole
}

// Best returns the k first derivations.
func (p *Parse) Best(m *work.Meter, k int) (best []mcfg.Derivation) {
	costs := p.engines.costs()
	var whole *forest.Forest
	switch {
	case k < 1:
		return nil
	case p.guide == nil || !costs.findBest:
		whole = p.Whole(m)
	case !m.Try(m.Limit(), func(m *work.Meter) { best = p.guide.Best(m, costs.guided, costs.ranked, k) }):
		whole, _ = p.engines.chartOf(m, p.word, true)
	case len(best) < k && costs.hasZero:
		whole = p.Whole(m)
	}
	if whole != nil && m.Err() == nil {
		best = whole.Best(m, 0, costs.ranked, k)
	}
	return best
}
