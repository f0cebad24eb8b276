package paper

import (
	"slices"

	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/work"
)

// onDemand is a catalogue that finds the plans of each request when it is first pushed.
type onDemand struct {
	catalogue
	planner
	memory   planMemory
	keys     table.Tuples[request, int32]
	visitsOf [][]visit // of each request; nil once it has been answered
}

// planOnDemand returns a catalogue that needs no table. Finding the plans of a request cannot fail.
func planOnDemand(k *ports) *catalogue {
	d := &onDemand{planner: planner{marked: k, meter: work.From(work.Unlimited(), "planning")}}
	d.answer = d.findPlans
	d.roots = map[factor]request{}
	for _, count := range k.counts() {
		d.roots[count] = d.ask(automaton.Root, k.rootVisits(count))
	}
	return &d.catalogue
}

func (d *onDemand) ask(pushed automaton.Label, visits []visit) request {
	key := []int32{int32(pushed)}
	for _, v := range visits {
		key = append(key, int32(v.entry), int32(v.to))
	}
	r, isNew := d.keys.ID(key)
	if isNew {
		d.offers = append(d.offers, offer{pushed: pushed})
		d.visitsOf = append(d.visitsOf, slices.Clone(visits))
	}
	return r
}

func (d *onDemand) findPlans(r request) {
	visits := d.visitsOf[r]
	pushed := d.offers[r].pushed
	if visits == nil {
		return
	}
	d.visitsOf[r] = nil
	d.found = func() {
		var planned []plannedChild
		for _, c := range d.children {
			planned = append(planned, plannedChild{c.number, d.ask(c.pushed, c.visits), c.compass()})
		}
		d.plans = append(d.plans, d.run.plan(&d.memory, pushed, planned))
	}
	first := int32(len(d.plans))
	d.plan(pushed, visits)
	d.offers[r].first = first
	d.offers[r].end = int32(len(d.plans))
}
