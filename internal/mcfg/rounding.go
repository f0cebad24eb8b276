package mcfg

import (
	"math/big"
	"strings"
	"sync"

	"mcfc/internal/work"
)

// A WeightSum adds up weights, in time that is linear in their number. An exact sum would not do
// that, because its denominator can grow with each term, as in 1/2 + 1/3 + 1/4 + ….
//
// Invariant: while the sum is exact, its denominator is not much longer than that of a term. The
// rough sum is never below the true one, and is right to about 70 digits. The residue is that of
// the true sum modulo a prime, and so can tell whether a sum that is nearly 1 is exactly 1.
type WeightSum struct {
	exact       big.Rat
	longestTerm int        // the bits of its denominator
	rough       *big.Float // nil while the sum is exact
	top, bottom big.Int    // of the residue
}

var residuePrime = sync.OnceValue(func() *big.Int {
	return new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 127), big.NewInt(1))
})

func roundedUp(x *big.Rat) *big.Float {
	const precision = 256
	return new(big.Float).SetPrec(precision).SetMode(big.ToPositiveInf).SetRat(x)
}

// Add adds a term. Only a very long one is charged for.
func (s *WeightSum) Add(m *work.Meter, term *big.Rat) {
	const spareBits = 1024
	m.Spend(ExactCost(term))
	s.longestTerm = max(s.longestTerm, term.Denom().BitLen())
	if s.rough == nil && s.exact.Denom().BitLen() > s.longestTerm+spareBits {
		s.rough = roundedUp(&s.exact)
		s.top.Set(s.exact.Num())
		s.bottom.Set(s.exact.Denom())
	}
	if s.rough == nil {
		m.Spend(ExactCost(&s.exact))
		s.exact.Add(&s.exact, term)
		return
	}
	s.rough.Add(s.rough, roundedUp(term))
	s.top.Mul(&s.top, term.Denom())
	s.top.Add(&s.top, new(big.Int).Mul(&s.bottom, term.Num()))
	s.top.Mod(&s.top, residuePrime())
	s.bottom.Mul(&s.bottom, term.Denom())
	s.bottom.Mod(&s.bottom, residuePrime())
}

// Value returns the sum, or else a number that is a very little greater.
func (s *WeightSum) Value() *big.Rat {
	if s.rough == nil {
		return &s.exact
	}
	if rough, _ := s.rough.Float64(); rough == 1 && s.top.Cmp(&s.bottom) == 0 && s.bottom.Sign() != 0 {
		return big.NewRat(1, 1)
	}
	value, _ := s.rough.Rat(nil)
	return value
}

// ExactCost returns the steps of one exact operation on a number, beyond those for an ordinary
// one. Reducing a fraction takes quadratic time.
func ExactCost(x *big.Rat) int {
	const ordinaryBits, bitsPerStep = 2048, 16
	bits := x.Num().BitLen() + x.Denom().BitLen()
	return bits / ordinaryBits * bits / bitsPerStep / 4
}

// MakeSumOne gives the rounding errors of some rules to the heaviest of them. Without that,
// a total near the edge of diverging could diverge, or lose half its digits. If the others have
// too many digits, it rounds down, so the sum is never over 1.
func MakeSumOne(m *work.Meter, written []string, rules []RuleID) {
	const mostPlaces = 30
	var (
		heaviest RuleID
		sum      WeightSum
	)
	greatest := new(big.Rat)
	uses := map[string]int64{}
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
		if weight == nil || m.Err() != nil { // the caller reports a weight that is out of range
			return
		}
		sum.Add(m, new(big.Rat).Mul(weight, big.NewRat(times, 1)))
		if weight.Cmp(greatest) > 0 {
			heaviest, greatest = id, weight
		}
	}
	excess := new(big.Rat).Sub(sum.Value(), big.NewRat(1, 1))
	if greatest.Sign() == 0 || excess.Sign() == 0 {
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
