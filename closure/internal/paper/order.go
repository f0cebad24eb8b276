package paper

import "mcfc/automaton"

// order has the moves below the simulated tree. They take the union over all
// orders: the order vertex keeps the factors done, and picks the next.
func (p *permuted) order(dst []automaton.Move, from automaton.State, s state, l label) []automaton.Move {
	count := factor(l.index)
	switch {
	case l.kind == rootLabel && s.kind == starting:
		for count := factor(1); count <= p.factors; count++ {
			if _, occurs := p.roots[count]; occurs {
				dst = append(dst, automaton.Move{Op: automaton.Push, Child: 1, To: buildChild.state(),
					Label: p.labels.ID(label{kind: orderLabel, index: int32(count)})})
			}
		}
	case l.kind == rootLabel && s.kind == verifying:
		return append(dst, automaton.Move{To: accepting.state()})
	case l.kind == rootLabel:
	case s.kind == buildChild:
		return append(dst, p.push(plannedChild{number: 1, request: p.roots[count]}))
	case s.kind == seeking:
		return append(dst, up(1, from))
	case s.kind == verifying:
		return append(dst, down(from))
	case s.kind == returning && l.came == factorsUpTo(count):
		return append(dst, up(1, verifying.state()))
	case s.kind == returning || s.kind == building:
		return p.pickFactor(dst, l)
	}
	return dst
}

// pickFactor never lets a factor follow its predecessor: those two are one factor
// of a shorter factorisation.
func (p *permuted) pickFactor(dst []automaton.Move, l label) []automaton.Move {
	all := factorsUpTo(factor(l.index))
	for f := factor(1); all.has(f); f++ {
		next := l
		next.open, next.came = uint8(f), l.came.with(f)
		follows, strands := l.open != 0 && f == factor(l.open)+1, all&^next.came == factorSet(0).with(f+1)
		if !l.came.has(f) && !follows && !strands {
			dst = append(dst, p.set(next, p.states.ID(state{kind: seeking, factor: f})))
		}
	}
	return dst
}
