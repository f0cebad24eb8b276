package paper

import "mcfc/automaton"

// order has the moves below the simulated tree. They take the union over all
// orders: the order vertex keeps the factors done, and picks the next.
func (p *phases) order(dst *moveList, s state, l label) {
	count := factor(l.index)
	switch {
	case l.kind == rootLabel && s.kind == starting:
		p.pickCount(dst)
	case l.kind == rootLabel && s.kind == verifying:
		dst.add(automaton.ID, accepting.state())
	case l.kind == rootLabel:
	case s.kind == buildChild:
		p.push(dst, plannedChild{number: 1, request: p.roots[count]})
	case s.kind == seeking:
		dst.up(1, s)
	case s.kind == verifying:
		dst.down(s)
	case s.kind == returning && l.came == factorsUpTo(count):
		dst.up(1, verifying.state())
	case s.kind == returning || s.kind == building:
		pickFactor(dst, l)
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
