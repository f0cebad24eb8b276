package weights

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mcfc/grammar"
	"mcfc/grammar/internal/engine"
	"mcfc/internal/forest"
	"mcfc/internal/mcfg"
	"mcfc/internal/wide"
	"mcfc/internal/work"
)

// Training is inside-outside. A round finds how often each rule is expected in the derivations
// of the corpus, under the weights so far. A rule's new weight is that count over its head's.
//
// With S -> "a" | A, A -> "a" | "b", equal weights and the corpus a, the two derivations weigh
// 1/2 and 1/4. So the rules of S are expected 2/3 and 1/3 times, and those are their new weights.

// A Sentence is a word of a corpus.
type Sentence struct {
	Word  []string
	Count float64 // how often it was seen; 0 means once
}

// DefaultRounds is the greatest number of rounds, unless Training gives another.
const DefaultRounds = 100

// Training says how to train.
type Training struct {
	Rounds  int  // at most; training also stops once the likelihood has settled
	Uniform bool // start from equal weights, as a grammar that has none does

	// Skipped, if not nil, is told the index of each sentence that is left out: one that is
	// not in the language, or else one that weighs 0 at the start.
	Skipped func(index int, inLanguage bool)
	// Round, if not nil, is told the natural logarithm of the corpus's likelihood after each round.
	Round func(round int, logLikelihood float64)
}

// ErrNoSentences is the error of Train where all sentences are left out.
var ErrNoSentences = errors.New("the corpus has no sentence to train on")

// mostKeptEdges bounds the forests that are kept between rounds. The others are parsed anew.
const mostKeptEdges = 1 << 25

type trainer struct {
	Training
	ctx     context.Context
	engines *engine.Engines
	corpus  []Sentence

	weights   []wide.Float
	forests   []*forest.Forest
	skipped   []bool
	keptEdges int
}

// Train returns g with weights that make a corpus more likely, and all else the same. A rule
// that no derivation of the corpus uses gets the weight 0. Each sentence has a work budget of
// its own in each round.
func Train(ctx context.Context, g *grammar.Grammar, corpus []Sentence, how Training) (*grammar.Grammar, error) {
	const settled = 1e-8 // of the gain, relative to the log-likelihood
	if slices.ContainsFunc(corpus, func(s Sentence) bool { return !(s.Count >= 0) || math.IsInf(s.Count, 1) }) || how.Rounds < 0 {
		return nil, errors.New("the count of a sentence, and the number of rounds, must be numbers from 0 up")
	}
	engines, err := engine.New(work.From(ctx, "preparing the parser"), mcfg.Open(g))
	if err != nil {
		return nil, err
	}
	t := trainer{Training: how, ctx: ctx, engines: engines, corpus: corpus, weights: engines.Weights()}
	t.forests, t.skipped = make([]*forest.Forest, len(corpus)), make([]bool, len(corpus))
	if how.Uniform || !g.Weighted() {
		t.maximise(slices.Repeat([]wide.Float{wide.One}, g.Len()))
	}
	for round, before := 0, math.Inf(-1); ; round++ {
		counts, logLikelihood, err := t.expect(round)
		if err != nil {
			return nil, err
		}
		if round > 0 && t.Round != nil {
			t.Round(round, logLikelihood)
		}
		hasSettled := round > 1 && logLikelihood-before <= -settled*logLikelihood
		if hasSettled || round == cmp.Or(how.Rounds, DefaultRounds) {
			break
		}
		t.maximise(counts)
		before = logLikelihood
	}
	written := make([]string, len(t.weights))
	for id, weight := range t.weights {
		written[id] = weight.Text(writtenDigits)
	}
	return reweighed(engines.Source, written)
}

func (t *trainer) maximise(counts []wide.Float) {
	const leastLog = -20_000 // a rule that is dying out must still be written
	g := t.engines.Source
	ofHead := make([]wide.Float, len(g.Names))
	for id, r := range g.Rules {
		ofHead[r.Head] = ofHead[r.Head].Plus(counts[id])
	}
	for id, r := range g.Rules {
		if counts[id].IsZero() {
			continue
		}
		if counts[id] = counts[id].Over(ofHead[r.Head]); counts[id].Log() < leastLog {
			counts[id] = wide.Exp(leastLog)
		}
	}
	t.weights = counts
}

// expect returns the expected count of each rule, after so many rounds.
func (t *trainer) expect(round int) (counts []wide.Float, logLikelihood float64, err error) {
	counts = make([]wide.Float, len(t.weights))
	for i, s := range t.corpus {
		if t.skipped[i] {
			continue
		}
		meter := work.From(t.ctx, fmt.Sprintf("training, round %d, sentence %d of %d", round+1, i+1, len(t.corpus)))
		f, times := t.forest(meter, i), cmp.Or(s.Count, 1)
		var total wide.Float
		if f != nil {
			total, err = t.addCounts(meter, counts, f, wide.Of(times))
		}
		if err = cmp.Or(err, meter.Err()); err != nil {
			return nil, 0, err
		}
		if t.skipped[i] = total.IsZero(); !t.skipped[i] {
			logLikelihood += times * total.Log()
		} else if t.Skipped != nil {
			t.Skipped(i, f != nil)
		}
	}
	if !slices.Contains(t.skipped, false) {
		return nil, 0, ErrNoSentences
	}
	return counts, logLikelihood, nil
}

func (t *trainer) forest(meter *work.Meter, i int) *forest.Forest {
	f := t.forests[i]
	if f == nil {
		if f = derivations(meter, t.engines, t.corpus[i].Word); f != nil && t.keptEdges+f.Size() <= mostKeptEdges {
			t.forests[i], t.keptEdges = f, t.keptEdges+f.Size()
		}
	}
	return f
}

// addCounts adds those of one sentence, and returns its weight.
func (t *trainer) addCounts(meter *work.Meter, counts []wide.Float, f *forest.Forest, times wide.Float) (wide.Float, error) {
	totals := f.Totals(meter, forest.Weights{Rough: func(e forest.Edge) wide.Float { return t.weights[f.Rule(e)] }}, 0)
	if err := check(meter, t.engines.Source, f, totals, 0); err != nil {
		return wide.Float{}, err
	}
	visits := totals.Visits(0)
	for n := range forest.Node(f.Nodes()) {
		if _, endless := visits.Diverges(n); endless {
			return wide.Float{}, errors.New("a sentence's derivations cannot be expected to end under these weights; start from equal ones")
		}
		for e := range f.Edges(n) {
			counts[f.Rule(e)] = counts[f.Rule(e)].Plus(times.Times(visits.Of(n)).Times(totals.Share(n, e)))
		}
	}
	return totals.Of(0), nil
}
