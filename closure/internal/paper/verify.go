package paper

// verify has the moves of phase 3. Depth first, each vertex checks that every
// factor of its history came, and that the last one ended as guessed. A special vertex has
// nothing to check: it is the only one with its marker, and each factor has run from one to the next.
func (p *phases) verify(dst []move, kind stateKind, l label) []move {
	switch {
	case kind == verifying && l.kind == specialLabel:
		return append(dst, down(verifying.state()))
	case kind == verifying && l.kind == simulateLabel:
		if plan := p.planOf(l); l.came == plan.factors() && plan.endedAsGuessed(l) {
			return append(dst, p.verifyFrom(l.index, 0))
		}
	case kind == verifying && l.kind == verifyLabel:
		return append(dst, p.verifyFrom(l.index, l.count+1))
	case kind == verifyChild && l.kind == verifyLabel:
		return append(dst, up(p.planOf(l).children[l.count].number, verifying.state()))
	}
	return dst
}

// verifyFrom turns to a plan's next child, or leaves the vertex.
func (p *phases) verifyFrom(plan, child int32) move {
	if int(child) < len(p.plans.At(plan).children) {
		return set(label{kind: verifyLabel, index: plan, count: child}, verifyChild.state())
	}
	return down(verifying.state())
}
