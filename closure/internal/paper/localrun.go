package paper

import (
	"slices"

	"mcfc/automaton"
	"mcfc/internal/tsa/crossing"
)

// A localRun records what one run of the marked automaton does on one vertex, which is all
// that a plan needs. It is three lists that only grow, so a search can take it back.
type localRun struct {
	eras    []recordedEra
	choices []crossing.Step // the steps from places that have several moves
	calls   []call
}

type recordedEra struct {
	era
	choices int // how many had been made when it ended
}

// A call is a visit to a child.
type call struct {
	visit
	number int32
	pushed automaton.Label
}

// A bookmark holds the lengths of the lists of a localRun.
type bookmark struct {
	eras, choices, calls int
}

func (r *localRun) bookmark() bookmark { return bookmark{len(r.eras), len(r.choices), len(r.calls)} }

func (r *localRun) rewind(to bookmark) {
	r.eras = r.eras[:to.eras]
	r.choices = r.choices[:to.choices]
	r.calls = r.calls[:to.calls]
}

// endEra records what a factor leaves on the vertex.
func (r *localRun) endEra(f factor, last automaton.Label, visits int32) {
	r.eras = append(r.eras, recordedEra{era{factor: f, last: last, visits: visits}, len(r.choices)})
}

// A childRequest is what a local run asks of one child.
type childRequest struct {
	number int32
	pushed automaton.Label
	visits []visit
}

// children groups the calls by child, in the order of their pushes. It reuses the memory of dst.
func (r *localRun) children(dst []childRequest, indexOf *[]int32) []childRequest {
	dst = dst[:0]
	for i := range r.calls {
		c := &r.calls[i]
		for int(c.number) >= len(*indexOf) {
			*indexOf = append(*indexOf, 0)
		}
		index := &(*indexOf)[c.number]
		if isNew := int(*index) >= len(dst) || dst[*index].number != c.number; isNew {
			*index = int32(len(dst))
			dst = slices.Grow(dst, 1)[:len(dst)+1]
			dst[*index] = childRequest{c.number, c.pushed, dst[*index].visits[:0]}
		}
		dst[*index].visits = append(dst[*index].visits, c.visit)
	}
	return dst
}

// compass returns the markers that are read in the child's subtree.
func (c *childRequest) compass() (markers factorSet) {
	for _, v := range c.visits {
		markers |= factorsUpTo(v.to) &^ factorsUpTo(v.from)
	}
	return markers
}

// addPlan adds the plan of a finished local run. Its children must have their requests.
func (c *catalogue) addPlan(pushed automaton.Label, r *localRun, children []plannedChild) {
	c.history = c.history[:0]
	start := 0
	for _, e := range r.eras {
		script := c.stepMemory.Copy(r.choices[start:e.choices])
		if len(script) > 1 {
			slices.SortFunc(script, compareSteps)
		}
		e.script = scriptID(len(c.scripts))
		c.scripts = append(c.scripts, script)
		c.history = append(c.history, e.era)
		start = e.choices
	}
	c.plans.Add(plan{pushed, c.eraMemory.Copy(c.history), c.childMemory.Copy(children)})
}

// clear drops all plans and requests, and keeps their memory for the next ones.
func (c *catalogue) clear() {
	c.plans.Truncate(0)
	c.requests = c.requests[:0]
	c.scripts = c.scripts[:0]
	c.eraMemory.Reset()
	c.childMemory.Reset()
	c.stepMemory.Reset()
}
