package weights

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mcfc/grammar"
	"mcfc/internal/container/table"
	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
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
	// Unknown, unless it is empty, is the terminal that stands for each word that the grammar lacks.
	Unknown string

	// Skipped, if not nil, is told the index of each sentence that is left out: one that is
	// not in the language, or else one that weighs 0 at the start.
	Skipped func(index int, inLanguage bool)
	// Round, if not nil, is told the natural logarithm of the corpus's likelihood after each round.
	Round func(round int, logLikelihood float64)
}

// ErrNoSentences is the error of Train where all sentences are left out.
var ErrNoSentences = errors.New("the corpus has no sentence to train on")

// mostKeptEdges bounds the forests that are kept between rounds.
const mostKeptEdges = 1 << 23

type trainer struct {
	Training
	*summer
	weights   []wide.Float
	examples  []*example
	exampleOf []*example // for each sentence of the corpus
	keptEdges int
}

// An example is a sentence, however often the corpus repeats it.
type example struct {
	word    []mcfg.Symbol
	first   int // its first index in the corpus
	count   float64
	method  method
	skipped bool
	// inLanguage and reported are for an example that is skipped.
	inLanguage, reported bool
}

// Train returns g with weights that make a corpus more likely, and all else the same. A rule
// that no derivation of the corpus uses gets the weight 0. Each sentence has a work budget of
// its own in each round. The sentences are summed on all cores, and a repeated one only once.
func Train(ctx context.Context, g *grammar.Grammar, corpus []Sentence, how Training) (*grammar.Grammar, error) {
	const settled = 1e-8 // of the gain, relative to the log-likelihood
	t, err := newTrainer(ctx, g, corpus, how)
	if err != nil {
		return nil, err
	}
	lastRound := cmp.Or(how.Rounds, DefaultRounds)
	before := math.Inf(-1)
	for round := 0; ; round++ {
		counts, logLikelihood, err := t.expect(ctx, round, round < lastRound)
		if err != nil {
			return nil, err
		}
		if round > 0 && t.Round != nil {
			t.Round(round, logLikelihood)
		}
		hasSettled := round > 1 && logLikelihood-before <= -settled*logLikelihood
		if hasSettled || round == lastRound {
			break
		}
		t.maximise(counts)
		before = logLikelihood
	}
	written := make([]string, len(t.weights))
	for id, weight := range t.weights {
		written[id] = weight.Text(writtenDigits)
	}
	return reweighed(work.From(ctx, "writing weights"), t.engines.Source, written)
}

func newTrainer(ctx context.Context, g *grammar.Grammar, corpus []Sentence, how Training) (*trainer, error) {
	hasBadCount := func(s Sentence) bool { return !(s.Count >= 0) || math.IsInf(s.Count, 1) }
	if slices.ContainsFunc(corpus, hasBadCount) || how.Rounds < 0 {
		return nil, errors.New("the count of a sentence, and the number of rounds, must be numbers from 0 up")
	}
	summer, err := newSummer(ctx, g)
	if err != nil {
		return nil, err
	}
	var vocabulary *text.Vocabulary
	if how.Unknown != "" {
		vocabulary, err = text.NewVocabulary(g.Terminals(), how.Unknown)
	}
	t := &trainer{Training: how, summer: summer, weights: summer.engines.Weights()}
	var distinct table.Tuples[int32, mcfg.Symbol]
	for i, s := range corpus {
		word := t.engines.Known(vocabulary.Spell(s.Word))
		hasUnknown := len(word) < len(s.Word)
		if hasUnknown {
			word = []mcfg.Symbol{mcfg.End}
		}
		id, isNew := distinct.ID(word)
		if isNew {
			t.examples = append(t.examples, &example{word: word, first: i, skipped: hasUnknown})
		}
		t.examples[id].count += cmp.Or(s.Count, 1)
		t.exampleOf = append(t.exampleOf, t.examples[id])
	}
	if slices.ContainsFunc(t.examples, func(e *example) bool { return math.IsInf(e.count, 1) }) {
		return nil, errors.New("the counts of a sentence are too great to be added up")
	}
	if how.Uniform || !g.Weighted() {
		t.maximise(slices.Repeat([]wide.Float{wide.One}, g.Len()))
	}
	return t, err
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
		counts[id] = counts[id].Over(ofHead[r.Head])
		if counts[id].Log() < leastLog {
			counts[id] = wide.Exp(leastLog)
		}
	}
	t.weights = counts
}

// A finding is what one round finds for an example.
type finding struct {
	sum
	method     method
	inLanguage bool
}

// expect returns the log-likelihood after so many rounds and, if that is wanted, the expected
// count of each rule.
func (t *trainer) expect(ctx context.Context, round int, wantsCounts bool) (counts []wide.Float, logLikelihood float64, err error) {
	weights := t.weigh(t.weights, nil)
	examples := slices.DeleteFunc(slices.Clone(t.examples), func(e *example) bool { return e.skipped })
	task := func(ctx context.Context, e *example, emit func(finding)) error {
		stage := fmt.Sprintf("training, round %d, sentence %d of %d", round+1, e.first+1, len(t.exampleOf))
		meter := work.ForSentence(ctx, stage, len(e.word))
		found := finding{method: e.method}
		found.sum = t.sum(meter, e.word, weights, &found.method, wantsCounts)
		if found.total.IsZero() && meter.Err() == nil {
			found.inLanguage = t.engines.Accepts(meter, t.engines.Source.Word(e.word))
		}
		if meter.Err() == nil {
			emit(found)
		}
		return meter.Err()
	}
	counts = make([]wide.Float, len(t.weights))
	for outcome := range work.InOrder(ctx, slices.Values(examples), task) {
		if outcome.Err != nil {
			return nil, 0, outcome.Err
		}
		logLikelihood += t.take(outcome.Item, outcome.Value, counts)
	}
	return counts, logLikelihood, t.reportSkipped()
}

// take adds a finding to the counts, and returns its part of the log-likelihood.
func (t *trainer) take(e *example, found finding, counts []wide.Float) float64 {
	if found.total.IsZero() {
		e.skipped = true
		e.inLanguage = found.inLanguage
		return 0
	}
	e.method.byInside = found.method.byInside
	f := found.method.forest
	if f != nil && e.method.forest == nil && t.keptEdges+f.Size() <= mostKeptEdges {
		e.method.forest = f
		t.keptEdges += f.Size()
	}
	times := wide.Of(e.count)
	for _, use := range found.uses {
		counts[use.Rule] = counts[use.Rule].Plus(times.Times(use.Times))
	}
	return e.count * found.total.Log()
}

// reportSkipped tells of the sentences that are newly left out, and fails if none remains.
func (t *trainer) reportSkipped() error {
	for i, e := range t.exampleOf {
		if e.skipped && !e.reported && t.Skipped != nil {
			t.Skipped(i, e.inLanguage)
		}
	}
	err := ErrNoSentences
	for _, e := range t.examples {
		e.reported = e.skipped
		if !e.skipped {
			err = nil
		}
	}
	return err
}
