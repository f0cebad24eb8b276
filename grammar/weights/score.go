package weights

import (
	"context"
	"iter"
	"math"
	"slices"
	"strings"
	"sync"

	"mcfc/grammar"
	"mcfc/grammar/internal/angelov"
	"mcfc/grammar/internal/inside"
	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

// A Scorer weighs sentences and their prefixes. It is safe for concurrent use.
type Scorer struct {
	*summer
	weights *weighing
	totals  *lazyTotals
	evenly  *lazyTotals // under weights of which none is 0; nil if the grammar's are such

	vocabulary *text.Vocabulary // nil if no terminal stands for unknown words
}

// NewScorer prepares a grammar.
func NewScorer(ctx context.Context, g *grammar.Grammar) (*Scorer, error) {
	summer, err := newSummer(ctx, g)
	if err != nil {
		return nil, err
	}
	values := summer.engines.Weights()
	s := &Scorer{summer: summer, weights: new(summer.weigh(values, mcfg.Open(g)))}
	s.totals = &lazyTotals{weigh: s.weights.inside}
	if slices.ContainsFunc(values, wide.Float.IsZero) {
		s.evenly = &lazyTotals{weigh: func() *inside.Weighted { return summer.inside().Evenly() }}
	}
	return s, nil
}

// WithUnknown returns a Scorer that reads each word which the grammar lacks as a terminal of the grammar.
func (s *Scorer) WithUnknown(terminal string) (*Scorer, error) {
	vocabulary, err := text.NewVocabulary(s.engines.Source.Terminals, terminal)
	if err != nil {
		return nil, err
	}
	changed := *s
	changed.vocabulary = vocabulary
	return &changed, nil
}

// symbolsOf returns those of a word, up to its first terminal that the grammar lacks.
func (s *Scorer) symbolsOf(word []string) []mcfg.Symbol {
	return s.engines.Known(s.vocabulary.Spell(word))
}

// lazyTotals finds the totals of a grammar when they are first needed, with a budget of their own.
type lazyTotals struct {
	weigh  func() *inside.Weighted
	mu     sync.Mutex
	totals *inside.Totals
}

// get fails the meter if the totals cannot be found.
func (l *lazyTotals) get(meter *work.Meter) *inside.Totals {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.totals != nil {
		return l.totals
	}
	own := meter.Aside("summing weights")
	totals := l.weigh().Totals(own)
	if own.Err() != nil {
		meter.Fail(own.Err())
		return nil
	}
	l.totals = totals
	return totals
}

// Total returns the sum over the derivations of a word.
func (s *Scorer) Total(ctx context.Context, word []string) (Number, error) {
	meter := work.ForSentence(ctx, "summing weights", len(word))
	symbols := s.symbolsOf(word)
	if len(symbols) < len(word) {
		return Number{}, meter.Err()
	}
	found := s.sum(meter, symbols, *s.weights, new(method), false)
	return Number{found.total}, meter.Err()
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
func (s *Scorer) Score(ctx context.Context, word []string) (rows []Row, err error) {
	for row, err := range s.Rows(ctx, word) {
		if err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// Rows yields the rows of Score, each as soon as it is known. An error ends them.
func (s *Scorer) Rows(ctx context.Context, word []string) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		meter := work.ForSentence(ctx, "scoring", len(word))
		symbols := s.symbolsOf(word)
		if s.isTooLong(meter, symbols) {
			inside.RefuseLength(meter)
			yield(Row{}, meter.Err())
			return
		}
		totals := s.totals.get(meter)
		if meter.Err() != nil {
			yield(Row{}, meter.Err())
			return
		}
		pass := totals.NewPass(meter, symbols)
		var before Row
		for position := range len(word) + 2 {
			var sum inside.Result
			switch {
			case position == 0:
				sum = totals.Whole()
			case before.Weight.IsZero():
			case position <= len(symbols):
				sum = pass.Prefix(position)
			case len(symbols) == len(word):
				sum = pass.Word()
			}
			if !checkSum(meter, sum) {
				yield(Row{}, meter.Err())
				return
			}
			before = rowAfter(before, sum)
			if !yield(before, nil) {
				return
			}
		}
	}
}

// isTooLong reports whether a word is over the limit on its length. It is not if the chart soon
// finds that no sentence starts like it, because nothing is summed after that point.
func (s *Scorer) isTooLong(meter *work.Meter, word []mcfg.Symbol) bool {
	const trialSteps = 10_000_000
	if len(word) < inside.MaxLength {
		return false
	}
	trial := work.Apart(meter.Plain(), trialSteps)
	viable := 0
	s.engines.WithChart(trial, func(c *angelov.Chart) {
		c.Forget()
		viable = c.Read(word[:inside.MaxLength], angelov.Anything)
	})
	return viable == inside.MaxLength || trial.Err() != nil
}

// rowAfter takes the zero Row for the one before the first.
func rowAfter(before Row, sum inside.Result) Row {
	const rounding = 1e-12 // a smaller difference of logarithms is noise
	fall := func(difference float64) float64 {
		if difference < rounding {
			return 0
		}
		return difference
	}
	row := Row{Number{sum.Total}, math.NaN(), math.NaN(), math.NaN()}
	if sum.Total.IsZero() {
		return row
	}
	row.Entropy = sum.Entropy
	if !before.Weight.IsZero() {
		row.Surprisal = fall(before.Weight.value.Over(sum.Total).Log() / math.Ln2)
		row.Reduction = fall(before.Entropy - sum.Entropy)
	}
	return row
}

// A Continuation is what may follow a prefix.
type Continuation struct {
	Terminal    string // or "" for the end of the word
	Probability Number // given the prefix; 0 if the prefix weighs nothing
}

// Next returns all that may follow a prefix, sorted.
func (s *Scorer) Next(ctx context.Context, prefix []string) (next []Continuation, err error) {
	meter := work.ForSentence(ctx, "scoring", len(prefix))
	symbols := s.symbolsOf(prefix)
	if len(symbols) < len(prefix) {
		return nil, meter.Err()
	}
	probabilities := s.probabilities(meter, s.totals, symbols)
	possible := probabilities
	if s.evenly != nil { // what weighs 0 may follow too
		possible = s.probabilities(meter, s.evenly, symbols)
	}
	if meter.Err() != nil {
		return nil, meter.Err()
	}
	for terminal := range possible {
		next = append(next, Continuation{terminal, Number{probabilities[terminal]}})
	}
	slices.SortFunc(next, func(a, b Continuation) int { return strings.Compare(a.Terminal, b.Terminal) })
	return next, nil
}

// probabilities returns those that are not 0, of each terminal and of the end.
func (s *Scorer) probabilities(meter *work.Meter, lazy *lazyTotals, prefix []mcfg.Symbol) map[string]wide.Float {
	totals := lazy.get(meter)
	if meter.Err() != nil {
		return nil
	}
	pass := totals.NewPass(meter, prefix)
	longer, shares := pass.Longer()
	end := pass.Word()
	if !checkSum(meter, longer) || !checkSum(meter, end) {
		return nil
	}
	probabilities := map[string]wide.Float{}
	add := func(terminal string, weight wide.Float) {
		if !weight.IsZero() {
			probabilities[terminal] = weight.Over(end.Total.Plus(longer.Total))
		}
	}
	add("", end.Total)
	for terminal, share := range shares {
		add(s.engines.Source.Terminals[terminal], share.Times(longer.Total))
	}
	return probabilities
}
