package paper

import (
	"slices"

	"mcfc/automaton"
	"mcfc/internal/container/table"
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

// plan returns that of a finished local run, in memory from an arena. Its children must have
// their requests.
func (r *localRun) plan(memory *planMemory, pushed automaton.Label, children []plannedChild) plan {
	history := memory.eras.Make(len(r.eras))
	start := 0
	for i, e := range r.eras {
		history[i] = e.era
		history[i].script = newScript(memory.steps.Copy(r.choices[start:e.choices]))
		start = e.choices
	}
	return plan{pushed: pushed, history: history, children: children}
}

// A planMemory holds the histories of plans. A reader that needs one plan at a time can reuse it.
type planMemory struct {
	eras  table.Arena[era]
	steps table.Arena[crossing.Step]
}

func (m *planMemory) reset() {
	m.eras.Reset()
	m.steps.Reset()
}
