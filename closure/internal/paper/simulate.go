package paper

import "mcfc/automaton"

// simulate has the moves of phase 2 on an ordinary vertex. While factor f is being
// simulated, the state says what happens:
//
//	seeking       go up to the child that the compass gives for marker f
//	arriveByPush  if the history starts with f and this label: open f, count a visit
//	arriveByUp    if the vertex is there for f: open f, count a visit
//	simulating    if f is open: make a move of the marked automaton
//	              else, coming down from above, if the vertex is there for f: open f
//	returning     go down
//
// Invariant: while f is open on a vertex, its label holds the marked automaton's label
// and visits as they are at this point of the marked run, if the history is true.
//
// Take the history "1 leaves y, 3 leaves z" on a vertex pushed as x, and the order
// 3, 1. Factor 3 opens with y. Factor 1 can open only if 3 has left z, and starts
// with x. That it leaves y is for phase 3 to check.
func (p *permuted) simulate(dst []automaton.Move, from automaton.State, s state, l label) []automaton.Move {
	plan, isOpen := p.planOf(l), factor(l.open) == s.factor
	switch s.kind {
	case returning:
		return append(dst, down(from))
	case seeking:
		if child, found := plan.toward(s.factor); found {
			return append(dst, up(child, from))
		}
	case arriveByPush:
		pushesIt := plan.pushedIn() == s.factor && plan.pushed == s.pushed
		if pushesIt && !isOpen {
			return p.arrive(dst, s, l)
		}
	case arriveByUp, simulating:
		if isOpen && s.kind == simulating {
			return p.imitate(dst, s, l)
		}
		if isThere := isOpen || plan.pushedIn() < s.factor; isThere {
			return p.arrive(dst, s, l)
		}
	default:
	}
	return dst
}

// arrive readies the label for the marked automaton's next move, unless the history
// has no room for this factor or this visit.
func (p *permuted) arrive(dst []automaton.Move, s state, l label) []automaton.Move {
	plan := p.planOf(l)
	if factor(l.open) != s.factor && !plan.open(&l, s.factor) {
		return dst
	}
	if fromBelow := s.kind != simulating; fromBelow {
		l.count++
	}
	if l.count > plan.history[plan.eraOf(s.factor)].visits {
		return dst
	}
	return append(dst, p.set(l, p.states.ID(state{kind: simulating, factor: s.factor, inner: s.inner})))
}

// open starts a factor's era in l, from where the history says that the era before
// it ends. It fails unless the factor that was open has ended as guessed. No factor
// opens twice, as each is simulated once and without a break.
func (p *plan) open(l *label, f factor) bool {
	era := p.eraOf(f)
	if era < 0 || !p.endedAsGuessed(*l) {
		return false
	}
	l.open, l.came = uint8(f), l.came.with(f)
	l.inner, l.count = p.pushed, 0
	if era > 0 {
		l.inner, l.count = p.history[era-1].last, p.history[era-1].visits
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

// imitate has the moves of the marked automaton, as far as the era's script allows them.
func (p *permuted) imitate(dst []automaton.Move, s state, l label) []automaton.Move {
	if moves := p.marked.movesAt(s.inner, l.inner); len(moves) == 1 {
		return append(dst, p.imitation(moves[0], s, l))
	}
	plan := p.planOf(l)
	for _, step := range p.cue(plan.history[plan.eraOf(s.factor)].script, l.count, s.inner, l.inner) {
		dst = append(dst, p.imitation(step.Move, s, l))
	}
	return dst
}

// imitation returns one such move. The tree is built already, so a push becomes an up,
// after which the child checks its plan.
func (p *permuted) imitation(move automaton.Move, s state, l label) automaton.Move {
	to := state{kind: simulating, factor: s.factor, inner: move.To}
	switch move.Op {
	case automaton.Set:
		l.inner = move.Label
		move.Label = p.labels.ID(l)
	case automaton.Push:
		to.kind, to.pushed = arriveByPush, move.Label
		move.Op, move.Label = automaton.Up, 0
	case automaton.Up:
		to.kind = arriveByUp
	default:
	}
	move.Letter, move.To = p.unmarked[move.Letter], p.states.ID(to)
	return move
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
		return append(dst, down(p.states.ID(state{kind: simulating, factor: marker, inner: resume})))
	case s.kind == arriveByPush && s.pushed == l.inner:
		return append(dst, p.set(came, p.states.ID(state{kind: returning, factor: s.factor})))
	case s.kind == returning:
		return append(dst, down(from))
	}
	return dst
}
