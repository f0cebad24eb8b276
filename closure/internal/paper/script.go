package paper

import (
	"cmp"
	"slices"
	"sort"

	"mcfc/automaton"
	"mcfc/internal/tsa/crossing"
)

// A scriptID numbers a script: where the marked automaton has several moves, those that can
// lead to the end of an era. The simulation offers no others. Without scripts, each plan
// of a nonterminal would try every rule, and learn only later that it was wrong.
//
// Say a vertex pushed as A can go on by rule 1 to the label y, or by rule 2 to z. The
// script of an era that leaves y has only the first of those moves.
//
// Invariant: a script has every such step of every local run that lies in the era's factor
// and ends in the era's node. So it leaves out no move of a run with that plan. It is
// sorted by place: the visit, the state and the label that a step is taken from.
type scriptID int32

// A segment is the part of a vertex's local runs that lies in one factor and ends
// in one node. It starts at nodes of earlier factors, or at the beginning.
type segment struct {
	starts []crossing.Node
	script scriptID
}

// segmentTo walks back from a node as far as its factor goes.
func (p *tabulator) segmentTo(end crossing.Node) segment {
	if known := p.segmentOf[end]; known > 0 {
		return *p.segments.At(known - 1)
	}
	a := p.analysis
	s := segment{script: scriptID(len(p.scripts))}
	within, thisWalk := p.factorAt[end], end+1
	isEarlier := func(n crossing.Node) bool { return n == crossing.Beginning || p.factorAt[n] != within }
	record := func(step crossing.Step) {
		if len(p.marked.movesAt(step.From, step.On)) > 1 {
			p.script = append(p.script, step)
		}
	}
	p.pending = append(p.pending[:0], end)
	p.script = p.script[:0]
	p.seenBy[end] = thisWalk
	for i := 0; i < len(p.pending) && p.meter.Err() == nil; i++ {
		p.edges = a.Edges(p.edges[:0], p.pending[i])
		for _, e := range p.edges {
			if e.PassesChoice() {
				a.Replay(e, record)
			}
			switch {
			case isEarlier(e.From):
				s.starts = append(s.starts, e.From)
			case p.seenBy[e.From] != thisWalk:
				p.seenBy[e.From] = thisWalk
				p.pending = append(p.pending, e.From)
			}
		}
	}
	p.meter.Spend(stepCost*(2+len(p.script)) + len(p.pending))
	slices.Sort(s.starts)
	s.starts = slices.Compact(s.starts)
	slices.SortFunc(p.script, compareSteps)
	p.scripts = append(p.scripts, p.stepMemory.Copy(slices.Compact(p.script)))
	p.segmentOf[end] = p.segments.Add(s) + 1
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
	script := c.scripts[id]
	place := crossing.Step{Visit: visit, From: from, On: on}
	first := sort.Search(len(script), func(i int) bool { return comparePlaces(&script[i], &place) >= 0 })
	end := first
	for end < len(script) && comparePlaces(&script[end], &place) == 0 {
		end++
	}
	return script[first:end]
}
