package chart

import (
	"context"
	"math/big"
	"slices"

	"mcfc/grammar"
	"mcfc/grammar/internal/engine"
	"mcfc/internal/derive/forest"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// ErrNoBest is the error of Best where a cycle of rules multiplies the weight by
// more than 1.
var ErrNoBest = forest.ErrNoBest

// A Forest holds all derivations of one word. It never changes. The nil Forest, which a
// rejected word has, holds none.
type Forest struct {
	engines *engine.Engines
	word    []string
	parse   *engine.Parse
}

// Count returns the number of derivations, or nil if there are infinitely many.
func (f *Forest) Count(ctx context.Context) (*big.Int, error) {
	if f == nil {
		return new(big.Int), nil
	}
	meter := parsing(ctx, len(f.word))
	whole := f.parse.Whole(meter)
	if whole == nil {
		return nil, meter.Err()
	}
	meter = work.ForSentence(ctx, "counting derivations", len(f.word))
	return whole.Count(meter, 0), meter.Err()
}

// Best returns the k derivations of greatest weight, best first, or all if there
// are fewer. A derivation's weight is the product of those of its rules. Among
// equals the smaller comes first.
func (f *Forest) Best(ctx context.Context, k int) ([]*Tree, error) {
	if f == nil {
		return nil, nil
	}
	meter := work.ForSentence(ctx, "ranking derivations", len(f.word))
	best := f.parse.Best(meter, k)
	if err := meter.Err(); err != nil {
		return nil, err
	}
	var trees []*Tree
	for _, d := range best {
		trees = append(trees, f.tree(d))
	}
	return trees, nil
}

func (f *Forest) tree(d mcfg.Derivation) *Tree {
	g := f.engines.Source
	weights := f.engines.Weights()
	t := &Tree{Word: f.word, Nodes: make([]Node, len(d)), weighted: g.Weights != nil}
	for i, children := range d.Children(g) {
		head := g.Rules[d[i]].Head
		t.Nodes[i] = Node{
			Nonterminal: g.Names[head],
			Rule:        int(d[i]),
			Children:    children,
			Spans:       slices.Repeat([]Span{{Erased: true}}, g.FanOut[head]),
		}
		t.Nodes[i].Sources = mcfg.Seal[grammar.Grammar](g).Sources(int(d[i]))
		t.LogWeight += weights[d[i]].Log()
	}
	d.Spell(g, func(node, component, start, end int) { t.Nodes[node].Spans[component] = Span{Start: start, End: end} })
	return t
}
