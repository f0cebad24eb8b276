package closure

import (
	"cmp"
	"slices"

	"mcfc/automaton"
	"mcfc/internal/crossing"
)

// A scriptID numbers a script: the moves of the marked automaton that can lead to
// the end of an era. The simulation offers no others. Without scripts, each plan
// of a nonterminal would try every rule, and learn only later that it was wrong.
type scriptID int32

// A segment is the part of a vertex's local runs that lies in one factor and ends
// in one node. It starts at nodes of earlier factors, or at the beginning.
type segment struct {
	starts []crossing.Node
	script scriptID
}

func (p *planner) segmentTo(end crossing.Node) segment {
	if s, ok := p.segments[end]; ok {
		return s
	}
	a, s := p.analysis, segment{script: scriptID(len(p.scripts))}
	within := p.marked.factorOf(a.State(end))
	p.pending, p.script, p.seenBy[end] = append(p.pending[:0], end), p.script[:0], end+1
	for i := 0; i < len(p.pending) && p.meter.Err() == nil; i++ {
		p.edges = a.Edges(p.edges[:0], p.pending[i])
		for _, e := range p.edges {
			a.Replay(e, func(step crossing.Step) { p.script = append(p.script, step) })
			switch {
			case e.From == crossing.Beginning || p.marked.factorOf(a.State(e.From)) != within:
				s.starts = append(s.starts, e.From)
			case p.seenBy[e.From] != end+1:
				p.seenBy[e.From], p.pending = end+1, append(p.pending, e.From)
			}
		}
	}
	const stepCost = 8
	p.meter.Spend(stepCost * (2 + len(p.script)))
	slices.Sort(s.starts)
	s.starts = slices.Compact(s.starts)
	slices.SortFunc(p.script, compareSteps)
	p.scripts = append(p.scripts, p.steps.Copy(slices.Compact(p.script)))
	p.segments[end] = s
	return s
}

func comparePlaces(a, b *crossing.Step) int {
	switch {
	case a.Visit != b.Visit:
		return cmp.Compare(a.Visit, b.Visit)
	case a.From != b.From:
		return cmp.Compare(a.From, b.From)
	}
	return cmp.Compare(a.On, b.On)
}

func compareSteps(a, b crossing.Step) int {
	if order := comparePlaces(&a, &b); order != 0 {
		return order
	}
	x, y := a.Move, b.Move
	return cmp.Or(cmp.Compare(x.Label, y.Label), cmp.Compare(x.Letter, y.Letter), cmp.Compare(x.Op, y.Op),
		cmp.Compare(x.Child, y.Child), cmp.Compare(x.To, y.To))
}

// cue returns the steps that a script has for a visit, a state and a label.
func (c *catalogue) cue(id scriptID, visit int32, from automaton.State, on automaton.Label) []crossing.Step {
	script, place := c.scripts[id], crossing.Step{Visit: visit, From: from, On: on}
	first, end := 0, len(script)
	for first < end {
		if middle := (first + end) / 2; comparePlaces(&script[middle], &place) < 0 {
			first = middle + 1
		} else {
			end = middle
		}
	}
	for end < len(script) && comparePlaces(&script[end], &place) == 0 {
		end++
	}
	return script[first:end]
}
