package weights

import (
	"context"
	"maps"
	"math"
	"slices"
	"sync"

	"mcfc/grammar"
	"mcfc/grammar/internal/engine"
	"mcfc/internal/forest"
	"mcfc/internal/graph"
	"mcfc/internal/mcfg"
	"mcfc/internal/product"
	"mcfc/internal/wide"
	"mcfc/internal/work"
)

// The weight of a prefix is the total of the grammar's product with "prefix .*". All prefixes
// of a sentence are one automaton, so that they share the goals that end before they do:
//
//	0 ─a→ 1 ─b→ 2      the sentence a b
//	│a    │b
//	3     4            each loops on every terminal, and ends one prefix

// A Scorer weighs sentences and their prefixes. It is safe for concurrent use.
type Scorer struct {
	grammar *grammar.Grammar
	engines *engine.Engines

	mu    sync.Mutex
	whole *Summary // once it is known
}

// NewScorer prepares a grammar.
func NewScorer(ctx context.Context, g *grammar.Grammar) (*Scorer, error) {
	engines, err := engine.New(work.From(ctx, "preparing the parser"), mcfg.Open(g))
	if err != nil {
		return nil, err
	}
	return &Scorer{grammar: g, engines: engines}, nil
}

func (s *Scorer) totals(meter *work.Meter, f *forest.Forest, roots ...forest.Node) (*forest.Totals, error) {
	totals := f.Totals(meter, f.RuleWeights(s.engines.Source, s.engines.Weights()), roots...)
	return totals, check(meter, s.engines.Source, f, totals, roots...)
}

// derivations returns nil for a word that has none, or if the meter fails.
func derivations(meter *work.Meter, engines *engine.Engines, word []string) *forest.Forest {
	if parse := engines.Parse(meter, word); parse != nil {
		return parse.Whole(meter)
	}
	return nil
}

// Total returns the sum over the derivations of a word.
func (s *Scorer) Total(ctx context.Context, word []string) (Number, error) {
	meter := summing(ctx)
	f := derivations(meter, s.engines, word)
	if f == nil {
		return Number{}, meter.Err()
	}
	totals, err := s.totals(meter, f, 0)
	if err != nil {
		return Number{}, err
	}
	return Number{totals.Of(0)}, nil
}

// A Row describes the derivations that are left at one point of a sentence. A figure that has
// no meaning there is NaN.
type Row struct {
	Weight    Number
	Surprisal float64 // −log2 of Weight over the one before
	Entropy   float64 // in bits; it may be +∞
	Reduction float64 // the fall of Entropy, or 0 if that rose
}

// Score returns a row for each prefix of a word, from the empty one to the whole, and then one
// for the word itself.
func (s *Scorer) Score(ctx context.Context, word []string) ([]Row, error) {
	whole, err := s.summary(ctx)
	if err != nil {
		return nil, err
	}
	known := s.engines.Known(word)
	a := product.Sentence(known)
	end := a.Finals[0]
	a.Finals, a.Twin = nil, graph.All[product.State](a.States)
	meter := work.From(ctx, "scoring")
	if !meter.Predict(float64(len(known)) * float64(len(s.engines.Source.Terminals)) * arcCost) {
		return nil, meter.Err()
	}
	for i, terminal := range known {
		sink := s.addSink(a)
		a.Arcs, a.Twin = append(a.Arcs, product.Arc{From: product.State(i), To: sink, Terminal: terminal}), append(a.Twin, end+1)
	}
	if len(known) == len(word) {
		a.Finals = append(a.Finals, end)
	}
	p, totals, err := s.product(meter, a, false)
	if err != nil {
		return nil, err
	}
	points := append([]Summary{whole}, summaries(totals, p.Roots...)...)
	for len(points) < len(word)+2 {
		points = append(points, Summary{Entropy: math.NaN()})
	}
	if meter.Err() != nil {
		return nil, meter.Err()
	}
	return rowsOf(points), nil
}

// arcCost is the least that an arc is charged, in steps.
const arcCost = 16

func (s *Scorer) summary(ctx context.Context) (Summary, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.whole == nil {
		whole, err := Summarise(ctx, s.grammar)
		if err != nil {
			return Summary{}, err
		}
		s.whole = &whole
	}
	return *s.whole, nil
}

// addSink adds a final state that loops on every terminal.
func (s *Scorer) addSink(a *product.Automaton) product.State {
	sink := product.State(a.States)
	a.States, a.Finals = a.States+1, append(a.Finals, sink)
	for terminal := range mcfg.Symbol(len(s.engines.Source.Terminals)) {
		a.Arcs = append(a.Arcs, product.Arc{From: sink, To: sink, Terminal: terminal})
	}
	return sink
}

func (s *Scorer) product(meter *work.Meter, a *product.Automaton, traced bool) (*product.Product, *forest.Totals, error) {
	p := s.engines.Product.NewGuide(meter, a, nil).Whole(meter, traced)
	if p == nil {
		return nil, nil, meter.Err()
	}
	totals, err := s.totals(meter, p.Forest, p.Roots...)
	return p, totals, err
}

func rowsOf(points []Summary) []Row {
	const rounding = 1e-12 // a smaller difference of logarithms is noise
	fall := func(difference float64) float64 {
		if difference < rounding {
			return 0
		}
		return difference
	}
	rows := make([]Row, len(points))
	for i, at := range points {
		rows[i] = Row{at.Total, math.NaN(), at.Entropy, math.NaN()}
		if i > 0 && !at.Total.IsZero() {
			before := points[i-1]
			rows[i].Surprisal, rows[i].Reduction = fall(before.Total.value.Over(at.Total.value).Log()/math.Ln2), fall(before.Entropy-at.Entropy)
		}
	}
	return rows
}

// A Continuation is what may follow a prefix.
type Continuation struct {
	Terminal    string // or "" for the end of the word
	Probability Number // given the prefix; 0 if the prefix weighs nothing
}

// Next returns all that may follow a prefix, sorted. A terminal's share is the expected number
// of uses of its arc, in the product with "prefix terminal .*" for all terminals at once.
func (s *Scorer) Next(ctx context.Context, prefix []string) (next []Continuation, err error) {
	known, terminals := s.engines.Known(prefix), s.engines.Source.Terminals
	if len(known) < len(prefix) {
		return nil, ctx.Err()
	}
	a, meter := product.Sentence(known), work.From(ctx, "scoring")
	sink := s.addSink(a)
	firstArc := product.ArcID(len(a.Arcs))
	for terminal := range mcfg.Symbol(len(terminals)) {
		a.Arcs = append(a.Arcs, product.Arc{From: a.Finals[0], To: sink, Terminal: terminal})
	}
	p, totals, err := s.product(meter, a, true)
	if err != nil {
		return nil, err
	}
	end, longer := p.Roots[0], p.Roots[1]
	weights, visits := map[string]wide.Float{}, totals.Visits(longer)
	for range p.Edges(end) {
		weights[""] = totals.Of(end)
	}
	for n := range forest.Node(p.Nodes()) {
		for e := range p.Edges(n) {
			if at := slices.IndexFunc(p.Arcs[e], func(arc product.ArcID) bool { return arc >= firstArc }); at >= 0 {
				terminal := terminals[p.Arcs[e][at]-firstArc]
				weights[terminal] = weights[terminal].Plus(totals.Of(longer).Times(visits.Of(n)).Times(totals.Share(n, e)))
			}
		}
	}
	for _, terminal := range slices.Sorted(maps.Keys(weights)) {
		c := Continuation{Terminal: terminal}
		if !weights[terminal].IsZero() {
			c.Probability.value = weights[terminal].Over(totals.Of(end).Plus(totals.Of(longer)))
		}
		next = append(next, c)
	}
	return next, meter.Err()
}
