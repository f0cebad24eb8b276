package cuts

import (
	"cmp"
	"context"
	"slices"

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

// An Explainer finds explanations. It is safe for concurrent use.
type Explainer struct {
	cut    *cut.Grammar
	parser *chart.Parser
}

// NewExplainer prepares to explain the words of C^n(L(g)).
func NewExplainer(ctx context.Context, g *grammar.Grammar, n int) (*Explainer, error) {
	c, err := cut.Direct(work.From(ctx, "permuting"), mcfg.Open(g), n)
	if err != nil {
		return nil, err
	}
	parser, err := chart.NewParser(ctx, mcfg.Seal[grammar.Grammar](c.Grammar))
	if err != nil {
		return nil, err
	}
	return &Explainer{c, parser}, nil
}

// Explain returns an explanation of a word, or nil if it is not in the closure. It
// parses the word with the grammar of Direct, where the components of the cut
// start symbol are the factors.
func (x *Explainer) Explain(ctx context.Context, word []string) (*Explanation, error) {
	forest, err := x.parser.Parse(ctx, word)
	if forest == nil {
		return nil, err
	}
	trees, err := forest.Best(ctx, 1)
	if err != nil {
		return nil, err
	}
	var spans []chart.Span
	for _, n := range trees[0].Nodes {
		if slices.Contains(x.cut.Wholes, x.cut.Rules[n.Rule].Head) {
			spans = n.Spans
			break
		}
	}
	spans = joinNeighbours(spans)
	e := &Explanation{}
	for i, span := range spans {
		e.Factors, e.Order = append(e.Factors, slices.Clone(word[span.Start:span.End])), append(e.Order, i)
	}
	slices.SortFunc(e.Order, func(i, j int) int { return cmp.Compare(spans[i].Start, spans[j].Start) })
	return e, nil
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
