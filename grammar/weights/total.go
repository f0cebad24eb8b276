// Package weights puts the weights of a grammar to work: totals and entropy, normalising,
// the weights of sentences and their prefixes, and training.
//
// A derivation weighs the product of its rules' weights, and a rule without one counts as 1.
package weights

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"

	"mcfc/grammar"
	"mcfc/internal/container/graph"
	"mcfc/internal/derive/forest"
	"mcfc/internal/derive/wide"
	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// A DivergenceError says that a sum over derivations is infinite.
type DivergenceError struct {
	Nonterminal string // one on a cycle of rules that makes it so
}

func (e *DivergenceError) Error() string {
	return fmt.Sprintf("the total weight diverges, on a cycle of rules through %s", diag.Clip(e.Nonterminal))
}

// A Summary describes all derivations of a grammar.
type Summary struct {
	Total Number // of their weights
	// Entropy is that of the derivations, in bits. It is +∞ where they cannot be expected to
	// end, though they all do, and NaN if the total is 0.
	Entropy float64
}

// Summarise returns a *DivergenceError if the total is infinite.
func Summarise(ctx context.Context, g *grammar.Grammar) (Summary, error) {
	core := mcfg.Open(g)
	meter := summing(ctx)
	_, totals, err := totalsOf(meter, core, forest.Node(core.Start))
	if err != nil {
		return Summary{}, err
	}
	start := forest.Node(core.Start)
	entropies := totals.Entropies(start)
	s := Summary{Number{totals.Of(start)}, entropies.Of(start).Float64()}
	if _, infinite := entropies.Diverges(start); infinite {
		s.Entropy = math.Inf(1)
	}
	if s.Total.IsZero() {
		s.Entropy = math.NaN()
	}
	return s, meter.Err()
}

func summing(ctx context.Context) *work.Meter { return work.From(ctx, "summing weights") }

// totalsOf solves a grammar from some nonterminals, of which the start must be one.
func totalsOf(meter *work.Meter, g *mcfg.Grammar, roots ...forest.Node) (*forest.Forest, *forest.Totals, error) {
	all := forest.Of(g)
	totals := all.Totals(meter, all.RuleWeights(g, g.Values()), roots...)
	return all, totals, check(meter, g, all, totals, forest.Node(g.Start))
}

// check returns why the totals of some roots are not known.
func check(meter *work.Meter, g *mcfg.Grammar, f *forest.Forest, totals *forest.Totals, roots ...forest.Node) error {
	for _, root := range roots {
		if culprit, diverges := totals.Diverges(root); diverges && meter.Err() == nil {
			for e := range f.Edges(culprit) {
				return &DivergenceError{g.Names[g.Rules[f.Rule(e)].Head]}
			}
		}
	}
	return meter.Err()
}

// Normalise returns g with the same distribution over its derivations, and with weights that
// sum to 1 for each head. A head whose total is 0 or infinite, and so is in no derivation that
// weighs anything, gets equal weights. A weight that is right already stays as it is written,
// except that the heaviest of each head makes up for the rounding of the others.
func Normalise(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
	core := mcfg.Open(g)
	meter := summing(ctx)
	all, totals, err := totalsOf(meter, core, graph.All[forest.Node](len(core.Names))...)
	if err != nil {
		return nil, err
	}
	if totals.Of(forest.Node(core.Start)).IsZero() {
		return nil, errors.New("the total weight is 0, so there is no distribution to keep")
	}
	written := make([]string, len(core.Rules))
	byHead := core.ByHead()
	for head := range forest.Node(all.Nodes()) {
		for e := range all.Edges(head) {
			id := all.Rule(e)
			share := totals.Share(head, e)
			switch {
			case totals.Of(head).IsZero():
				written[id] = big.NewRat(1, int64(len(byHead.Of(mcfg.Nonterminal(head))))).RatString()
			case core.Weight(id) != "" && nearlyEqual(share, core.Value(id)):
				written[id] = core.Weight(id)
			default:
				written[id] = share.Text(writtenDigits)
			}
		}
	}
	return reweighed(meter, core, written)
}

func nearlyEqual(x, y wide.Float) bool {
	const rounding = 1e-13
	return x == y || !y.IsZero() && math.Abs(x.Over(y).Float64()-1) < rounding
}

// A Derived word comes with the weight of one of its derivations.
type Derived struct {
	Word   []string
	Weight Number
}

// Best returns the k derivations of greatest weight, best first, or all if there are fewer.
// Among equals the smaller comes first. The error may be chart.ErrNoBest.
func Best(ctx context.Context, g *grammar.Grammar, k int) (best []Derived, err error) {
	core := mcfg.Open(g)
	meter := work.From(ctx, "ranking derivations")
	values := core.Values()
	derivations := forest.Of(core).Best(meter, forest.Node(core.Start), forest.NewRanking(core, values), k)
	for i := 0; i < len(derivations) && meter.Err() == nil; i++ {
		weight := wide.One
		for _, id := range derivations[i] {
			weight = weight.Times(values[id])
			meter.Spend(len(core.Rules[id].Yield))
		}
		if meter.Err() == nil {
			best = append(best, Derived{core.Word(derivations[i].Spell(core, nil)), Number{weight}})
		}
	}
	if meter.Err() != nil {
		return nil, meter.Err()
	}
	return best, nil
}
