package mcfg

import (
	"math/big"
	"strings"
)

// MakeSumOne gives the rounding errors of some rules to the heaviest of them. Without that,
// a total near the edge of diverging could diverge, or lose half its digits. If the others have
// too many digits, it rounds down, so the sum is never over 1.
func MakeSumOne(written []string, rules []RuleID) {
	const mostPlaces = 30
	uses := map[string]int64{}
	var heaviest RuleID
	greatest := new(big.Rat)
	sum := new(big.Rat)
	for _, id := range rules {
		uses[written[id]]++
	}
	for _, id := range rules {
		times := uses[written[id]]
		if times == 0 {
			continue
		}
		delete(uses, written[id])
		weight := ExactWeight(written[id])
		if weight == nil { // it is out of range, which the caller reports
			return
		}
		sum.Add(sum, new(big.Rat).Mul(weight, big.NewRat(times, 1)))
		if weight.Cmp(greatest) > 0 {
			heaviest, greatest = id, weight
		}
	}
	excess := new(big.Rat).Sub(sum, big.NewRat(1, 1))
	if sum.Sign() == 0 || excess.Sign() == 0 {
		return
	}
	greatest.Sub(greatest, excess)
	_, isDecimal := greatest.FloatPrec()
	if fraction := greatest.RatString(); !isDecimal && len(fraction) <= mostPlaces {
		written[heaviest] = fraction
		return
	}
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(mostPlaces), nil)
	scaled := new(big.Int).Mul(greatest.Num(), scale)
	roundedDown := new(big.Rat).SetFrac(scaled.Quo(scaled, greatest.Denom()), scale)
	written[heaviest] = strings.TrimSuffix(strings.TrimRight(roundedDown.FloatString(mostPlaces), "0"), ".")
}
