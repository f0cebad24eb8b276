package forest

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"mcfc/internal/container/graph"
	"mcfc/internal/derive/wide"
	"mcfc/internal/work"
)

// A linear system is d = A d + b, where A is sparse and not negative. It is solved by
// putting each unknown's row in place of the unknown, in the rows that are still to come:
//
//	d0 = ½ d0 + ¼ d1 + 1     d0 = ½ d1 + 2    (the pivot is 1 − ½)
//	d1 = d0                  d1 = ½ d1 + 2
type linear struct {
	rows      []map[int]*big.Float
	columns   [][]int // the rows that have each unknown
	constants []*big.Float
}

func newLinear(size int) *linear {
	l := &linear{make([]map[int]*big.Float, size), make([][]int, size), make([]*big.Float, size)}
	for i := range size {
		l.rows[i] = map[int]*big.Float{}
		l.constants[i] = newBig()
	}
	return l
}

func (l *linear) add(row, column int, value *big.Float) {
	if l.rows[row][column] == nil {
		l.rows[row][column] = newBig()
		l.columns[column] = append(l.columns[column], row)
	}
	l.rows[row][column].Add(l.rows[row][column], value)
}

// solve returns the solution, and the binary exponent of the least pivot. It returns nil if
// a pivot is below 2^noise.
func (l *linear) solve(t *Totals, noise int) (solution []*big.Float, leastPivot int) {
	order := graph.All[int](len(l.rows))
	done := make([]bool, len(l.rows))
	fillIn := func(i int) int { return len(l.rows[i]) * len(l.columns[i]) }
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(fillIn(i), fillIn(j)) })
	for _, i := range order {
		pivot := l.pivot(i)
		leastPivot = min(leastPivot, pivot.MantExp(nil))
		if pivot.Sign() <= 0 || leastPivot < noise || t.meter.Err() != nil {
			return nil, leastPivot
		}
		done[i] = true
		l.eliminate(t, i, pivot, done)
	}
	for _, i := range slices.Backward(order) {
		for _, j := range slices.Sorted(maps.Keys(l.rows[i])) {
			l.constants[i].Add(l.constants[i], t.times(l.rows[i][j], l.constants[j]))
		}
	}
	return l.constants, leastPivot
}

func (l *linear) eliminate(t *Totals, i int, pivot *big.Float, done []bool) {
	delete(l.rows[i], i)
	l.constants[i].Quo(l.constants[i], pivot)
	for _, value := range l.rows[i] {
		value.Quo(value, pivot)
	}
	for _, user := range l.columns[i] {
		if done[user] || t.meter.Err() != nil {
			continue
		}
		factor := l.rows[user][i]
		delete(l.rows[user], i)
		l.constants[user].Add(l.constants[user], t.times(factor, l.constants[i]))
		for j, value := range l.rows[i] {
			l.add(user, j, t.times(factor, value))
		}
	}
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
	done := make([]bool, len(order))
	for _, c := range coefficients {
		product := newBig().SetInt64(1)
		for _, factor := range c.Factors {
			product = t.times(product, factor)
		}
		l.add(c.Row, c.Column, product)
	}
	for _, i := range order {
		pivot := l.pivot(i)
		if pivot.Sign() <= 0 || pivot.MantExp(nil) < noiseExponent(bits) || m.Err() != nil {
			break
		}
		pivots = append(pivots, wide.OfBig(pivot))
		done[i] = true
		l.eliminate(t, i, pivot, done)
	}
	return pivots
}

// noiseExponent returns the binary exponent below which a pivot cannot be told from 0.
func noiseExponent(bits int) int { return -(bits - 24) }

func (l *linear) pivot(i int) *big.Float {
	pivot := newBig().SetInt64(1)
	if own := l.rows[i][i]; own != nil {
		pivot.Sub(pivot, own)
	}
	return pivot
}
