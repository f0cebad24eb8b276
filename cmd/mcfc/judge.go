package main

import (
	"context"
	"fmt"
	"slices"

	"mcfc/closure/cuts"
	"mcfc/grammar"
	"mcfc/grammar/chart"
	"mcfc/grammar/weights"
	"mcfc/internal/diag"
)

// A judge answers what the flags ask about a sentence.
type judge struct {
	trees                       int
	count, total, next, explain bool
	form                        string

	grammar   *grammar.Grammar
	terminals []string
	parser    *chart.Parser // nil where the explainer alone gives the verdict
	scorer    *weights.Scorer
	explainer *cuts.Explainer
	factors   int // of a last -perm
}

func (j *judge) prepare(ctx context.Context, g *grammar.Grammar) (err error) {
	j.grammar, j.terminals = g, g.Terminals()
	if j.parser, err = chart.NewParser(ctx, g); err == nil && j.total {
		j.scorer, err = weights.NewScorer(ctx, g)
	}
	return err
}

func (j *judge) judge(ctx context.Context, s sentence) verdict {
	v := verdict{Sentence: s.word, place: s.place, err: s.err}
	if v.err != nil {
		return v
	}
	var answered bool
	switch {
	case j.next && j.total:
		answered, v.err = j.weighNext(ctx, &v)
	case j.next:
		answered, v.err = j.predict(ctx, &v)
	default:
		v.err = j.derive(ctx, &v)
		answered = v.Accepted
	}
	if v.err == nil && !answered {
		v.Reason, v.err = j.diagnose(ctx, s.word)
	}
	v.err = s.placed(v.err)
	return v
}

// predict reports whether the sentence is the start of a word.
func (j *judge) predict(ctx context.Context, v *verdict) (bool, error) {
	p, err := j.parser.Predict(ctx, v.Sentence)
	if v.Next = []string{}; err != nil || p.Viable < len(v.Sentence) {
		return false, err
	}
	v.Accepted, v.Next = p.Complete, append(v.Next, p.Next...)
	return p.Complete || len(p.Next) > 0, nil
}

// weighNext is predict with probabilities.
func (j *judge) weighNext(ctx context.Context, v *verdict) (bool, error) {
	next, err := j.scorer.Next(ctx, v.Sentence)
	v.Next, v.Probabilities = []string{}, map[string]weights.Number{}
	for _, c := range next {
		if v.Probabilities[c.Terminal] = c.Probability; c.Terminal == "" {
			v.Accepted = true
		} else {
			v.Next = append(v.Next, c.Terminal)
		}
	}
	return len(next) > 0, err
}

func (j *judge) derive(ctx context.Context, v *verdict) (err error) {
	if j.total {
		total, err := j.scorer.Total(ctx, v.Sentence)
		if v.Total = &total; err != nil {
			return err
		}
	}
	if j.explainer != nil {
		e, err := j.explainer.Explain(ctx, v.Sentence)
		if err != nil {
			return err
		}
		if j.explain {
			v.Explanation = explanationOf(e)
		}
		if v.Accepted = e != nil; j.parser == nil {
			return nil
		}
	}
	if j.trees == 0 && !j.count {
		v.Accepted, err = j.parser.Accepts(ctx, v.Sentence)
		return err
	}
	forest, err := j.parser.Parse(ctx, v.Sentence)
	if v.Accepted = forest != nil; err != nil {
		return err
	}
	if j.count {
		n, err := forest.Count(ctx)
		if v.Count = "infinite"; err != nil {
			return err
		} else if n != nil {
			v.Count = n.String()
		}
	}
	if j.trees > 0 && v.Accepted {
		v.Trees, err = forest.Best(ctx, j.trees)
	}
	return err
}

func (j *judge) diagnose(ctx context.Context, word []string) (string, error) {
	if j.parser != nil {
		return j.parser.Diagnose(ctx, word)
	}
	if at := slices.IndexFunc(word, func(t string) bool { return !slices.Contains(j.terminals, t) }); at >= 0 {
		return fmt.Sprintf("word %d, %q, is not in the grammar", at+1, diag.Clip(word[at])), nil
	}
	return fmt.Sprintf("no order of at most %d factors of it is in the language", j.factors), nil
}
