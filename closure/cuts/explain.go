package cuts

import (
	"cmp"
	"context"
	"slices"

	"mcfc/grammar"
	"mcfc/grammar/chart"
	"mcfc/internal/construct/cut"
	"mcfc/internal/construct/simplify"
	"mcfc/internal/derive/source"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
	"mcfc/internal/work/policy"
)

// An Explanation shows why a word is in C^N(L).
type Explanation struct {
	// Factors, none of them empty, make a word of L when they are joined.
	Factors [][]string
	// Order has the indexes of the factors as they stand in the word explained.
	Order []int
}

// Source returns the word of L.
func (e *Explanation) Source() []string { return slices.Concat(e.Factors...) }

// SearchFrom was the least N for which an Explainer searched for the source.
//
// Deprecated: an Explainer now searches at every N.
const SearchFrom = 6

// An Explainer finds explanations. It races a search for the source against a parser of the
// closure, which it builds only when a word needs it. It is safe for concurrent use.
type Explainer struct {
	source  *chart.Parser // nil if the best source is wanted, which the search does not find
	factors int
	closure *work.Deferred[*closure]
}

// A closure is the grammar of Direct, where the components of the cut start symbol are the factors.
type closure struct {
	*cut.Grammar
	parser *chart.Parser
}

// NewExplainer prepares to explain the words of C^n(L(g)).
func NewExplainer(ctx context.Context, g *grammar.Grammar, n int) (*Explainer, error) {
	ctx, meter := work.Share(ctx, "permuting")
	if err := cut.CheckFactors(meter, n, MaxDirectFactors); err != nil {
		return nil, err
	}
	simple, err := simplify.Of(meter, mcfg.Open(g))
	if err != nil {
		return nil, err
	}
	x := &Explainer{factors: n, closure: deferClosure(meter, simple, n, cut.DirectSteps(meter, simple, n))}
	// Simplifying and preparing a parser have a budget each, as they do in other calls.
	meter.Under(meter.Budget(), func() { x.source, err = chart.NewParser(ctx, mcfg.Seal[grammar.Grammar](simple)) })
	if err != nil {
		return nil, err
	}
	return x, nil
}

// NewWeightedExplainer is NewExplainer, but each explanation has the source whose best
// derivation weighs most. Its size grows as n!.
func NewWeightedExplainer(ctx context.Context, g *grammar.Grammar, n int) (*Explainer, error) {
	meter := work.From(ctx, "permuting")
	x := &Explainer{factors: n, closure: deferClosure(meter, mcfg.NewLedger().Adopt(mcfg.Open(g)), n, 0)}
	if _, ok := x.closure.Get(meter); !ok {
		return nil, meter.Err()
	}
	return x, nil
}

func deferClosure(meter *work.Meter, g *mcfg.Grammar, n int, steps float64) *work.Deferred[*closure] {
	return work.Defer(meter, steps, func(ctx context.Context) (*closure, error) {
		meter := work.From(ctx, "permuting")
		direct, err := cut.Direct(meter, g, n)
		if err != nil {
			return nil, err
		}
		if direct.Ledger != nil {
			direct.Ledger.AssignWeights(meter, direct.Grammar)
		}
		if err := meter.Err(); err != nil {
			return nil, err
		}
		parser, err := chart.NewParser(ctx, mcfg.Seal[grammar.Grammar](direct.Grammar))
		return &closure{direct, parser}, err
	})
}

// Explain returns an explanation of a word, or nil if it is not in the closure.
func (x *Explainer) Explain(ctx context.Context, word []string) (*Explanation, error) {
	var ways []work.Way[*Explanation]
	if x.source != nil {
		ways = append(ways, work.Way[*Explanation]{Run: func(m *work.Meter) *Explanation { return x.search(m, word) }})
	}
	ways = append(ways, work.Way[*Explanation]{
		Run:   func(m *work.Meter) *Explanation { return x.parse(m, word) },
		Delay: policy.ClosureDelay(x.closure.Steps, 0),
	})
	meter := work.ForSentence(ctx, "explaining", len(word))
	e, _ := work.Race(meter, ways...)
	return e, meter.Err()
}

func (x *Explainer) search(m *work.Meter, word []string) *Explanation {
	found := source.Search(m, x.source, word, x.factors)
	if !found.Exists {
		return nil
	}
	return explanation(word, found.Factors)
}

// parse leaves any error in the meter.
func (x *Explainer) parse(m *work.Meter, word []string) *Explanation {
	c, ok := x.closure.Get(m)
	if !ok {
		return nil
	}
	forest, _ := c.parser.Parse(m.Context(), word)
	var trees []*chart.Tree
	m.Under(m.Budget(), func() { trees, _ = forest.Best(m.Context(), 1) })
	if len(trees) == 0 {
		return nil
	}
	for _, n := range trees[0].Nodes {
		if slices.Contains(c.Wholes, c.Rules[n.Rule].Head) {
			return explanation(word, n.Spans)
		}
	}
	return &Explanation{} // of the empty word
}

// explanation takes spans of a word in the order of the source.
func explanation(word []string, spans []chart.Span) *Explanation {
	spans = joinNeighbours(spans)
	e := &Explanation{}
	for i, span := range spans {
		e.Factors = append(e.Factors, slices.Clone(word[span.Start:span.End]))
		e.Order = append(e.Order, i)
	}
	slices.SortFunc(e.Order, func(i, j int) int { return cmp.Compare(spans[i].Start, spans[j].Start) })
	return e
}

// joinNeighbours drops empty factors, and joins those that stay side by side.
func joinNeighbours(spans []chart.Span) (joined []chart.Span) {
	for _, span := range spans {
		switch last := len(joined) - 1; {
		case span.Start == span.End:
		case last >= 0 && joined[last].End == span.Start:
			joined[last].End = span.End
		default:
			joined = append(joined, span)
		}
	}
	return joined
}
