package paper

// verify has the moves of phase 3. The paper describes this depth-first search, and omits its
// transitions. Each vertex checks that every factor of its history came, and that the last one
// ended as guessed. That is the paper's check that the history's first row has no 1.
func (p *phases) verify(dst *moveList, kind stateKind, l label) {
	switch {
	case kind == verifying && l.kind == simulateLabel:
		// The check, on the first arrival.
		if plan := p.planOf(l); l.came == plan.factors() && plan.endedAsGuessed(l) {
			p.verifyFrom(dst, l.index, 0)
		}
	case kind == verifyChild && l.kind == verifyLabel:
		// The search goes up to a child.
		dst.up(p.planOf(l).children[l.count].number, verifying.state())
	case kind == verifying && l.kind == verifyLabel:
		// It is back. The label counts the children, where the paper writes □ on each.
		p.verifyFrom(dst, l.index, l.count+1)
	case kind == verifying && l.kind == specialLabel:
		// As in the paper, a special vertex has nothing to check. It is the only one with its
		// marker, and each factor has run from one to the next.
		dst.down(verifying.state())
	}
}

// verifyFrom turns to a plan's next child, or leaves the vertex.
func (p *phases) verifyFrom(dst *moveList, plan, child int32) {
	if int(child) < len(p.plans[plan].children) {
		dst.set(label{kind: verifyLabel, index: plan, count: child}, verifyChild.state())
	} else {
		dst.down(verifying.state())
	}
}
