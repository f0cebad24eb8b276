package closure

import "mcfc/automaton"

// simulate has the moves of phase 2 on an ordinary vertex.
func (p *permuted) simulate(dst []automaton.Move, from automaton.State, s state, l label) []automaton.Move {
	plan := p.planOf(l)
	isOpen, pushedIn := factor(l.open) == s.factor, plan.history[0].factor
	switch {
	case s.kind == returning:
		return append(dst, down(from))
	case s.kind == seeking:
		for _, child := range plan.children {
			if child.compass.has(s.factor) {
				return append(dst, up(child.number, from))
			}
		}
		return dst
	case s.kind == simulating && isOpen:
		return p.imitate(dst, s, l)
	case s.kind == arriveByPush:
		if isOpen || pushedIn != s.factor || plan.pushed != s.pushed {
			return dst
		}
	case s.kind != simulating && s.kind != arriveByUp, !isOpen && pushedIn >= s.factor:
		return dst // in the marked run, the vertex does not exist yet
	}
	if !isOpen && !plan.open(&l, s.factor) {
		return dst
	}
	if s.kind != simulating {
		l.count++
	}
	if l.count > plan.history[plan.eraOf(s.factor)].visits {
		return dst
	}
	return append(dst, p.set(l, p.states.ID(state{kind: simulating, factor: s.factor, inner: s.inner})))
}

// open starts a factor's era in l, from where the history says that the era before
// it ends. It fails unless the factor that was open has ended as guessed.
func (p *plan) open(l *label, f factor) bool {
	i := p.eraOf(f)
	if i < 0 || l.came.has(f) || !p.endedAsGuessed(*l) {
		return false
	}
	l.open, l.came, l.inner, l.count = uint8(f), l.came.with(f), p.pushed, 0
	if i > 0 {
		l.inner, l.count = p.history[i-1].last, p.history[i-1].visits
	}
	return true
}

// endedAsGuessed reports whether l is as the open factor, if any, must leave it.
func (p *plan) endedAsGuessed(l label) bool {
	if l.open == 0 {
		return true
	}
	e := p.history[p.eraOf(factor(l.open))]
	return l.inner == e.last && l.count == e.visits
}

// imitate has the moves of the marked automaton. The tree is built already, so a
// push becomes an up, after which the child checks its plan.
func (p *permuted) imitate(dst []automaton.Move, s state, l label) []automaton.Move {
	plan := p.planOf(l)
	for _, step := range p.cue(plan.history[plan.eraOf(s.factor)].script, l.count, s.inner, l.inner) {
		move, to := step.Move, state{kind: simulating, factor: s.factor, inner: step.Move.To}
		switch move.Op {
		case automaton.Set:
			relabelled := l
			relabelled.inner = move.Label
			move.Label = p.labels.ID(relabelled)
		case automaton.Push:
			to.kind, to.pushed = arriveByPush, move.Label
			move.Op, move.Label = automaton.Up, 0
		case automaton.Up:
			to.kind = arriveByUp
		default:
		}
		move.To = p.states.ID(to)
		dst = append(dst, move)
	}
	return dst
}

// simulateSpecial has the moves of phase 2 on the special vertex of marker i,
// where factor i starts and factor i-1 ends.
func (p *permuted) simulateSpecial(dst []automaton.Move, from automaton.State, s state, l label) []automaton.Move {
	marker, resume := p.marked.special(l.inner)
	came := l
	came.came = l.came.with(s.factor)
	switch {
	case s.kind == seeking && s.factor == marker:
		return append(dst, p.set(came, p.states.ID(state{kind: resuming, factor: marker})))
	case s.kind == resuming && s.factor == marker:
		return append(dst, automaton.Move{Letter: p.marked.markers[marker], Op: automaton.Down,
			To: p.states.ID(state{kind: simulating, factor: marker, inner: resume})})
	case s.kind == arriveByPush && s.pushed == l.inner:
		return append(dst, p.set(came, p.states.ID(state{kind: returning, factor: s.factor})))
	case s.kind == returning:
		return append(dst, down(from))
	}
	return dst
}
