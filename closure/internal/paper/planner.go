package paper

import (
	"mcfc/automaton"
	"mcfc/internal/tsa/crossing"
	"mcfc/internal/work"
)

// A planner finds the plans of a request from the top down. It follows the marked
// automaton's moves on one vertex, depth first. At each visit to a child it guesses how many
// markers the child reads, and the child's port then gives the state in which it returns.
//
// Invariant: run holds a local run that has made the requested visits so far, and no
// state in it lies in a later factor than the exit of its visit.
//
// Take the rule A("a" x) <- B(x), and a request for one visit that starts in factor 1 and
// ends in factor 2. Either the vertex reads marker 2 itself, before "a", or it guesses that
// B reads it. Those are the two plans. A local run that does neither ends in factor 1, and
// is dropped.
type planner struct {
	marked *ports
	meter  *work.Meter
	// found is called for each plan, when run and children describe it.
	found func()

	requested []visit
	run       localRun
	children  []childRequest
	pushedAs  []automaton.Label // for each child's number, its label in run
	indexOf   []int32           // scratch space for run.children
	moves     int               // followed and not yet charged
}

// movesPerStep is the number of moves that cost one step.
const movesPerStep = 8

// A place is where a local run has come to.
type place struct {
	visit  int32 // from 1
	factor factor
	state  automaton.State
	label  automaton.Label
}

// plan calls p.found for each plan of a request.
func (p *planner) plan(pushed automaton.Label, visits []visit) {
	p.requested = visits
	p.run.rewind(bookmark{})
	p.follow(place{1, visits[0].from, visits[0].entry, pushed})
	p.charge()
}

func (p *planner) charge() bool {
	steps := 1 + p.moves/movesPerStep
	p.moves = 0
	return p.meter.Spend(steps)
}

// follow tries every move from a place. It leaves its caller to rewind the run.
func (p *planner) follow(at place) {
	moves := p.marked.movesAt(at.state, at.label)
	for len(moves) == 1 && moves[0].Op == automaton.Set { // a long rule needs no deep stack
		at.state = moves[0].To
		at.label = moves[0].Label
		moves = p.marked.movesAt(at.state, at.label)
		p.moves++
	}
	if len(moves) == 1 {
		p.take(at, &moves[0])
		return
	}
	before := p.run.bookmark()
	for i := 0; i < len(moves) && p.charge(); i++ {
		p.run.rewind(before)
		p.run.choices = append(p.run.choices, crossing.Step{
			Visit: at.visit,
			From:  at.state,
			On:    at.label,
			Move:  moves[i],
		})
		p.take(at, &moves[i])
	}
}

func (p *planner) take(at place, move *automaton.Move) {
	p.moves++
	switch {
	case move.Op == automaton.ID:
		at.state = move.To
		p.follow(at)
	case move.Op == automaton.Set:
		at.state = move.To
		at.label = move.Label
		p.follow(at)
	case move.Op == automaton.Down:
		p.leave(at, move.To)
	case move.Op == automaton.Push && p.marked.isSpecial(move.Label):
		p.readMarker(at, move)
	default:
		p.callChild(at, move)
	}
}

// leave ends a visit, if that is where the request has it end.
func (p *planner) leave(at place, exit automaton.State) {
	switch {
	case exit != p.requested[at.visit-1].exit:
	case int(at.visit) == len(p.requested):
		p.finish(at)
	default:
		next := p.requested[at.visit]
		p.resume(at, place{at.visit + 1, next.from, next.entry, at.label})
	}
}

// readMarker visits a special vertex. The last one ends the run of the root.
func (p *planner) readMarker(at place, push *automaton.Move) {
	v := p.marked.specialVisit(push.Label)
	p.run.calls = append(p.run.calls, call{v, push.Child, push.Label})
	last := p.requested[at.visit-1].to
	switch {
	case p.marked.Final(v.exit):
		if at.factor == last {
			p.finish(at)
		}
	case v.to <= last:
		p.resume(at, place{at.visit, v.to, v.exit, at.label})
	}
}

// callChild guesses how many markers a visit to a child reads.
func (p *planner) callChild(at place, move *automaton.Move) {
	for int(move.Child) >= len(p.pushedAs) {
		p.pushedAs = append(p.pushedAs, 0)
	}
	if move.Op == automaton.Push {
		p.pushedAs[move.Child] = move.Label
	}
	k, pushed := p.marked, p.pushedAs[move.Child]
	component := k.componentAt(move.To)
	last := p.requested[at.visit-1].to
	if last > at.factor {
		last = min(last, at.factor+factor(k.rooms[k.nonterminal(pushed)][component]))
	}
	before := p.run.bookmark()
	for to := at.factor; to <= last && (to == at.factor || p.charge()); to++ {
		v := k.visit(component, at.factor, to)
		p.run.rewind(before)
		p.run.calls = append(p.run.calls, call{v, move.Child, pushed})
		p.resume(at, place{at.visit, to, v.exit, at.label})
	}
}

// resume goes on when the pointer is back on the vertex. If that is in a later factor, the
// era in which the pointer left is over.
func (p *planner) resume(left, back place) {
	if back.factor != left.factor {
		p.run.endEra(left.factor, left.label, left.visit)
	}
	p.follow(back)
}

func (p *planner) finish(at place) {
	p.run.endEra(at.factor, at.label, at.visit)
	p.children = p.run.children(p.children, &p.indexOf)
	p.found()
}
