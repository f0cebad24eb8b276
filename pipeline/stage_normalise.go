package pipeline

import (
	"fmt"

	"mcfc/grammar/weights"
	"mcfc/internal/mcfg"
	"mcfc/internal/oracle"
)

// Normalise makes the weights of each head sum to 1, and keeps the distribution over
// derivations. It implies Options.Weights. Its error may be a *weights.DivergenceError.
func Normalise() Stage { return Stage{normalisation{}} }

type normalisation struct{}

func (normalisation) String() string { return "-normalise" }

func (s normalisation) read(*reading) (operation, error) { return s, nil }

func (normalisation) worksOnWeights() {}

func (s normalisation) plan(c *compiler) (construction, error) {
	return construction{bound: c.current.fanOut(), finished: true, onGrammar: func(g *mcfg.Grammar) (*mcfg.Grammar, error) {
		normalised, err := weights.Normalise(c.ctx, c.settled())
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s, err)
		}
		result := g.Clone()
		result.Layout = g.Layout
		for id := range result.Rules {
			r := &result.Rules[id]
			r.Entry = c.ledger.Weigh(r.Entry, mcfg.Open(normalised).Weights[id])
		}
		return result, nil
	}}, nil
}

func (normalisation) define(_ *verifier, operand shortWords, maxLength int) oracle.Language {
	return operand(maxLength)
}
