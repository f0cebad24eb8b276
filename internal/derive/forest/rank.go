package forest

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
)

// Derivations rank by their exact weights, and then by size. Three tests keep that cheap:
//
//  1. Products in floating point decide, unless they differ by less than their rounding error.
//  2. Otherwise it is nearly always a tie, such as 0.2 × 0.2 against 0.1 × 0.4. A tie is
//     recognised by equal fingerprints, which are the exact weights modulo a large prime.
//  3. Only if the fingerprints differ are the weights multiplied out as they were written.

// A Ranking holds the weights of a grammar's rules, in the forms that ranking needs.
type Ranking struct {
	grammar *mcfg.Grammar
	values  []wide.Float
	prints  []fingerprint

	AllOne  bool // every rule weighs 1
	HasZero bool // some rule weighs 0
	HasGain bool // some rule weighs more than 1
}

// NewRanking takes a grammar and the values of its weights.
func NewRanking(g *mcfg.Grammar, values []wide.Float) *Ranking {
	r := &Ranking{grammar: g, values: values, prints: make([]fingerprint, len(values)), AllOne: true}
	known := map[string]fingerprint{"": {1, 1}}
	for id, value := range values {
		written := g.Weight(mcfg.RuleID(id))
		if _, ok := known[written]; !ok {
			exact := mcfg.ExactWeight(written)
			known[written] = fingerprint{residue(exact.Num()), residue(exact.Denom())}
			againstOne := exact.Num().Cmp(exact.Denom())
			r.AllOne = r.AllOne && againstOne == 0
			r.HasGain = r.HasGain || againstOne > 0
			r.HasZero = r.HasZero || value.IsZero()
		}
		r.prints[id] = known[written]
	}
	return r
}

// bySize returns the ranking in which every rule weighs 1.
func (r *Ranking) bySize() *Ranking {
	return &Ranking{values: slices.Repeat([]wide.Float{wide.One}, len(r.values)), AllOne: true}
}

// A Cost is the negative logarithm of a weight, in units of 1/Nat. It is a whole number, so a
// sum does not depend on its order.
type Cost int64

const (
	// Nat is the cost of the weight 1/e.
	Nat = 1 << 32
	// CostError is the most by which a Cost is below the true one.
	CostError = 3
)

// Costs returns a cost for each rule, rounded down. The weight 0 costs more than any other. If
// all weights are 1, or one is over 1, each rule costs the same.
func (r *Ranking) Costs() []Cost {
	const dearest = 1 << 16 * Nat
	costs := make([]Cost, len(r.values))
	for id, value := range r.values {
		costs[id] = Nat
		if !r.AllOne && !r.HasGain {
			costs[id] = Cost(max(0, min(math.Floor(-value.Log()*Nat)-1, dearest)))
		}
	}
	return costs
}

// A fingerprint is the numerator and the denominator of a weight, modulo prime.
type fingerprint struct {
	top, bottom uint64
}

const prime = 0xB7E151628AED2A6B // the first prime from 2^64 × (e − 2) on

func residue(n *big.Int) uint64 {
	return max(1, new(big.Int).Mod(n, new(big.Int).SetUint64(prime)).Uint64())
}

func product(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	_, remainder := bits.Div64(high, low, prime)
	return remainder
}

func (p fingerprint) times(q fingerprint) fingerprint {
	return fingerprint{product(p.top, q.top), product(p.bottom, q.bottom)}
}

func (p fingerprint) over(q fingerprint) fingerprint { return p.times(fingerprint{q.bottom, q.top}) }

func (p fingerprint) equals(q fingerprint) bool {
	return p == q || product(p.top, q.bottom) == product(q.top, p.bottom)
}

// A rank describes a derivation, or the ratio of two.
type rank struct {
	weight wide.Float
	size   float64
	print  fingerprint
}

// roughOrder compares two weights, the greater first, that took so many factors between
// them. It returns 0 if they are too close to call.
func roughOrder(a, b wide.Float, factors float64) int {
	const errorPerFactor = 0x1p-50
	ratio := b.Over(a).Float64()
	if math.Abs(ratio-1) <= factors*errorPerFactor {
		return 0
	}
	return cmp.Compare(ratio, 1)
}
