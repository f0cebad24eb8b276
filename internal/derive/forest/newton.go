package forest

import (
	"math/big"
	"slices"

	"mcfc/internal/derive/wide"
	"mcfc/internal/work/charge"
)

// Newton's method solves a part x = F(x) where iteration is slow. It starts from x = 0, and each
// step adds the d for which (I − F′(x)) d = F(x) − x. In the end it gains at least a bit a step.
//
// Invariant: x stays below the least solution. There I − F′(x) has positive pivots, so a pivot
// that is not positive shows that there is no solution.
//
// For S -> S S @ 1/2 | "a" @ 1/2, F(x) is x²/2 + 1/2, and the one pivot is 1 − x:
//
//	x      F(x) − x   pivot   d
//	0      1/2        1       1/2
//	1/2    1/8        1/2     1/4
//	3/4    1/32       1/4     1/8     and so on, toward 1
//
// A part is critical if a pivot tends to 0, as here. Its total then has only half as many right
// bits as what it is made of. So the part, and all below it, is worked to many bits, from the
// weights as written.

const (
	workingBits = 1024
	exactBits   = workingBits - 24 // that are right in a weight as written
	fewestBits  = 40               // that a total must have right
)

func newBig() *big.Float { return new(big.Float).SetPrec(workingBits) }

// A refined total has so many right bits.
type refined struct {
	value *big.Float
	bits  int
}

// refine returns the total of a node to many bits. It first refines all below it.
func (t *Totals) refine(root Node) refined {
	if known, ok := t.refined[root]; ok {
		return known
	}
	parts := []int32{t.partOf[root]}
	seen := map[int32]bool{t.partOf[root]: true}
	for i := 0; i < len(parts); i++ {
		for _, n := range t.parts[parts[i]] {
			for _, child := range t.forest.appendChildrenOf(t.usable)(nil, n) {
				if _, known := t.refined[child]; !known && !seen[t.partOf[child]] {
					seen[t.partOf[child]] = true
					parts = append(parts, t.partOf[child])
				}
			}
		}
	}
	slices.Sort(parts)
	for _, i := range parts {
		t.newton(t.parts[i])
	}
	return t.refined[root]
}

// A term is an edge of a part: a factor, times the unknowns with some indexes.
type term struct {
	head     int
	factor   *big.Float
	unknowns []int
}

// terms returns the equations of a part, and the right bits of their factors.
func (t *Totals) terms(part []Node) (terms []term, bits int) {
	index := make(map[Node]int, len(part))
	for i, n := range part {
		index[n] = i
	}
	bits = exactBits
	for i, n := range part {
		for e := range t.usableEdges(n) {
			factor, own := t.preciseWeight(e)
			next := term{head: i, factor: factor}
			bits = min(bits, own)
			for _, child := range t.forest.Children(e) {
				if j, inside := index[child]; inside {
					next.unknowns = append(next.unknowns, j)
				} else {
					next.factor = t.times(next.factor, t.refined[child].value)
					bits = min(bits, t.refined[child].bits)
				}
			}
			terms = append(terms, next)
		}
	}
	return terms, bits
}

func (t *Totals) preciseWeight(e Edge) (*big.Float, int) {
	if t.weights.Precise == nil {
		return t.weights.Rough(e).Big(), exactBits
	}
	return t.weights.Precise(e)
}

// times multiplies, and charges for it. Once the meter has failed it gives 0.
func (t *Totals) times(x, y *big.Float) *big.Float {
	if exponent := x.MantExp(nil) + y.MantExp(nil); max(exponent, -exponent) > wide.MaxExponent {
		t.outOfRange()
	}
	if !t.meter.Spend(charge.BigOperation) {
		return newBig()
	}
	return newBig().Mul(x, y)
}

func (t *Totals) newton(part []Node) {
	terms, bits := t.terms(part)
	x := make([]*big.Float, len(part))
	for i := range x {
		x[i] = newBig()
	}
	// A step this small is the last on a critical part, and the last but one on any other.
	smallStep := -(bits/2 - 8)
	critical := -(bits/2 - 24)
	noise := noiseExponent(bits)
	for wasSmall := false; t.meter.Err() == nil; {
		step, leastPivot := t.linearise(terms, x).solve(t, noise)
		if step == nil {
			t.blame(part, slices.Min(part))
			break
		}
		small := true
		for i, d := range step {
			x[i].Add(x[i], d)
			small = small && (d.Sign() == 0 || d.MantExp(nil)-x[i].MantExp(nil) < smallStep)
		}
		if small && (wasSmall || leastPivot < critical) {
			bits = rightBits(bits, leastPivot, leastPivot < critical)
			break
		}
		wasSmall = small
	}
	if bits < fewestBits {
		t.meter.Exceed("the number of bits that a total needs", workingBits,
			"use weights that are further from diverging")
	}
	for i, n := range part {
		t.refined[n] = (refined{x[i], bits})
		if t.culprit[n] == noNode {
			t.values[n] = wide.OfBig(x[i])
		}
	}
}

// rightBits returns those of a solution, from those of its equations.
func rightBits(bits, leastPivot int, critical bool) int {
	const negligible = 16
	switch {
	case critical:
		return min(bits/2-12, bits+leastPivot)
	case -leastPivot > negligible:
		return bits + leastPivot
	}
	return bits
}

// linearise returns the equations of one step, d = F′(x) d + F(x) − x.
func (t *Totals) linearise(terms []term, x []*big.Float) *linear {
	l := newLinear(len(x))
	for i := range x {
		l.constants[i].Neg(x[i])
	}
	for _, e := range terms {
		without := func(skipped int) *big.Float {
			product := e.factor
			for at, j := range e.unknowns {
				if at != skipped {
					product = t.times(product, x[j])
				}
			}
			return product
		}
		l.constants[e.head].Add(l.constants[e.head], without(-1))
		for at, j := range e.unknowns {
			l.Add(e.head, j, without(at))
		}
	}
	return l
}
