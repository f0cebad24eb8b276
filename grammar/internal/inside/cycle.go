package inside

import (
	"cmp"
	"slices"

	"mcfc/internal/derive/wide"
	"mcfc/internal/mcfg"
	"mcfc/internal/work/charge"
)

// A goal can depend on itself only through a child that has all its words. The other children of
// such an edge are static, so the goals on a cycle satisfy linear equations, x = A x + b.
//
// Goals are summed depth first, and Tarjan's method finds the cycles. Invariant: the stack holds
// the unfinished goals, each with its b so far, and the links are the terms of A among them.
//
// The same matrix recurs for many spans. So it is solved once, to a program that turns b into x.
// With S -> S "a" @ 1/2 | "b" @ 1/2, every open goal of S has x = x/2 + b, and the program doubles b.

// A link is an edge whose child is on a cycle with its goal.
type link struct {
	from, to *goal
	factor   wide.Mass
	rule     mcfg.RuleID
	statics  []*goal // the other children
	corner   int32   // if there is no rule, the link stands for all rules of this corner
}

// A component is a strongly connected component of goals.
type component struct {
	first, end int32 // in the order of finishing
	program    program
}

// massOf returns the mass of a goal that is on no cycle with an unfinished one.
func (p *Pass) massOf(g *goal) wide.Mass {
	if !g.done {
		p.sumGoal(g)
	}
	return g.mass
}

func (p *Pass) sumGoal(g *goal) {
	if !p.charge() {
		g.done = true
		return
	}
	p.stack = append(p.stack, g)
	place := len(p.stack)
	firstLink := len(p.links)
	g.mark = int32(place)
	s := p.splitterFor(g)
	if p.calls.Enter() {
		p.calls.OnNewStack(p.meter, s.splitGoal)
	} else {
		s.splitGoal()
	}
	p.calls.Leave()
	g.mass = s.sum.Mass()
	s.release()
	if int(g.mark) < place {
		return
	}
	p.finish(p.stack[place-1:], p.links[firstLink:])
	p.stack = p.stack[:place-1]
	p.links = p.links[:firstLink]
	if len(p.links) == 0 {
		p.linkMemory.Reset()
	}
}

func (s *splitter) addLink(factor wide.Mass) {
	s.links = append(s.links, link{s.goal, s.unfinished, factor, s.id, s.linkMemory.Copy(s.children), 0})
	s.items += charge.InsideItemsPerStep
}

// finish gives the goals of one part their masses.
func (p *Pass) finish(members []*goal, links []link) {
	var solution program
	if len(links) > 0 {
		solution = p.programFor(members, links)
		p.masses = p.masses[:0]
		for _, g := range members {
			p.masses = append(p.masses, g.mass)
		}
		p.run(solution, p.masses)
		for i, g := range members {
			g.mass = p.masses[i]
			if g.mass.IsInfinite() && p.culprit == noChild {
				p.culprit = g.head
			}
		}
	}
	first := int32(len(p.finished))
	for i, g := range members {
		g.done = true
		g.mark = first + int32(i)
	}
	if p.keepsOrder {
		p.finished = append(p.finished, members...)
		if solution != nil {
			p.components = append(p.components, component{first, int32(len(p.finished)), solution})
		}
	}
}

// programFor sorts the members, so that equal matrices look equal, and leaves each one's index in its mark.
func (p *Pass) programFor(members []*goal, links []link) program {
	slices.SortFunc(members, func(a, b *goal) int {
		return cmp.Or(cmp.Compare(a.head, b.head), cmp.Compare(a.spans, b.spans))
	})
	for i, g := range members {
		g.mark = int32(i)
	}
	// Each member's links stand in the order of its rules, but may be parted by those of others.
	p.rows = slices.Grow(p.rows[:0], len(members))[:len(members)]
	for i := range p.rows {
		p.rows[i] = p.rows[i][:0]
	}
	for i := range links {
		l := &links[i]
		row := p.rows[l.from.mark]
		row = append(row, int32(l.rule), l.corner, l.to.mark)
		for _, static := range l.statics {
			row = append(row, static.mark)
		}
		p.rows[l.from.mark] = row
	}
	p.key = p.key[:0]
	for _, row := range p.rows {
		p.key = append(p.key, int32(len(row)))
		p.key = append(p.key, row...)
	}
	id, isNew := p.matrices.ID(p.key)
	if isNew {
		p.meter.Spend(len(p.key))
		p.programs = append(p.programs, p.solve(len(members), links))
	}
	return p.programs[id]
}
