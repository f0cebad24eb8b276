package planning

import (
	"slices"

	"mcfc/automaton"
	"mcfc/closure/internal/paper"
	"mcfc/internal/container/table"
	"mcfc/internal/work"
)

// demanded is a catalogue that finds the plans of each request when it is first pushed.
type demanded struct {
	paper.Catalogue
	Planner
	memory   PlanMemory
	keys     table.Tuples[paper.Request, int32]
	visitsOf [][]Visit // of each request; nil once it has been answered
}

// OnDemand returns a catalogue that needs no table. Finding the plans of a request cannot fail.
func OnDemand(k *Ports) *paper.Catalogue {
	d := &demanded{Planner: Planner{Marked: k, Meter: work.From(work.Unlimited(), "planning")}}
	d.Answer = d.findPlans
	d.Roots = map[paper.Factor]paper.Request{}
	for _, count := range k.Counts() {
		d.Roots[count] = d.ask(automaton.Root, k.RootVisits(count))
	}
	return &d.Catalogue
}

func (d *demanded) ask(pushed automaton.Label, visits []Visit) paper.Request {
	key := []int32{int32(pushed)}
	for _, v := range visits {
		key = append(key, int32(v.Entry), int32(v.To))
	}
	r, isNew := d.keys.ID(key)
	if isNew {
		d.Offers = append(d.Offers, paper.Offer{Pushed: pushed})
		d.visitsOf = append(d.visitsOf, slices.Clone(visits))
	}
	return r
}

func (d *demanded) findPlans(r paper.Request) {
	visits := d.visitsOf[r]
	pushed := d.Offers[r].Pushed
	if visits == nil {
		return
	}
	d.visitsOf[r] = nil
	d.Found = func() {
		var planned []paper.Child
		for _, c := range d.Children {
			planned = append(planned, paper.Child{Number: c.Number, Request: d.ask(c.Pushed, c.Visits), Compass: c.Compass()})
		}
		d.Plans = append(d.Plans, d.Run.Plan(&d.memory, pushed, planned))
	}
	first := int32(len(d.Plans))
	d.Plan(pushed, visits)
	d.Offers[r].First = first
	d.Offers[r].End = int32(len(d.Plans))
}
