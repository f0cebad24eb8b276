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
func (p *phases) simulate(dst *moveList, s state, l label) {
	plan := p.planOf(l)
	isOpen := factor(l.open) == s.factor
	switch s.kind {
	case returning:
		dst.down(s)
	case seeking:
		if child, found := plan.toward(s.factor); found {
			dst.up(child, s)
		}
	case arriveByPush:
		pushesIt := plan.pushedIn() == s.factor && plan.pushed == s.pushed
		if pushesIt && !isOpen {
			p.arrive(dst, s, l)
		}
	case arriveByUp, simulating:
		isThere := isOpen || plan.pushedIn() < s.factor
		if isOpen && s.kind == simulating {
			p.imitate(dst, s, l)
		} else if isThere {
			p.arrive(dst, s, l)
		}
	default:
	}
}

// arrive readies the label for the marked automaton's next move, unless the history
// has no room for this factor or this visit.
func (p *phases) arrive(dst *moveList, s state, l label) {
	plan := p.planOf(l)
	if factor(l.open) != s.factor && !plan.open(&l, s.factor) {
		return
	}
	if fromBelow := s.kind != simulating; fromBelow {
		l.count++
	}
	if l.count > plan.history[plan.eraOf(s.factor)].visits {
		return
	}
	dst.set(l, simulating.at(s.factor, s.inner))
}

// open starts a factor's era in l, from where the history says that the era before
// it ends. It fails unless the factor that was open has ended as guessed. No factor
// opens twice, as each is simulated once and without a break.
func (p *plan) open(l *label, f factor) bool {
	era := p.eraOf(f)
	if era < 0 || !p.endedAsGuessed(*l) {
		return false
	}
	l.open = uint8(f)
	l.came = l.came.with(f)
	l.inner = p.pushed
	l.count = 0
	if era > 0 {
		l.inner = p.history[era-1].last
		l.count = p.history[era-1].visits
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
func (p *phases) imitate(dst *moveList, s state, l label) {
	moves := p.marked.movesAt(s.inner, l.inner)
	if len(moves) == 1 {
		p.imitation(dst, &moves[0], s.factor, l)
		return
	}
	plan := p.planOf(l)
	steps := p.cue(plan.history[plan.eraOf(s.factor)].script, l.count, s.inner, l.inner)
	for i := range steps {
		p.imitation(dst, &steps[i].Move, s.factor, l)
	}
}

// imitation adds one such move. The tree is built already, so a push becomes an up,
// after which the child checks its plan.
func (p *phases) imitation(dst *moveList, original *automaton.Move, f factor, l label) {
	m := dst.add(original.Op, simulating.at(f, original.To))
	m.letter = p.marked.unmarked[original.Letter]
	m.child = original.Child
	switch original.Op {
	case automaton.Set:
		m.label = l
		m.label.inner = original.Label
	case automaton.Push:
		m.op = automaton.Up
		m.to.kind = arriveByPush
		m.to.pushed = original.Label
	case automaton.Up:
		m.to.kind = arriveByUp
	default:
	}
}

// simulateSpecial has the moves of phase 2 on the special vertex of marker i,
// where factor i starts and factor i-1 ends.
func (p *phases) simulateSpecial(dst *moveList, s state, l label) {
	marker, resume := p.marked.special(l.inner)
	came := l
	came.came = l.came.with(s.factor)
	switch {
	case s.kind == seeking && s.factor == marker:
		dst.set(came, resuming.in(marker))
	case s.kind == resuming && s.factor == marker:
		dst.down(simulating.at(marker, resume))
	case s.kind == arriveByPush && s.pushed == l.inner:
		dst.set(came, returning.in(s.factor))
	case s.kind == returning:
		dst.down(s)
	}
}
