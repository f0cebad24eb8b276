package pipeline

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"mcfc/closure/cuts"
	"mcfc/grammar"
	"mcfc/grammar/chart"
	"mcfc/grammar/weights"
	"mcfc/internal/text"
)

// Questions say what a Parser finds out about each sentence, besides whether it is in the language.
type Questions struct {
	Trees int  // how many of the best derivations to give
	Count bool // the number of derivations
	Total bool // the sum of their weights; it implies Options.Weights
	// Next takes the sentence as a prefix, and asks what can follow it. With Total, it also asks
	// for the probabilities. It cannot go with the other questions.
	Next bool
	// Explain asks for the factors and their order. The last stage must be a Perm.
	Explain bool
	// Unknown, unless it is empty, is the terminal that stands for each word that is no terminal of
	// the input, as the stages have changed those.
	Unknown string
}

func (q Questions) needDerivations() bool { return q.Trees > 0 || q.Count || q.Total || q.Next }

// An Answer is what a Parser has found out about one sentence.
type Answer struct {
	Accepted bool
	// Reason says why the sentence is rejected or, for Questions.Next, why no word starts with it.
	Reason string

	Trees   []*chart.Tree
	Grammar *grammar.Grammar // the one whose rules the trees use
	Count   *big.Int         // nil if there are infinitely many derivations
	Total   weights.Number
	// Next has the terminals that can follow, sorted, and "" if the word may end. Their
	// probabilities are 0 without Questions.Total.
	Next        []weights.Continuation
	Explanation *cuts.Explanation

	// Way is the way that won the race, if there was one.
	Way Way
}

// A Parser answers questions about sentences in the language of an input after some stages.
//
// If the last stage is a Perm and the options leave its route open, the Parser races several
// ways for each sentence, and builds a closure only when a sentence needs it. It is safe for
// concurrent use.
type Parser struct {
	// Report tells of the stages that NewParser has built.
	Report Report

	questions  Questions
	terminals  []string
	vocabulary *text.Vocabulary // nil if no terminal stands for unknown words
	explainer  *cuts.Explainer
	// Exactly one of these is set.
	compiled *compiledParser
	racing   *racingParser
}

// NewParser prepares to answer some questions.
func NewParser(ctx context.Context, in Input, options Options, questions Questions) (*Parser, error) {
	_, read, err := readStages(in, options.Stages)
	if err != nil {
		return nil, err
	}
	options.Weights = options.Weights || questions.Total || needWeights(options.Stages)
	factors := lastFactors(options.Stages)
	switch {
	case questions.Next && (questions.Trees > 0 || questions.Count || questions.Explain):
		return nil, errors.New("the next terminals cannot be asked for with trees, a count or an explanation")
	case questions.Explain && factors == 0:
		return nil, errors.New("an explanation needs a permutation closure as the last stage")
	}
	p := &Parser{questions: questions}
	routeIsOpen := (options.Route == "" || options.Route == RouteAuto) && options.FanOut == 0 && !options.Raw
	// Without weights, trees and counts belong to the grammar that Compile gives.
	waysAgree := options.Weights || !questions.needDerivations()
	if factors > 1 && routeIsOpen && waysAgree {
		err = p.prepareRace(ctx, in, options)
	} else {
		err = p.prepareCompiled(ctx, in, options)
	}
	if err == nil && questions.Explain {
		err = p.prepareExplainer(ctx, in, options)
	}
	if err == nil && questions.Unknown != "" {
		p.vocabulary, err = text.NewVocabulary(read.alphabet, questions.Unknown)
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// lastFactors returns the N of the last stage, or 0 if that is no Perm.
func lastFactors(stages []Stage) int {
	if len(stages) == 0 {
		return 0
	}
	last, _ := stages[len(stages)-1].operation.(permutation)
	return last.factors
}

// beforeLastStage compiles all other stages.
func beforeLastStage(ctx context.Context, in Input, options Options) (*Result, error) {
	options.Stages = options.Stages[:len(options.Stages)-1]
	return Compile(ctx, in, options)
}

func (p *Parser) prepareCompiled(ctx context.Context, in Input, options Options) (err error) {
	g := in.Grammar // without stages, the trees use the user's own rules
	if g == nil || len(options.Stages) > 0 {
		result, err := Compile(ctx, in, options)
		if err != nil {
			return err
		}
		g = result.Grammar
		p.Report = result.Report
	}
	p.terminals = g.Terminals()
	p.compiled, err = newCompiledParser(ctx, g, p.questions)
	return err
}

func (p *Parser) prepareExplainer(ctx context.Context, in Input, options Options) error {
	before, err := beforeLastStage(ctx, in, options)
	if err != nil {
		return err
	}
	newExplainer := cuts.NewExplainer
	if options.Weights {
		newExplainer = cuts.NewWeightedExplainer
	}
	p.explainer, err = newExplainer(ctx, before.Grammar, lastFactors(options.Stages))
	return err
}

// Terminals returns those of the language.
func (p *Parser) Terminals() []string { return slices.Clone(p.terminals) }

// Parse answers the questions about one sentence.
//
// The last argument is the number of sentences that come before this one in the caller's input.
// The more there are, the sooner a closure is worth building. The winner of a race depends on
// the arguments alone, and never on other calls.
func (p *Parser) Parse(ctx context.Context, sentence []string, earlier int) (answer Answer, err error) {
	word := p.vocabulary.Spell(sentence)
	if p.racing != nil {
		answer, err = p.racing.parse(ctx, word, max(earlier, 0))
	} else {
		answer, err = p.compiled.parse(func(call func(context.Context) error) error { return call(ctx) }, word)
	}
	if err == nil && answer.Accepted && p.explainer != nil {
		answer.Explanation, err = p.explainer.Explain(ctx, word)
	}
	if err != nil {
		return Answer{}, err
	}
	if p.vocabulary != nil {
		answer.restore(slices.Clone(sentence))
	}
	return answer, nil
}

// restore puts the user's own words where the terminal for unknown words was read.
func (a *Answer) restore(sentence []string) {
	for _, tree := range a.Trees {
		tree.Word = sentence
	}
	if a.Explanation == nil {
		return
	}
	rest := sentence
	for _, i := range a.Explanation.Order {
		copied := copy(a.Explanation.Factors[i], rest)
		rest = rest[copied:]
	}
}
