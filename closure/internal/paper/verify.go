package paper

// verify has the moves of phase 3. Depth first, each vertex checks that every
// factor of its history came, and that the last one ended as guessed. A special vertex has
// nothing to check: it is the only one with its marker, and each factor has run from one to the next.
func (p *phases) verify(dst *moveList, kind stateKind, l label) {
	switch {
	case kind == verifying && l.kind == specialLabel:
		dst.down(verifying.state())
	case kind == verifying && l.kind == simulateLabel:
		if plan := p.planOf(l); l.came == plan.factors() && plan.endedAsGuessed(l) {
			p.verifyFrom(dst, l.index, 0)
		}
	case kind == verifying && l.kind == verifyLabel:
		p.verifyFrom(dst, l.index, l.count+1)
	case kind == verifyChild && l.kind == verifyLabel:
		dst.up(p.planOf(l).children[l.count].number, verifying.state())
	}
}

// verifyFrom turns to a plan's next child, or leaves the vertex.
func (p *phases) verifyFrom(dst *moveList, plan, child int32) {
	if int(child) < len(p.plans.At(plan).children) {
		dst.set(label{kind: verifyLabel, index: plan, count: child}, verifyChild.state())
	} else {
		dst.down(verifying.state())
	}
}
