package paper

import (
	"mcfc/automaton"
)

// A plan is what the paper's automaton guesses about a vertex: its history, its
// compass, and what to ask of its children.
//
// Say the marked run pushes a vertex with the label x in factor 1, relabels it y
// and leaves. In factor 3 it comes back, passes marker 4 somewhere above child 2,
// and relabels it z. The plan is
//
//	pushed    x
//	history   factor 1 leaves y after 1 visit; factor 3 leaves z after 2
//	children  number 2, whose compass has marker 4
//
// With it factor 3 can be simulated before factor 1: it starts from y. Invariant:
// the factors of a history rise, and each era starts as the one before it ends.
type plan struct {
	pushed   automaton.Label
	history  []era
	children []plannedChild
}

// An era is what one factor does on a vertex. The first era of a history is the
// factor in which the vertex is pushed.
type era struct {
	factor factor
	last   automaton.Label // the label that the factor leaves
	visits int32           // entries from below, up to the end of the era
	script script
}

// A plannedChild is a child that phase 1 is to push.
type plannedChild struct {
	number  int32
	request request
	// compass has the markers whose special vertices are in the child's subtree.
	compass factorSet
}

// A request is what a parent asks of a child: a plan for one crossing.
type request int32

// A catalogue holds the plans that phase 1 may guess. To offer only some plans just
// narrows the guesses, so it cannot add a word.
type catalogue struct {
	plans  []plan
	offers []offer            // of each request
	roots  map[factor]request // for each number of factors

	// answer, unless it is nil, finds the plans of a request if they are not known yet.
	answer func(request)
}

func (c *catalogue) offerFor(r request) offer {
	if c.answer != nil {
		c.answer(r)
	}
	return c.offers[r]
}

// An offer answers a request: with a range of plans, or a special vertex.
type offer struct {
	pushed     automaton.Label
	first, end int32
}

// eraOf returns the index of a factor's era in the history, or -1.
func (p *plan) eraOf(f factor) int {
	for i := range p.history {
		if p.history[i].factor == f {
			return i
		}
	}
	return -1
}

// pushedIn returns the factor in which the marked run makes the vertex.
func (p *plan) pushedIn() factor { return p.history[0].factor }

// toward returns the child that the compass points to for a marker, if any.
func (p *plan) toward(marker factor) (number int32, found bool) {
	for _, child := range p.children {
		if child.compass.has(marker) {
			return child.number, true
		}
	}
	return 0, false
}

// factors returns the factors that must come to the vertex. What the marked
// automaton does on the root before its first marker is in no factor.
func (p *plan) factors() (all factorSet) {
	for _, e := range p.history {
		if e.factor > 0 {
			all = all.with(e.factor)
		}
	}
	return all
}
