// Package engine parses a sentence with the chart or with the guide, whichever suits it.
// The two race, as package policy says, and give the same results.
package engine

import (
	"sync"

	"mcfc/grammar/internal/angelov"
	"mcfc/internal/derive/forest"
	"mcfc/internal/derive/product"
	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work"
	"mcfc/internal/work/policy"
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

	symbols   map[string]mcfg.Symbol
	ranking   func() *forest.Ranking
	costs     func() []forest.Cost
	cyclic    func() *Engines
	charts    sync.Pool
	inner     int // the rules that have a child
	innerSize int // the symbols of those rules
}

// New prepares a grammar.
func New(m *work.Meter, source *mcfg.Grammar) (*Engines, error) {
	tables, err := angelov.Prepare(m, source)
	if err != nil {
		return nil, err
	}
	e := &Engines{
		Source:  source,
		Tables:  tables,
		Product: product.Prepare(tables.Form, tables.Sieve),
		Weights: sync.OnceValue(source.Values),
		symbols: make(map[string]mcfg.Symbol, len(source.Terminals)),
	}
	e.ranking = sync.OnceValue(func() *forest.Ranking { return forest.NewRanking(source, e.Weights()) })
	e.cyclic = sync.OnceValue(e.prepareCyclic)
	e.costs = sync.OnceValue(func() []forest.Cost { return e.ranking().Costs() })
	for _, r := range tables.Rules {
		if len(r.Body) > 0 {
			e.inner++
			e.innerSize += len(r.Yield)
		}
	}
	for i, terminal := range source.Terminals {
		e.symbols[terminal] = mcfg.Symbol(i)
	}
	return e, nil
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

// WithChart calls f on an empty chart. A chart that was stopped is not used again, as it may be so
// large that the next sentence would be over the memory allowance. To reuse the others saves 40% of
// the time on the sentences of larsonian1.mcfg.
func (e *Engines) WithChart(m *work.Meter, f func(*angelov.Chart)) {
	c, ok := e.charts.Get().(*angelov.Chart)
	if !ok {
		c = e.Tables.NewChart()
	}
	c.Reset(m)
	f(c)
	if m.Err() == nil {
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
	symbols := e.Known(word)
	if len(symbols) < len(word) {
		return nil
	}
	byChart := func(m *work.Meter) *Parse {
		f, accepted := e.chartOf(m, symbols, keep, e.stepsPerColumn(len(word)))
		if !accepted {
			return nil
		}
		return &Parse{engines: e, word: symbols, forest: f}
	}
	byGuide := func(m *work.Meter) *Parse {
		guide := e.Product.NewGuide(m, product.Sentence(symbols), e.costs())
		if m.Err() != nil || !guide.Accepts(m) {
			return nil
		}
		return &Parse{engines: e, word: symbols, guide: guide}
	}
	var ways []work.Way[*Parse]
	if e.Choice != GuideOnly {
		ways = append(ways, work.Way[*Parse]{Run: byChart, Weight: policy.LateChartWeight})
	}
	if e.Choice != ChartOnly {
		ways = append(ways, work.Way[*Parse]{
			Run:   byGuide,
			Delay: policy.LateChartWeight * policy.ChartHeadStart,
		})
	}
	p, _ := work.Race(m, ways...)
	return p
}

// stepsPerColumn returns the head start that the chart earns with each column of a sentence.
func (e *Engines) stepsPerColumn(length int) int64 {
	steps := policy.ChartEarnings(float64(length), float64(len(e.Tables.Rules)), float64(e.innerSize))
	return int64(min(steps, work.MaxLimit))
}

// LinearSteps returns a generous number of steps for a sentence that the chart finds easy.
func (e *Engines) LinearSteps(length int) int64 {
	return policy.ForestSumHeadStart(length, e.inner)
}

func (e *Engines) chartOf(m *work.Meter, word []mcfg.Symbol, keep bool, perColumn int64) (f *forest.Forest, accepted bool) {
	e.WithChart(m, func(c *angelov.Chart) {
		c.Only(word)
		c.EarnPerColumn(perColumn)
		if !keep {
			c.Forget()
		}
		accepted = c.Read(word, angelov.End) == len(word) && c.Accepts()
		if accepted && keep {
			f = c.Forest()
		}
	})
	return f, accepted
}

// Whole returns all derivations, with node 0 as the root, or nil if the meter fails.
func (p *Parse) Whole(m *work.Meter) *forest.Forest {
	if p.guide == nil {
		return p.forest
	}
	byGuide := func(m *work.Meter) *forest.Forest {
		if all := p.guide.Whole(m, false); all != nil {
			return all.Forest
		}
		return nil
	}
	whole, _ := work.Race(m,
		work.Way[*forest.Forest]{Run: byGuide},
		work.Way[*forest.Forest]{Run: p.chartForest, Weight: policy.BeatenChartWeight},
	)
	return whole
}

func (p *Parse) chartForest(m *work.Meter) *forest.Forest { return p.engines.ChartForest(m, p.word) }

// ChartForest returns the derivations of a word as the chart finds them, or nil if there are none.
func (e *Engines) ChartForest(m *work.Meter, word []mcfg.Symbol) *forest.Forest {
	f, _ := e.chartOf(m, word, true, 0)
	return f
}

// Best returns the k first derivations.
func (p *Parse) Best(m *work.Meter, k int) []mcfg.Derivation {
	if k < 1 {
		return nil
	}
	ranking := p.engines.ranking()
	rank := func(m *work.Meter, f *forest.Forest) []mcfg.Derivation {
		if m.Err() != nil {
			return nil
		}
		return f.Best(m, 0, ranking, k)
	}
	if p.guide == nil || ranking.HasGain { // the guide has no use for a negative cost
		return rank(m, p.Whole(m))
	}
	byGuide := func(m *work.Meter) []mcfg.Derivation {
		best := p.guide.Best(m, p.engines.costs(), ranking, k)
		if len(best) < k && ranking.HasZero { // the guide leaves out the derivations that weigh 0
			return rank(m, p.Whole(m))
		}
		return best
	}
	byChart := func(m *work.Meter) []mcfg.Derivation { return rank(m, p.chartForest(m)) }
	best, _ := work.Race(m,
		work.Way[[]mcfg.Derivation]{Run: byGuide},
		work.Way[[]mcfg.Derivation]{Run: byChart, Weight: policy.BeatenChartWeight},
	)
	return best
}
