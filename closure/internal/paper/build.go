package paper

import "mcfc/automaton"

// build has the moves of phase 1. Depth first, each vertex guesses one of the
// plans for what its parent asks, and pushes that plan's children.
func (p *permuted) build(dst []automaton.Move, kind stateKind, l label) []automaton.Move {
	switch {
	case kind == built:
		return append(dst, automaton.Move{Op: automaton.Down, AnyLabel: true, To: building.state()})
	case kind == building && l.kind == specialLabel:
		return append(dst, down(building.state()))
	case kind == building && l.kind == requestLabel:
		for offer := p.requests[l.index]; offer.first < offer.end; offer.first++ {
			dst = append(dst, p.buildFrom(offer.first, 0))
		}
	case kind == building && l.kind == buildLabel:
		return append(dst, p.buildFrom(l.index, l.count+1))
	case kind == buildChild && l.kind == buildLabel:
		return append(dst, p.push(p.planOf(l).children[l.count]))
	}
	return dst
}

// buildFrom turns to a plan's next child, or leaves the vertex ready for phase 2.
func (p *permuted) buildFrom(plan, child int32) automaton.Move {
	if int(child) < len(p.plans.At(plan).children) {
		return p.set(label{kind: buildLabel, index: plan, count: child}, buildChild.state())
	}
	return p.set(label{kind: simulateLabel, index: plan}, built.state())
}

func (p *permuted) push(child plannedChild) automaton.Move {
	l := label{kind: requestLabel, index: int32(child.request)}
	pushed := p.requests[child.request].pushed
	if p.marked.isSpecial(pushed) {
		l = label{kind: specialLabel, inner: pushed}
	}
	return automaton.Move{Op: automaton.Push, Child: child.number, Label: p.labels.ID(l), To: building.state()}
}
