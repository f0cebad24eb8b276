package weights

import (
	"context"
	"sync"

	"mcfc/grammar"
	"mcfc/grammar/internal/engine"
	"mcfc/grammar/internal/inside"
	"mcfc/internal/derive/forest"
	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
	"mcfc/internal/work/policy"
)

// A summer sums over the derivations of whole sentences.
//
// Package inside does that for any sentence, in time that is at least quadratic. The chart is
// linear on a nearly deterministic grammar, and its forest is then small. So the two race.
type summer struct {
	engines *engine.Engines
	inside  func() *inside.Grammar // it is prepared when it is first needed
}

func newSummer(ctx context.Context, g *grammar.Grammar) (*summer, error) {
	meter := work.From(ctx, "preparing the parser")
	engines, err := engine.New(meter, mcfg.Open(g))
	if err != nil {
		return nil, err
	}
	prepare := func() *inside.Grammar { return inside.Prepare(engines.Tables.Form) }
	return &summer{engines, sync.OnceValue(prepare)}, nil
}

// A weighing is a set of weights, in the form for each way.
type weighing struct {
	values []wide.Float
	source *mcfg.Grammar // has them as written; nil if the values are exact
	inside func() *inside.Weighted
}

func (s *summer) weigh(values []wide.Float, source *mcfg.Grammar) weighing {
	weigh := func() *inside.Weighted { return s.inside().Weigh(values, source) }
	return weighing{values, source, sync.OnceValue(weigh)}
}

// A method records which way has won for a sentence. The zero method races them.
type method struct {
	byInside bool
	forest   *forest.Forest // the chart's
}

// A sum is what is found for one sentence.
type sum struct {
	total wide.Float
	uses  []inside.Use
}

// sum leaves any error in the meter, and the winner in how.
func (s *summer) sum(meter *work.Meter, word []mcfg.Symbol, weights weighing, how *method, countsUses bool) sum {
	var parsed *forest.Forest
	byChart := func(m *work.Meter) (found sum) {
		parsed = s.engines.ChartForest(m, word)
		if parsed != nil && m.Err() == nil {
			m.Under(m.Budget(), func() { found = s.sumForest(m, parsed, weights, countsUses) })
		}
		return found
	}
	byInside := func(m *work.Meter) sum { return sumInside(m, word, weights, countsUses) }
	switch {
	case how.byInside:
		return byInside(meter)
	case how.forest != nil:
		return s.sumForest(meter, how.forest, weights, countsUses)
	}
	headStart := s.engines.LinearSteps(len(word))
	found, winner := work.Race(meter,
		work.Way[sum]{Run: byInside, Delay: policy.ForestSumWeight * headStart},
		work.Way[sum]{Run: byChart, Weight: policy.ForestSumWeight})
	how.byInside = winner == 0
	if !how.byInside {
		how.forest = parsed
	}
	return found
}

func sumInside(meter *work.Meter, word []mcfg.Symbol, weights weighing, countsUses bool) (found sum) {
	pass := weights.inside().NewWordPass(meter, word)
	var result inside.Result
	if countsUses {
		result, found.uses = pass.Uses()
	} else {
		result = pass.Word()
	}
	checkSum(meter, result)
	found.total = result.Total
	return found
}

// checkSum fails the meter if a sum diverges, and reports whether the work may go on.
func checkSum(meter *work.Meter, result inside.Result) bool {
	if result.Cycle != "" {
		meter.Fail(&DivergenceError{result.Cycle})
	}
	return meter.Err() == nil
}

func (s *summer) sumForest(meter *work.Meter, f *forest.Forest, weights weighing, countsUses bool) (found sum) {
	ofEdges := f.RuleWeights(weights.source, weights.values)
	if weights.source == nil {
		ofEdges.Precise = nil
	}
	totals := f.Totals(meter, ofEdges, 0)
	if err := check(meter, s.engines.Source, f, totals, 0); err != nil {
		meter.Fail(err)
		return found
	}
	found.total = totals.Of(0)
	if countsUses {
		found.uses = make([]inside.Use, 0, f.Size())
		totals.Uses(0, func(id mcfg.RuleID, times wide.Float) {
			found.uses = append(found.uses, inside.Use{Rule: id, Times: times})
		})
	}
	return found
}
