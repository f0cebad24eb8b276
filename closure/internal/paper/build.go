package paper

import "mcfc/automaton"

// build has the moves of phase 1. Depth first, each vertex guesses one of the
// plans for what its parent asks, and pushes that plan's children.
func (p *phases) build(dst *moveList, kind stateKind, l label) {
	switch {
	case kind == built:
		dst.add(automaton.Down, building.state()).anyLabel = true
	case kind == building && l.kind == specialLabel:
		dst.down(building.state())
	case kind == building && l.kind == requestLabel:
		first, end := p.plansFor(request(l.index))
		for plan := first; plan < end; plan++ {
			p.buildFrom(dst, plan, 0)
		}
	case kind == building && l.kind == buildLabel:
		p.buildFrom(dst, l.index, l.count+1)
	case kind == buildChild && l.kind == buildLabel:
		p.push(dst, p.planOf(l).children[l.count])
	}
}

// buildFrom turns to a plan's next child, or leaves the vertex ready for phase 2.
func (p *phases) buildFrom(dst *moveList, plan, child int32) {
	if int(child) < len(p.plans.At(plan).children) {
		dst.set(label{kind: buildLabel, index: plan, count: child}, buildChild.state())
	} else {
		dst.set(label{kind: simulateLabel, index: plan}, built.state())
	}
}

func (p *phases) push(dst *moveList, child plannedChild) {
	l := label{kind: requestLabel, index: int32(child.request)}
	pushed := p.requests[child.request].pushed
	if p.marked.isSpecial(pushed) {
		l = label{kind: specialLabel, trace: trace{inner: pushed}}
	}
	dst.push(child.number, l, building.state())
}
