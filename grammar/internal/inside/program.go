package inside

import (
	"math"
	"math/big"
	"slices"

	"mcfc/internal/container/graph"
	"mcfc/internal/derive/forest"
	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
)

// The equations x = A x + b are solved by Gaussian elimination. What that does to b is recorded as a program.
//
// Invariant: the program so far turns b into the constants of the rows as they now stand.
//
// For x0 = x0/2 + x1/4 + b0 and x1 = x0 + b1, the program is: double x0; add x0 to x1; double x1;
// add x1/2 to x0.

// A program is a list of operations on the masses of a component.
type program []operation

// An operation is x[target] += factor × x[source], or x[target] ×= factor if the two are the same.
type operation struct {
	target, source int
	factor         wide.Mass
}

func (p *Pass) run(solution program, x []wide.Mass) {
	for _, op := range solution {
		apply(x, op.target, op.source, op.factor)
	}
	p.items += len(solution)
}

func apply(x []wide.Mass, target, source int, factor wide.Mass) {
	var sum wide.Sum
	sum.Add(times(factor, x[source]))
	if target != source {
		sum.Add(x[target])
	}
	x[target] = sum.Mass()
}

// An elimination writes a program. Its only subtraction is in the pivots, 1 − A[i][i].
type elimination struct {
	*graph.Matrix[wide.Mass]
	order   []int
	program program
}

func newElimination(size int, links []link) *elimination {
	e := &elimination{Matrix: graph.NewMatrix(size, plus)}
	for _, l := range links {
		e.Add(int(l.from.mark), int(l.to.mark), l.factor)
	}
	e.order = e.Order()
	return e
}

func plus(x, y wide.Mass) wide.Mass {
	var sum wide.Sum
	sum.Add(x)
	sum.Add(y)
	return sum.Mass()
}

// solve works out the pivots again from the weights as written, if one of them has lost digits.
func (p *Pass) solve(size int, links []link) program {
	e := newElimination(size, links)
	if e.eliminate(p, nil) {
		return e.program
	}
	e = newElimination(size, links)
	e.eliminate(p, p.precisePivots(links, e.order))
	return e.program
}

// eliminate takes the first pivots from a list. It reports whether the others were all safe to round.
func (e *elimination) eliminate(p *Pass, pivots []wide.Float) (safe bool) {
	const leastSafePivot = 1e-3
	safe = true
	for turn, i := range e.order {
		if loop, ok := e.Rows[i][i]; ok {
			var pivot wide.Float
			if turn < len(pivots) {
				pivot = pivots[turn]
			} else if !loop.IsInfinite() {
				pivot = wide.One.Minus(loop.Total())
				safe = safe && pivot.Float64() >= leastSafePivot
			}
			e.removeLoop(i, loop, pivot)
		}
		e.Eliminate(i, wide.Mass.Times, func(user int, factor wide.Mass) bool {
			e.program = append(e.program, operation{user, i, factor})
			return p.meter.Spend(1 + 2*len(e.Rows[i]))
		})
	}
	for _, i := range slices.Backward(e.order) {
		for _, j := range e.Unknowns(i) {
			e.program = append(e.program, operation{i, j, e.Rows[i][j]})
		}
	}
	return safe
}

func (e *elimination) removeLoop(i int, loop wide.Mass, pivot wide.Float) {
	star := wide.Infinite
	if !pivot.IsZero() {
		star = loop.Star(pivot)
	}
	delete(e.Rows[i], i)
	for j, factor := range e.Rows[i] {
		e.Rows[i][j] = factor.Times(star)
	}
	e.program = append(e.program, operation{i, i, star})
}

// precisePivots ends with a pivot of 0 if the equations diverge.
func (p *Pass) precisePivots(links []link, order []int) []wide.Float {
	var coefficients []forest.Coefficient
	rightBits := math.MaxInt
	add := func(l link, rule mcfg.RuleID, statics ...staticKey) {
		weight, bits := p.preciseWeight(rule)
		c := forest.Coefficient{Row: int(l.from.mark), Column: int(l.to.mark), Factors: []*big.Float{weight}}
		rightBits = min(rightBits, bits)
		for _, key := range statics {
			total, bits := p.statics.precise(key)
			c.Factors = append(c.Factors, total)
			rightBits = min(rightBits, bits)
		}
		coefficients = append(coefficients, c)
	}
	for _, l := range links {
		switch {
		case l.factor.IsInfinite():
			return nil
		case l.rule == noRule:
			for _, r := range p.corners[l.corner].rules {
				add(l, r.id, staticKey{head: r.child})
			}
		default:
			add(l, l.rule, p.statics.keysOf(l.statics)...)
		}
	}
	return append(forest.Pivots(p.meter, coefficients, rightBits, order), wide.Float{})
}
