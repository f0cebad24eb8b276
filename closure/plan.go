package closure

import (
	"slices"

	"mcfc/automaton"
	"mcfc/internal/crossing"
	"mcfc/internal/table"
	"mcfc/internal/work"
)

// A plan is what the paper's automaton guesses about a vertex: its history, its
// compass, and what to ask of its children.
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
	script scriptID
}

type plannedChild struct {
	number  int32
	request request
	// compass has the markers whose special vertices are in the child's subtree.
	compass factorSet
}

// A request is what a parent asks of a child: a plan for one crossing.
type request int32

// A catalogue holds the plans that occur in accepting runs of a marked automaton.
// Offering no others only narrows the guesses, so it cannot add a word.
type catalogue struct {
	plans    table.List[plan]
	requests []offer
	roots    map[factor]request // for each number of factors
	scripts  [][]crossing.Step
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

// A planner reads a catalogue off the analysis of a marked automaton.
type planner struct {
	*catalogue
	marked   *marked
	analysis *crossing.Analysis
	meter    *work.Meter

	asked     map[crossing.Crossing]request
	crossings []crossing.Crossing // of each request
	segments  map[crossing.Node]segment
	eras      table.Arena[era]
	children  table.Arena[plannedChild]
	steps     table.Arena[crossing.Step]

	// Scratch space.
	seenBy  []crossing.Node // for each node, the end of the last segment that had it, plus one
	history []era
	found   []crossing.Child
	planned []plannedChild
	pending []crossing.Node
	edges   []crossing.Edge
	script  []crossing.Step
}

func newCatalogue(meter *work.Meter, k *marked) (*catalogue, error) {
	a, err := crossing.Analyse(meter, k)
	if err != nil {
		return nil, err
	}
	p := planner{
		catalogue: &catalogue{roots: map[factor]request{}}, marked: k, analysis: a, meter: meter,
		asked: map[crossing.Crossing]request{}, segments: map[crossing.Node]segment{}, seenBy: make([]crossing.Node, a.Nodes()),
	}
	accepting := make([][]crossing.Node, len(k.markers))
	for _, n := range a.Accepting {
		count := k.factorOf(a.State(n)) - 1
		accepting[count] = append(accepting[count], n)
	}
	for count, ends := range accepting {
		if len(ends) > 0 {
			p.roots[factor(count)] = p.newRequest(automaton.Root, 0)
			p.answer(p.roots[factor(count)], ends)
		}
	}
	for r := request(0); int(r) < len(p.requests) && meter.Err() == nil; r++ {
		pushed := p.requests[r].pushed
		if marker, _ := k.special(pushed); marker == 0 && pushed != automaton.Root {
			p.answer(r, a.Rests(p.crossings[r]))
		}
	}
	return p.catalogue, meter.Err()
}

func (p *planner) newRequest(pushed automaton.Label, c crossing.Crossing) request {
	p.requests, p.crossings = append(p.requests, offer{pushed: pushed}), append(p.crossings, c)
	return request(len(p.requests) - 1)
}

// answer makes the plans of the local runs that end in one of ends.
func (p *planner) answer(r request, ends []crossing.Node) {
	first := int32(p.plans.Len())
	for _, end := range ends {
		p.found, p.planned = p.analysis.Children(p.found[:0], end), p.planned[:0]
		for _, child := range p.found {
			p.planned = append(p.planned, plannedChild{child.Number, p.ask(child.Crossing), p.markersIn(child.Crossing)})
		}
		p.addHistories(plan{pushed: p.requests[r].pushed, children: p.children.Copy(p.planned)}, end)
	}
	p.requests[r].first, p.requests[r].end = first, int32(p.plans.Len())
}

func (p *planner) ask(c crossing.Crossing) request {
	r, ok := p.asked[c]
	if !ok {
		r = p.newRequest(p.analysis.Pushed(c), c)
		p.asked[c] = r
	}
	return r
}

// markersIn returns the markers that are read during the visits of a crossing.
func (p *planner) markersIn(c crossing.Crossing) (markers factorSet) {
	for p.analysis.Visits(c) > 0 {
		var entry, exit automaton.State
		c, entry, exit = p.analysis.LastVisit(c)
		markers |= factorsUpTo(p.marked.factorOf(exit)) &^ factorsUpTo(p.marked.factorOf(entry))
	}
	return markers
}

// addHistories adds a plan for each history whose eras are those in p.history,
// which is backwards, preceded by one that ends in the node end.
func (p *planner) addHistories(base plan, end crossing.Node) {
	const planCost = 32
	if end == crossing.Beginning {
		base.history = p.eras.Copy(p.history)
		slices.Reverse(base.history)
		p.plans.Add(base)
		p.meter.Spend(planCost + 4*len(base.history) + 3*len(base.children))
		return
	}
	s, depth := p.segmentTo(end), len(p.history)
	if state := p.analysis.State(end); !p.marked.Final(state) { // after the last marker there is no factor
		p.history = append(p.history, era{p.marked.factorOf(state), p.analysis.Label(end), int32(p.analysis.Visit(end)), s.script})
	}
	for _, start := range s.starts {
		if p.meter.Spend(1) {
			p.addHistories(base, start)
		}
	}
	p.history = p.history[:depth]
}
