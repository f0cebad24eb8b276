package weights

import (
	"context"
	"math/big"

	"mcfc/grammar"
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
	sums := make([]big.Rat, len(core.Names))
	exact := make([]*big.Rat, len(core.Rules))
	for id, r := range core.Rules {
		sum := &sums[r.Head]
		if !meter.Spend(ruleCost + sum.Denom().BitLen()/8) {
			return nil, meter.Err()
		}
		exact[id] = mcfg.ExactWeight(core.Weight(mcfg.RuleID(id)))
		sum.Add(sum, exact[id])
	}
	written := make([]string, len(core.Rules))
	for id, r := range core.Rules {
		share := exact[id]
		if share.Sign() > 0 {
			share.Quo(share, &sums[r.Head])
		}
		written[id] = share.RatString()
		if !meter.Spend(len(written[id])) {
			return nil, meter.Err()
		}
		if len(written[id]) > longestFraction {
			written[id] = new(big.Float).SetRat(share).Text('g', writtenDigits)
		}
	}
	return reweighed(core, written)
}
