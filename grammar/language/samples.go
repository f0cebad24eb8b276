package language

import (
	"context"
	"errors"
	"iter"
	"math/rand/v2"

	"mcfc/grammar"
	"mcfc/grammar/internal/sample"
	"mcfc/grammar/weights"
	"mcfc/internal/construct/normal"
	"mcfc/internal/construct/simplify"
	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/work"
)

// ErrNoWords is the error of Samples where there is nothing to draw.
var ErrNoWords = errors.New("the language has no word that short")

// Samples is SamplesBetween from length 0. If it cannot draw by weight, it draws without the
// weights. That is so if they diverge, if all short words weigh 0, or if a limit is met.
func Samples(ctx context.Context, g *grammar.Grammar, maxLength int, seed uint64) iter.Seq2[[]string, error] {
	return samples(seed, func() (*sampler, error) {
		s, err := newSampler(ctx, g, 0, maxLength, g.Weighted())
		if err != nil && g.Weighted() {
			return newSampler(ctx, g, 0, maxLength, false)
		}
		return s, err
	})
}

// SamplesBetween yields random words of minLength to maxLength terminals, without end.
// Within a release, equal seeds give equal words.
//
// With weights, a word's chance is in proportion to the sum over its derivations. If that
// sum is infinite, the error is a *weights.DivergenceError. Without weights a length is drawn
// first, and then each word of that length can be drawn, though not with equal chance.
func SamplesBetween(ctx context.Context, g *grammar.Grammar, minLength, maxLength int, seed uint64) iter.Seq2[[]string, error] {
	return samples(seed, func() (*sampler, error) {
		return newSampler(ctx, g, max(minLength, 0), maxLength, g.Weighted())
	})
}

func samples(seed uint64, prepare func() (*sampler, error)) iter.Seq2[[]string, error] {
	return func(yield func([]string, error) bool) {
		s, err := prepare()
		for random := rand.New(rand.NewPCG(seed, 0)); err == nil; err = s.meter.Err() {
			if d := s.draw(random); d != nil && s.meter.Err() == nil {
				if !yield(s.grammar.Word(d.Spell(s.grammar, nil)), nil) {
					return
				}
				s.meter.Renew()
			}
		}
		yield(nil, err)
	}
}

// A sampler draws a length from its table, and then a derivation of that length. Where the
// table is costly, it can also draw freely, and try again if the length is out of range.
//
// With weights, both ways give the same chances. So it draws freely until the failed draws
// have cost as much as the table would. Without weights, it draws freely only beyond the
// lengths that the table can afford.
type sampler struct {
	meter             *work.Meter
	grammar           *mcfg.Grammar
	shortest, longest int
	weighted          bool

	table   *sample.Table
	free    *sample.Free
	wasted  int64         // the steps of failed draws
	lengths sample.Choice // from shortest up, and then the option to draw freely
}

func newSampler(ctx context.Context, g *grammar.Grammar, shortest, longest int, weighted bool) (*sampler, error) {
	const (
		cheapTable = 1_000_000 // steps
		shortTable = 64        // lengths, where the whole table is too large
	)
	meter := work.From(ctx, "sampling")
	meter.Enter("sampling", "draw shorter words")
	form, values, err := toSample(meter, mcfg.Open(g), weighted)
	if err != nil {
		return nil, err
	}
	least, _ := analyse.Shortest(form)
	s := &sampler{meter: meter, grammar: form, weighted: weighted, table: sample.NewTable(meter, form, values)}
	s.shortest = max(shortest, int(least[form.Start]))
	s.longest = min(longest, mcfg.Endless-1)
	if s.shortest > s.longest {
		return nil, ErrNoWords
	}
	if !s.affords(s.longest) || weighted && s.table.Cost(s.longest) > cheapTable {
		s.free = s.table.Free(work.Apart(ctx, meter.Limit()))
	}
	reach := min(s.shortest+shortTable, s.longest)
	switch {
	case s.free == nil:
		s.tabulate(s.longest)
	case weighted || !s.affords(reach):
		s.tabulate(-1)
	default:
		s.tabulate(reach)
	}
	return s, meter.Err()
}

func (s *sampler) affords(length int) bool { return s.table.Cost(length) < float64(s.meter.Limit())/4 }

// tabulate fills the table up to a length, and weighs the options. It leaves any error in the meter.
func (s *sampler) tabulate(reach int) {
	s.meter.Predict(s.table.Cost(reach))
	s.table.Fill(reach)
	s.lengths = nil
	for length := s.shortest; length <= reach && s.meter.Err() == nil; length++ {
		if culprit, diverges := s.table.Diverges(length); diverges {
			s.meter.Fail(&weights.DivergenceError{Nonterminal: s.grammar.Names[culprit]})
		}
		weight := s.table.Total(length)
		if !s.weighted && !weight.IsZero() {
			weight = wide.One
		}
		s.lengths = s.lengths.With(weight)
	}
	if s.free != nil {
		s.lengths = s.lengths.With(wide.One)
	}
	if s.lengths.Total().IsZero() {
		s.meter.Fail(ErrNoWords)
	}
}

// toSample returns a non-erasing grammar, and the weight of each rule. Those that are made up
// favour the rules that lead to much of the grammar.
func toSample(meter *work.Meter, source *mcfg.Grammar, weighted bool) (g *mcfg.Grammar, values []wide.Float, err error) {
	if weighted {
		form, err := normal.NonErasing(meter, source)
		if err != nil {
			return nil, nil, err
		}
		for _, id := range form.Origin {
			values = append(values, source.Value(id))
		}
		return form.Grammar, values, nil
	}
	g, err = simplify.Of(meter, source)
	if err != nil {
		return nil, nil, err
	}
	return g, sample.NewWitnesses(g).Weights(), nil
}

// draw returns nil if it is to be called again.
func (s *sampler) draw(random *rand.Rand) mcfg.Derivation {
	option := s.lengths.Draw(random)
	if s.free == nil || option < len(s.lengths)-1 {
		return s.table.Draw(random, s.shortest+option)
	}
	before := s.meter.Spent()
	d := s.free.Draw(random, s.shortest, s.longest)
	if d != nil || !s.weighted {
		return d
	}
	s.wasted += s.meter.Spent() - before
	if float64(s.wasted) > s.table.Cost(s.longest) && s.affords(s.longest) {
		s.free = nil
		s.tabulate(s.longest)
	}
	return nil
}
