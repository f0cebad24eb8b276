package paper

import "mcfc/automaton"

// order has the moves below the simulated tree. They take the union over all
// orders: the order vertex keeps the factors done, and picks the next.
func (p *phases) order(dst []move, s state, l label) []move {
	count := factor(l.index)
	switch {
	case l.kind == rootLabel && s.kind == starting:
		return p.pickCount(dst)
	case l.kind == rootLabel && s.kind == verifying:
		return append(dst, move{to: accepting.state()})
	case l.kind == rootLabel:
	case s.kind == buildChild:
		return append(dst, p.push(plannedChild{number: 1, request: p.roots[count]}))
	case s.kind == seeking:
		return append(dst, up(1, s))
	case s.kind == verifying:
		return append(dst, down(s))
	case s.kind == returning && l.came == factorsUpTo(count):
		return append(dst, up(1, verifying.state()))
	case s.kind == returning || s.kind == building:
		return pickFactor(dst, l)
	}
	return dst
}

// pickCount guesses the number of factors.
func (p *phases) pickCount(dst []move) []move {
	for count := factor(1); count <= p.marked.factors; count++ {
		if _, occurs := p.roots[count]; occurs {
			order := label{kind: orderLabel, index: int32(count)}
			dst = append(dst, move{op: automaton.Push, child: 1, label: order, to: buildChild.state()})
		}
	}
	return dst
}

// pickFactor never lets a factor follow its predecessor: those two are one factor
// of a shorter factorisation.
func pickFactor(dst []move, l label) []move {
	all := factorsUpTo(factor(l.index))
	for f := factor(1); all.has(f); f++ {
		next := l
		next.open = uint8(f)
		next.came = l.came.with(f)
		follows := l.open != 0 && f == factor(l.open)+1
		leavesOnlySuccessor := all&^next.came == factorSet(0).with(f+1)
		if !l.came.has(f) && !follows && !leavesOnlySuccessor {
			dst = append(dst, set(next, seeking.in(f)))
		}
	}
	return dst
}
