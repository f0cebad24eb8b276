package paper

import "mcfc/automaton"

// simulate has the moves of phase 2 on an ordinary vertex. They are the paper's Subroutine A[i],
// where i is the state's factor.
//
// Invariant: while a factor is open on a vertex, its label holds the marked automaton's label
// and visits as they are at this point of the marked run, if the history is true.
//
// Take the history "1 leaves y, 3 leaves z" on a vertex pushed as x, and the order
// 3, 1. Factor 3 opens with y. Factor 1 can open only if 3 has left z, and starts
// with x. That it leaves y is for phase 3 to check.
func (p *phases) simulate(dst *moveList, s state, l label) {
	plan := p.planOf(l)
	isOpen := factor(l.open) == s.factor
	wasPushedBefore := plan.pushedIn() < s.factor
	switch {
	case s.kind == seeking:
		// Step 1: follow the compass.
		if child, found := plan.toward(s.factor); found {
			dst.up(child, s)
		}
	case s.kind == simulating && isOpen:
		// Step 2: a move of the marked automaton.
		p.imitate(dst, s, l)
	case s.kind == simulating && wasPushedBefore:
		// Step 2, on the first arrival from above: after the marker, or in case 3 (down).
		plan.arrive(dst, s, l)
	case s.kind == arriveByUp && (isOpen || wasPushedBefore):
		// Step 2, case 4 (up), on the child.
		plan.arrive(dst, s, l)
	case s.kind == arriveByPush && !isOpen && plan.pushedIn() == s.factor && plan.pushed == s.pushed:
		// Step 2, case 5 (push), on the child: no factor up to this one has been here.
		plan.arrive(dst, s, l)
	case s.kind == returning:
		// Step 3: go down.
		dst.down(s)
	}
}

// arrive readies the label for the marked automaton's next move, unless the history has no room
// for this factor or this visit. The paper counts no visits, as it assumes that runs keep to k.
func (p *plan) arrive(dst *moveList, s state, l label) {
	if factor(l.open) != s.factor && !p.open(&l, s.factor) {
		return
	}
	if fromBelow := s.kind != simulating; fromBelow {
		l.count++
	}
	if l.count > p.history[p.eraOf(s.factor)].visits {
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
//
// The paper guesses, in cases 3 to 5, when a factor leaves a vertex for the last time, and
// checks then. mcfc checks when the next factor or phase 3 arrives, and so needs no such guess.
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
	for _, step := range plan.history[plan.eraOf(s.factor)].script.at(l.count, s.inner, l.inner) {
		p.imitation(dst, &step.Move, s.factor, l)
	}
}

// imitation adds one such move, by the five cases of step 2.
func (p *phases) imitation(dst *moveList, original *automaton.Move, f factor, l label) {
	var m *move
	switch next := simulating.at(f, original.To); original.Op {
	case automaton.ID: // case 1
		m = dst.add(automaton.ID, next)
	case automaton.Set: // case 2
		l.inner = original.Label
		m = dst.set(l, next)
	case automaton.Down: // case 3
		m = dst.down(next)
	case automaton.Up: // case 4
		m = dst.up(original.Child, arriveByUp.at(f, original.To))
	default: // case 5: the tree is built already, so a push goes up, and the child checks its plan
		m = dst.up(original.Child, arrival(f, original.To, original.Label))
	}
	m.letter = p.marked.unmarked[original.Letter]
}

// simulateSpecial has the moves of phase 2 on the special vertex of marker i, where factor i
// starts and factor i-1 ends. The paper reads the markers here and erases them afterwards, by a
// homomorphism. These moves read nothing.
func (p *phases) simulateSpecial(dst *moveList, s state, l label) {
	marker, resume := p.marked.special(l.inner)
	came := l
	came.came = l.came.with(s.factor)
	switch {
	case s.kind == seeking && s.factor == marker:
		// Step 1: the special vertex is found.
		dst.set(came, resuming.in(marker))
	case s.kind == resuming && s.factor == marker:
		// Step 2, for the marker: step down, in the state that the label holds.
		dst.down(simulating.at(marker, resume))
	case s.kind == arriveByPush && s.pushed == l.inner:
		// Step 2, case 5, on a special vertex, together with the first transition of step 3.
		dst.set(came, returning.in(s.factor))
	case s.kind == returning:
		// Step 3: go down.
		dst.down(s)
	}
}
