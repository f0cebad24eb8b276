package weights

import (
	"mcfc/grammar"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// writtenDigits is the precision of a weight that has been worked out.
const writtenDigits = 15

// reweighed returns a grammar with other weights, and all else the same. The weights of each
// head must sum to 0, or to about 1.
func reweighed(meter *work.Meter, g *mcfg.Grammar, written []string) (*grammar.Grammar, error) {
	for _, weight := range written {
		if _, err := mcfg.ParseWeight(weight); err != nil {
			return nil, &work.LimitError{
				Stage:  "writing weights",
				What:   "the exponent of a weight",
				Limit:  mcfg.MaxWeightExponent,
				Advice: "use weights nearer to 1",
			}
		}
	}
	byHead := g.ByHead()
	for head := range g.Names {
		mcfg.MakeSumOne(meter, written, byHead.Of(mcfg.Nonterminal(head)))
	}
	if err := meter.Err(); err != nil {
		return nil, err
	}
	changed := *g
	changed.Weights = written
	changed.Warnings = nil
	changed.Simplified = false
	return mcfg.Seal[grammar.Grammar](&changed), nil
}
