package job

import (
	"context"
	"errors"
	"strings"

	"mcfc/automaton/analysis"
	"mcfc/grammar"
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
	verdict, err := verdictOf(word, answer)
	if err != nil {
		return err
	}
	send(Reply{Verdict: verdict})
	if !answer.Accepted {
		return nil
	}
	drawn, err := p.drawRun(ctx, word)
	run := &RunPage{Page: drawn}
	if err != nil {
		run.WhyNot = failureOf(err).Message
	}
	send(Reply{Run: run})
	return nil
}

func verdictOf(word []string, answer pipeline.Answer) (*Verdict, error) {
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
	parse := page.Parse{Word: word, Trees: answer.Trees, Explanation: answer.Explanation}
	err := page.Parses(&drawn, answer.Grammar, []page.Parse{parse})
	v.Derivation = drawn.String()
	return v, err
}

// drawRun always takes the paper's automaton, as the other routes have no run of their own.
func (p *plan) drawRun(ctx context.Context, word []string) (string, error) {
	m, _, err := pipeline.Automaton(ctx, p.in, pipeline.Options{Stages: p.options().Stages})
	if err != nil {
		return "", err
	}
	run, err := analysis.FindRun(ctx, m, word)
	if err != nil {
		return "", err
	}
	if run == nil {
		return "", errors.New("the automaton has no run on an accepted sentence; this is a fault in mcfc")
	}
	var drawn strings.Builder
	err = page.Run(&drawn, run)
	return drawn.String(), err
}
