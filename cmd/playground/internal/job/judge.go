package job

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mcfc/automaton"
	"mcfc/automaton/analysis"
	"mcfc/closure/cuts"
	"mcfc/grammar"
	"mcfc/grammar/chart"
	"mcfc/pipeline"
	"mcfc/pipeline/page"
)

// A Verdict says whether a sentence is in the compiled language.
type Verdict struct {
	Accepted bool   `json:"accepted"`
	Reason   string `json:"reason"`
	// Factors has those of the source word, and Order their indexes as they stand in the sentence.
	// Both are empty if a stage follows the closure.
	Factors    []string `json:"factors"`
	Order      []int    `json:"order"`
	Derivation string   `json:"derivation"` // a whole page
}

// A RunPage is the page of an accepting run, or the reason why there is none.
type RunPage struct {
	Page   string `json:"page"`
	WhyNot string `json:"whyNot"`
}

func (p *plan) judge(ctx context.Context, sentence string, send func(Reply)) error {
	questions := pipeline.Questions{Trees: 1, Explain: len(p.after) == 0}
	parser, err := pipeline.NewParser(ctx, p.in, p.options(), questions)
	if err != nil {
		return err
	}
	word, err := grammar.ParseWord(sentence, parser.Terminals())
	if err != nil {
		return err
	}
	answer, err := parser.Parse(ctx, word, 0)
	if err != nil {
		return err
	}
	notes := countNotes(ctx, word, answer)
	verdict, err := verdictOf(word, answer, notes)
	if err != nil {
		return err
	}
	send(Reply{Verdict: verdict})
	if !answer.Accepted {
		return nil
	}
	run, err := p.findRun(ctx, word)
	if err != nil {
		send(Reply{Run: &RunPage{WhyNot: whyNoRun(err)}})
		return nil
	}
	if answer.Explanation != nil && p.factors > 1 { // a sentence may have several sources, and the page shows one
		answer.Explanation = explanationOf(run)
		if verdict, err = verdictOf(word, answer, notes); err != nil {
			return err
		}
		send(Reply{Verdict: verdict})
	}
	var drawn strings.Builder
	err = page.Run(&drawn, run)
	send(Reply{Run: &RunPage{Page: drawn.String()}})
	return err
}

// countNotes says that one of several derivations is shown, if they can be counted.
func countNotes(ctx context.Context, word []string, answer pipeline.Answer) []string {
	if !answer.Accepted {
		return nil
	}
	ctx = pipeline.WithLimit(ctx, budget/10)
	parser, err := chart.NewParser(ctx, answer.Grammar)
	if err != nil {
		return nil
	}
	forest, err := parser.Parse(ctx, word)
	if err != nil {
		return nil
	}
	switch count, err := forest.Count(ctx); {
	case err != nil:
	case count == nil:
		return []string{"One of infinitely many derivations is shown."}
	case count.BitLen() > 1:
		return []string{fmt.Sprintf("One of %v derivations is shown.", count)}
	}
	return nil
}

// explanationOf returns the factors that a run reads. The first may be empty.
func explanationOf(run *automaton.Run) *cuts.Explanation {
	e := &cuts.Explanation{}
	if len(run.Word) == 0 {
		return e
	}
	for _, s := range run.Steps {
		if s.Factor == 0 {
			continue
		}
		for len(e.Factors) < s.Factor {
			e.Factors = append(e.Factors, nil)
		}
		if !slices.Contains(e.Order, s.Factor-1) {
			e.Order = append(e.Order, s.Factor-1)
		}
		if s.Transition.Input != "" {
			e.Factors[s.Factor-1] = append(e.Factors[s.Factor-1], s.Transition.Input)
		}
	}
	return e
}

func whyNoRun(err error) string {
	if _, ok := errors.AsType[*pipeline.LimitError](err); ok {
		return "The paper’s automaton is too large here to show a run. A smaller N or a shorter sentence may have one."
	}
	return err.Error()
}

func verdictOf(word []string, answer pipeline.Answer, notes []string) (*Verdict, error) {
	v := &Verdict{Accepted: answer.Accepted, Reason: answer.Reason, Factors: []string{}, Order: []int{}}
	if !answer.Accepted {
		return v, nil
	}
	if e := answer.Explanation; e != nil {
		for _, factor := range e.Factors {
			v.Factors = append(v.Factors, grammar.FormatWord(factor))
		}
		v.Order = append(v.Order, e.Order...)
	}
	var drawn strings.Builder
	parse := page.Parse{Word: word, Trees: answer.Trees, Notes: notes, Explanation: answer.Explanation}
	err := page.Parses(&drawn, answer.Grammar, []page.Parse{parse})
	v.Derivation = drawn.String()
	return v, err
}

// findRun always takes the paper's automaton, as the other routes have no run of their own.
func (p *plan) findRun(ctx context.Context, word []string) (*automaton.Run, error) {
	m, _, err := pipeline.Automaton(ctx, p.in, pipeline.Options{Stages: p.options().Stages})
	if err != nil {
		return nil, err
	}
	run, err := analysis.FindRun(ctx, m, word)
	if err == nil && run == nil {
		err = errors.New("the automaton has no run on an accepted sentence; this is a fault in mcfc")
	}
	return run, err
}
