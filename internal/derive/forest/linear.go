package forest

import (
	"math/big"
	"slices"

	"mcfc/internal/container/graph"
	"mcfc/internal/derive/wide"
	"mcfc/internal/work"
)

// A linear system is d = A d + b, where A is sparse and not negative.
type linear struct {
	*graph.Matrix[*big.Float]
	constants []*big.Float
}

func newLinear(size int) *linear {
	plus := func(sum, term *big.Float) *big.Float {
		if sum == nil {
			sum = newBig()
		}
		return sum.Add(sum, term)
	}
	l := &linear{graph.NewMatrix(size, plus), make([]*big.Float, size)}
	for i := range size {
		l.constants[i] = newBig()
	}
	return l
}

// solve returns the solution, and the binary exponent of the least pivot. It returns nil if
// a pivot is below 2^noise.
func (l *linear) solve(t *Totals, noise int) (solution []*big.Float, leastPivot int) {
	order := l.Order()
	for _, i := range order {
		pivot := l.pivot(i)
		leastPivot = min(leastPivot, pivot.MantExp(nil))
		if pivot.Sign() <= 0 || leastPivot < noise || t.meter.Err() != nil {
			return nil, leastPivot
		}
		l.eliminate(t, i, pivot)
	}
	for _, i := range slices.Backward(order) {
		for _, j := range l.Unknowns(i) {
			l.constants[i].Add(l.constants[i], t.times(l.Rows[i][j], l.constants[j]))
		}
	}
	return l.constants, leastPivot
}

func (l *linear) eliminate(t *Totals, i int, pivot *big.Float) {
	delete(l.Rows[i], i)
	l.constants[i].Quo(l.constants[i], pivot)
	for _, value := range l.Rows[i] {
		value.Quo(value, pivot)
	}
	l.Eliminate(i, t.times, func(user int, factor *big.Float) bool {
		l.constants[user].Add(l.constants[user], t.times(factor, l.constants[i]))
		return t.meter.Err() == nil
	})
}

// A Coefficient is one term of a matrix A, as a product of precise factors.
type Coefficient struct {
	Row, Column int
	Factors     []*big.Float
}

// Pivots eliminates the unknowns of d = A d + b in an order, and returns the pivots. So many bits
// of the factors are right. It stops at the first pivot that is not clearly positive.
func Pivots(m *work.Meter, coefficients []Coefficient, bits int, order []int) (pivots []wide.Float) {
	t := &Totals{meter: m}
	l := newLinear(len(order))
	for _, c := range coefficients {
		product := newBig().SetInt64(1)
		for _, factor := range c.Factors {
			product = t.times(product, factor)
		}
		l.Add(c.Row, c.Column, product)
	}
	for _, i := range order {
		pivot := l.pivot(i)
		if pivot.Sign() <= 0 || pivot.MantExp(nil) < noiseExponent(bits) || m.Err() != nil {
			break
		}
		pivots = append(pivots, wide.OfBig(pivot))
		l.eliminate(t, i, pivot)
	}
	return pivots
}

// noiseExponent returns the binary exponent below which a pivot cannot be told from 0.
func noiseExponent(bits int) int { return -(bits - 24) }

func (l *linear) pivot(i int) *big.Float {
	pivot := newBig().SetInt64(1)
	if own := l.Rows[i][i]; own != nil {
		pivot.Sub(pivot, own)
	}
	return pivot
}
