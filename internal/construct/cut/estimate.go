package cut

import (
	"math"

	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/work"
)

// Size predicts the number of symbols in the cut variants of a simplified grammar.
func Size(meter *work.Meter, g *mcfg.Grammar, n int) (symbols float64) {
	for _, size := range analyse.CutSizes(meter, g, n) {
		symbols += size.Symbols
	}
	return symbols
}

// stepsPerSymbol is about what it costs to cut, to simplify and to prepare a parser, in steps
// that take as long as those of a parser.
const stepsPerSymbol = 20

// DirectSteps predicts the cost of a parser for the result of Direct.
func DirectSteps(meter *work.Meter, g *mcfg.Grammar, n int) float64 {
	steps := stepsPerSymbol * Size(meter, g, n)
	if g.Ledger != nil { // every order is listed
		steps += stepsPerSymbol * math.Gamma(float64(n+2))
	}
	return steps
}

// TightSteps predicts the cost of a parser for the result of Tight. That also cuts the
// outsides, and has a pivot's rule for each way to join the factors into chains.
func TightSteps(meter *work.Meter, g *mcfg.Grammar, n int) float64 {
	widest := TightBound(g.MaxFanOut(), n)
	joinings := math.Pow(float64(widest), float64(max(n-widest, 0)))
	return DirectSteps(meter, g, n) * (1 + joinings)
}
