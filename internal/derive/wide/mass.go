package wide

import (
	"math"
	"math/bits"
)

// A Mass is an element of the expectation semiring. For a set of derivations,
// it has the sum of their weights w, and the sum of
// −w·log2 w. The two add and multiply together, so one pass gives both a total and an entropy.
// Unlike a Float, a Mass may be infinite. The zero value is the empty set.
//
// Two derivations of weight 1/4 have the sums 1/2 and 1. Their entropy is 1/(1/2) + log2(1/2) = 1 bit.
type Mass struct {
	weight, surprise float64
	scale            int // of both, as in a Float
}

// Infinite is the mass of a set whose total diverges.
var Infinite = Mass{weight: math.Inf(1)}

// MassOf returns that of a set with a total weight and an entropy in bits, which may be +∞.
func MassOf(total Float, entropy float64) Mass {
	if total.IsZero() {
		return Mass{}
	}
	return Mass{total.mantissa, total.mantissa * (entropy - total.log2()), total.scale}
}

// Bare returns a Mass for a number whose entropy is of no interest.
func Bare(x Float) Mass { return Mass{weight: x.mantissa, scale: x.scale} }

func (x Float) log2() float64 { return math.Log(x.mantissa)/math.Ln2 + float64(x.scale)*scaleBits }

// IsZero reports whether the total is 0.
func (x Mass) IsZero() bool { return x.weight == 0 }

// IsInfinite reports whether the total diverges.
func (x Mass) IsInfinite() bool { return x.weight > math.MaxFloat64 }

// Total returns the sum of the weights, which must not diverge.
func (x Mass) Total() Float { return Float{x.weight, x.scale} }

// Entropy returns that of the derivations in bits, or NaN if there are none. It is a difference
// of two large numbers, so a result within their rounding error is taken for 0.
func (x Mass) Entropy() float64 {
	const noise = 1e-13
	logarithm := x.Total().log2()
	entropy := x.surprise/x.weight + logarithm
	if entropy < noise*(10+math.Abs(logarithm)) {
		return 0
	}
	return entropy
}

// Times returns the mass of all pairs from two sets, neither of which is empty.
func (x Mass) Times(y Mass) Mass {
	return Mass{x.weight * y.weight, x.weight*y.surprise + x.surprise*y.weight, x.scale + y.scale}.inRange()
}

// Star returns the mass of all sequences from a set, given what its total lacks of 1. That is
// known more precisely than a total near 1 is, so the logarithm is taken from it.
func (x Mass) Star(lack Float) Mass {
	surprise := x.surprise / x.weight // of one member, on average
	if rest := lack.Float64(); rest < 0.5 {
		surprise += math.Log(x.weight)/math.Ln2 - math.Log1p(-rest)/math.Ln2
	}
	if math.IsInf(surprise, 1) { // however seldom a member comes
		return Bare(One.Over(lack)).Times(Mass{1, surprise, 0})
	}
	length := x.Total().Over(lack).Float64() // of a sequence, on average
	return Bare(One.Over(lack)).Times(Mass{1, surprise * length, 0})
}

func (x Mass) inRange() Mass {
	if least <= x.weight && x.weight < greatest {
		return x
	}
	return x.rescaled()
}

func (x Mass) rescaled() Mass {
	switch {
	case x.IsZero():
		return Mass{}
	case x.IsInfinite():
		return Infinite
	case x.weight < least:
		return Mass{x.weight * up, x.surprise * up, x.scale - 1}
	}
	return Mass{x.weight * down, x.surprise * down, x.scale + 1}
}

// A Sum adds up masses. It does not keep its value in range, which makes adding fast.
type Sum struct {
	mass Mass
}

// Mass returns the sum so far.
func (s *Sum) Mass() Mass { return s.mass.inRange() }

// Add adds x.
func (s *Sum) Add(x Mass) {
	if x.scale != s.mass.scale {
		s.addAcrossScales(x)
		return
	}
	s.mass.weight += x.weight
	s.mass.surprise += x.surprise
}

// AddProduct adds x × y, neither of which is empty.
func (s *Sum) AddProduct(x, y *Mass) {
	s.Add(Mass{x.weight * y.weight, x.weight*y.surprise + x.surprise*y.weight, x.scale + y.scale})
}

// AddProducts adds xs[i+k] × ys[j+k] for each bit k of a set.
func (s *Sum) AddProducts(set uint64, xs []Mass, i int, ys []Mass, j int) {
	for ; set != 0; set &= set - 1 {
		k := bits.TrailingZeros64(set)
		s.AddProduct(&xs[i+k], &ys[j+k])
	}
}

func (s *Sum) addAcrossScales(term Mass) {
	x := s.mass.inRange()
	y := term.inRange()
	if x.IsZero() || y.IsInfinite() || !y.IsZero() && !x.IsInfinite() && y.scale > x.scale {
		x, y = y, x
	}
	switch x.scale - y.scale {
	case 0:
		x.weight += y.weight
		x.surprise += y.surprise
	case 1:
		x.weight += y.weight * down
		x.surprise += y.surprise * down
	default: // y weighs too little to count, but an infinite entropy counts at any weight
		if math.IsInf(y.surprise, 1) && !x.IsInfinite() {
			x.surprise = y.surprise
		}
	}
	s.mass = x
}
