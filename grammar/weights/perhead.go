package weights

import (
	"context"
	"math/big"

	"mcfc/grammar"
	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// PerHead returns g with each rule's weight divided by the sum of its head's weights. That turns
// counts into probabilities. The results are exact fractions, unless those would be very long.
// A head whose weights are all 0 keeps them.
func PerHead(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
	const ruleCost, longestFraction = 32, 100
	core := mcfg.Open(g)
	meter := work.From(ctx, "dividing weights")
	sums := make([]mcfg.WeightSum, len(core.Names))
	for id, r := range core.Rules {
		if !meter.Spend(ruleCost) {
			return nil, meter.Err()
		}
		sums[r.Head].Add(meter, mcfg.ExactWeight(core.Weight(mcfg.RuleID(id))))
	}
	written := make([]string, len(core.Rules))
	for id, r := range core.Rules {
		share := mcfg.ExactWeight(core.Weight(mcfg.RuleID(id)))
		if share.Sign() > 0 {
			share.Quo(share, sums[r.Head].Value())
		}
		if share.Num().BitLen()+share.Denom().BitLen() <= 4*longestFraction {
			written[id] = share.RatString()
		}
		if written[id] == "" || len(written[id]) > longestFraction {
			written[id] = wide.OfBig(new(big.Float).SetRat(share)).Text(writtenDigits)
		}
		if !meter.Spend(len(written[id]) + mcfg.ExactCost(share)) {
			return nil, meter.Err()
		}
	}
	return reweighed(meter, core, written)
}
