package paper

import "mcfc/automaton"

// order has the moves below the simulated tree. The paper builds an automaton for each order,
// and its main theorem takes their union. Here the order vertex does that: it keeps the factors
// that are done, and picks the next.
func (p *phases) order(dst *moveList, s state, l label) {
	count := factor(l.index)
	switch {
	case l.kind == rootLabel && s.kind == starting:
		// The paper has none, as it always has N factors, which may be empty.
		p.pickCount(dst)
	case l.kind == rootLabel && s.kind == verifying:
		// The last transition of Phase Three, which accepts on the root.
		dst.add(automaton.ID, accepting.state())
	case l.kind == rootLabel:
	case s.kind == buildChild:
		// Phase One, type 1: push the copy of the marked automaton's root.
		p.pushChild(dst, plannedChild{number: 1, request: p.roots[count]})
	case s.kind == returning && l.came == factorsUpTo(count):
		// Phase Three starts, as it does in the paper's state ℶ_σ(N).
		dst.up(1, verifying.state())
	case s.kind == building || s.kind == returning:
		// Phase One, type 5, leads to the first factor. Phase Two's τ[i] leads to each later one.
		pickFactor(dst, l)
	case s.kind == seeking:
		// The paper has none, as its subroutines start on the copy of the root.
		dst.up(1, s)
	case s.kind == verifying:
		// Phase Three goes back to the root.
		dst.down(s)
	}
}

// pickCount guesses the number of factors.
func (p *phases) pickCount(dst *moveList) {
	for count := factor(1); count <= p.marked.factors; count++ {
		if _, occurs := p.roots[count]; occurs {
			dst.push(1, label{kind: orderLabel, index: int32(count)}, buildChild.state())
		}
	}
}

// pickFactor never lets a factor follow its predecessor: those two are one factor
// of a shorter factorisation.
func pickFactor(dst *moveList, l label) {
	all := factorsUpTo(factor(l.index))
	for f := factor(1); all.has(f); f++ {
		next := l
		next.open = uint8(f)
		next.came = l.came.with(f)
		follows := l.open != 0 && f == factor(l.open)+1
		leavesOnlySuccessor := all&^next.came == factorSet(0).with(f+1)
		if !l.came.has(f) && !follows && !leavesOnlySuccessor {
			dst.set(next, seeking.in(f))
		}
	}
}
