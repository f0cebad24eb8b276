package paper

import "mcfc/automaton"

// build has the moves of phase 1. Depth first, each vertex guesses one of the
// plans for what its parent asks, and pushes that plan's children.
func (p *phases) build(dst []move, kind stateKind, l label) []move {
	switch {
	case kind == built:
		return append(dst, move{op: automaton.Down, anyLabel: true, to: building.state()})
	case kind == building && l.kind == specialLabel:
		return append(dst, down(building.state()))
	case kind == building && l.kind == requestLabel:
		first, end := p.plansFor(request(l.index))
		for plan := first; plan < end; plan++ {
			dst = append(dst, p.buildFrom(plan, 0))
		}
	case kind == building && l.kind == buildLabel:
		return append(dst, p.buildFrom(l.index, l.count+1))
	case kind == buildChild && l.kind == buildLabel:
		return append(dst, p.push(p.planOf(l).children[l.count]))
	}
	return dst
}

// buildFrom turns to a plan's next child, or leaves the vertex ready for phase 2.
func (p *phases) buildFrom(plan, child int32) move {
	if int(child) < len(p.plans.At(plan).children) {
		return set(label{kind: buildLabel, index: plan, count: child}, buildChild.state())
	}
	return set(label{kind: simulateLabel, index: plan}, built.state())
}

func (p *phases) push(child plannedChild) move {
	l := label{kind: requestLabel, index: int32(child.request)}
	pushed := p.requests[child.request].pushed
	if p.marked.isSpecial(pushed) {
		l = label{kind: specialLabel, inner: pushed}
	}
	return move{op: automaton.Push, child: child.number, label: l, to: building.state()}
}
