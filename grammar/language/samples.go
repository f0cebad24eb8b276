package language

import (
	"context"
	"errors"
	"iter"
	"math/rand/v2"

	"mcfc/grammar"
	"mcfc/grammar/internal/sample"
	"mcfc/grammar/weights"
	"mcfc/internal/mcfg"
	"mcfc/internal/simplify"
	"mcfc/internal/wide"
	"mcfc/internal/work"
)

// ErrNoWords is the error of Samples where there is nothing to draw.
var ErrNoWords = errors.New("the language has no word that short")

// Samples is SamplesBetween from length 0. Where the weights diverge, it draws without them.
func Samples(ctx context.Context, g *grammar.Grammar, maxLength int, seed uint64) iter.Seq2[[]string, error] {
	return samples(seed, func() (*sampler, error) {
		s, err := newSampler(ctx, g, 0, maxLength, g.Weighted())
		if _, diverges := errors.AsType[*weights.DivergenceError](err); diverges {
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
	return samples(seed, func() (*sampler, error) { return newSampler(ctx, g, max(minLength, 0), maxLength, g.Weighted()) })
}

func samples(seed uint64, prepare func() (*sampler, error)) iter.Seq2[[]string, error] {
	return func(yield func([]string, error) bool) {
		s, err := prepare()
		for random := rand.New(rand.NewPCG(seed, 0)); err == nil; err = s.meter.Err() {
			if d := s.draw(random); d != nil && s.meter.Err() == nil {
				if !yield(s.grammar.Word(s.grammar.Spell(d, nil)), nil) {
					return
				}
				s.meter.Renew()
			}
		}
		yield(nil, err)
	}
}

// A sampler draws a length from its table. If the table cannot reach the greatest length,
// there is one more option: to draw freely, and try again if the length is out of range.
type sampler struct {
	meter             *work.Meter
	grammar           *mcfg.Grammar
	shortest, longest int

	table   *sample.Table
	free    *sample.Free
	lengths sample.Choice // from shortest up, and then that option
}

func newSampler(ctx context.Context, g *grammar.Grammar, shortest, longest int, weighted bool) (*sampler, error) {
	const shortTable = 64 // lengths, where the whole table is too large
	meter := work.From(ctx, "sampling")
	meter.Enter("sampling", "draw shorter words")
	form, values, err := toSample(meter, mcfg.Open(g), weighted)
	if err != nil {
		return nil, err
	}
	least, _ := form.Shortest()
	s := &sampler{meter: meter, grammar: form, shortest: max(shortest, int(least[form.Start])), longest: min(longest, mcfg.Endless-1)}
	if s.shortest > s.longest {
		return nil, ErrNoWords
	}
	s.table = sample.NewTable(meter, form, values)
	affordable := func(length int) bool { return s.table.Cost(length) < float64(meter.Limit())/4 }
	reach := s.longest
	if !affordable(reach) {
		s.free = s.table.Free()
	}
	if s.free != nil {
		if reach = min(s.shortest+shortTable, reach); weighted || !affordable(reach) {
			reach = -1
		}
	}
	meter.Predict(s.table.Cost(reach))
	if culprit, diverges := s.table.Fill(reach); diverges {
		return nil, &weights.DivergenceError{Nonterminal: form.Names[culprit]}
	}
	if meter.Err() != nil {
		return nil, meter.Err()
	}
	return s, s.weighLengths(reach, weighted)
}

func (s *sampler) weighLengths(reach int, weighted bool) error {
	for length := s.shortest; length <= reach; length++ {
		weight := s.table.Total(length)
		if !weighted && !weight.IsZero() {
			weight = wide.One
		}
		s.lengths = s.lengths.With(weight)
	}
	if s.free != nil {
		s.lengths = s.lengths.With(wide.One)
	}
	if s.lengths.Total().IsZero() {
		return ErrNoWords
	}
	return nil
}

// toSample returns a non-erasing grammar, and the weight of each rule. If those are made up,
// each head's sum to less than 1, so that derivations can be expected to end.
func toSample(meter *work.Meter, source *mcfg.Grammar, weighted bool) (g *mcfg.Grammar, values []wide.Float, err error) {
	if weighted {
		form, err := source.NonErasing(meter)
		if err != nil {
			return nil, nil, err
		}
		for _, id := range form.Origin {
			values = append(values, source.Value(id))
		}
		return form.Grammar, values, nil
	}
	if g, err = simplify.Of(meter, source); err != nil {
		return nil, nil, err
	}
	byHead := g.ByHead()
	for _, r := range g.Rules {
		values = append(values, wide.Of(0.9/float64(len(byHead.Of(r.Head)))))
	}
	return g, values, nil
}

func (s *sampler) draw(random *rand.Rand) mcfg.Derivation {
	option := s.lengths.Draw(random)
	if s.free != nil && option == len(s.lengths)-1 {
		return s.free.Draw(random, s.shortest, s.longest)
	}
	return s.table.Draw(random, s.shortest+option)
}
