package cuts

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"mcfc/grammar"
	"mcfc/grammar/chart"
	"mcfc/internal/cut"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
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

// SearchFrom is the least N for which an Explainer first searches for the source. Such a search
// is far quicker than parsing with the closure, whose fan-out grows with N.
const SearchFrom = 6

// An Explainer finds explanations. It is safe for concurrent use.
type Explainer struct {
	grammar *mcfg.Grammar
	factors int
	source  *chart.Parser // if it searches

	mu      sync.Mutex
	cut     *cut.Grammar
	closure *chart.Parser // made when it is first needed
}

// NewExplainer prepares to explain the words of C^n(L(g)).
func NewExplainer(ctx context.Context, g *grammar.Grammar, n int) (x *Explainer, err error) {
	x = &Explainer{grammar: mcfg.Open(g), factors: n}
	if n >= SearchFrom && n <= MaxDirectFactors {
		x.source, err = chart.NewParser(ctx, g)
	} else {
		err = x.prepareClosure(ctx)
	}
	if err != nil {
		return nil, err
	}
	return x, nil
}

// NewWeightedExplainer is NewExplainer, but each explanation has the source whose best
// derivation weighs most. Its size grows as n!.
func NewWeightedExplainer(ctx context.Context, g *grammar.Grammar, n int) (*Explainer, error) {
	x := &Explainer{grammar: mcfg.NewLedger().Adopt(mcfg.Open(g)), factors: n}
	if err := x.prepareClosure(ctx); err != nil {
		return nil, err
	}
	return x, nil
}

func (x *Explainer) prepareClosure(ctx context.Context) (err error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.closure != nil {
		return nil
	}
	meter := work.From(ctx, "permuting")
	if x.cut, err = cut.Direct(meter, x.grammar, x.factors); err != nil {
		return err
	}
	if ledger := x.cut.Ledger; ledger != nil {
		if ledger.Settle(meter, x.cut.Grammar); meter.Err() != nil {
			return meter.Err()
		}
	}
	x.closure, err = chart.NewParser(ctx, mcfg.Seal[grammar.Grammar](x.cut.Grammar))
	return err
}

// Explain returns an explanation of a word, or nil if it is not in the closure.
func (x *Explainer) Explain(ctx context.Context, word []string) (*Explanation, error) {
	const budgetShare = 8 // that the search may use
	if x.source != nil {
		limit := work.From(ctx, "").Limit() / budgetShare
		spans, found, err := searchSource(work.WithLimit(ctx, limit), x.source, word, x.factors)
		if found {
			return explanation(word, spans), nil
		}
		if _, tooLong := errors.AsType[*work.LimitError](err); !tooLong {
			return nil, err
		}
	}
	return x.parse(ctx, word)
}

// parse uses the grammar of Direct, where the components of the cut start symbol are the factors.
func (x *Explainer) parse(ctx context.Context, word []string) (*Explanation, error) {
	if err := x.prepareClosure(ctx); err != nil {
		return nil, err
	}
	forest, err := x.closure.Parse(ctx, word)
	if forest == nil {
		return nil, err
	}
	trees, err := forest.Best(ctx, 1)
	if err != nil {
		return nil, err
	}
	for _, n := range trees[0].Nodes {
		if slices.Contains(x.cut.Wholes, x.cut.Rules[n.Rule].Head) {
			return explanation(word, n.Spans), nil
		}
	}
	return &Explanation{}, nil // of the empty word
}

// explanation takes spans of a word in the order of the source.
func explanation(word []string, spans []chart.Span) *Explanation {
	spans = joinNeighbours(spans)
	e := &Explanation{}
	for i, span := range spans {
		e.Factors, e.Order = append(e.Factors, slices.Clone(word[span.Start:span.End])), append(e.Order, i)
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
