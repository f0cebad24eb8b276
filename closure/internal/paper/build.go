package paper

import "mcfc/automaton"

// build has the moves of phase 1. Depth first, each vertex guesses one of the
// plans for what its parent asks, and pushes that plan's children.
//
// The paper's state has a bit for each special vertex that has been pushed. No state needs that
// here, because a plan lists its children, and so each special vertex is pushed exactly once.
func (p *phases) build(dst *moveList, kind stateKind, l label) {
	switch {
	case kind == building && l.kind == requestLabel:
		// The guess in types 1 and 3. The paper makes it in the push, and mcfc one move later.
		offer := p.offerFor(request(l.index))
		for plan := offer.first; plan < offer.end; plan++ {
			p.buildFrom(dst, plan, 0)
		}
	case kind == buildChild && l.kind == buildLabel:
		// Type 3 for an ordinary child. A special one is type 2, or type 1 on the marked root.
		p.pushChild(dst, p.planOf(l).children[l.count])
	case kind == building && l.kind == buildLabel:
		// The paper has none, as it pushes children in any order. Here they have one order.
		p.buildFrom(dst, l.index, l.count+1)
	case kind == building && l.kind == specialLabel:
		// Type 4, on a special vertex.
		dst.down(building.state())
	case kind == built:
		// Type 4, on an ordinary vertex. From the marked root it ends the phase, as type 5 does.
		dst.add(automaton.Down, building.state()).anyLabel = true
	}
}

// buildFrom turns to a plan's next child, or leaves the vertex ready for phase 2.
func (p *phases) buildFrom(dst *moveList, plan, child int32) {
	if int(child) < len(p.plans[plan].children) {
		dst.set(label{kind: buildLabel, index: plan, count: child}, buildChild.state())
	} else {
		dst.set(label{kind: simulateLabel, index: plan}, built.state())
	}
}

func (p *phases) pushChild(dst *moveList, child plannedChild) {
	l := label{kind: requestLabel, index: int32(child.request)}
	pushed := p.offers[child.request].pushed
	if p.marked.isSpecial(pushed) {
		l = label{kind: specialLabel, trace: trace{inner: pushed}}
	}
	dst.push(child.number, l, building.state())
}
