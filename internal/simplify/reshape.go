package simplify

import (
	"math/bits"
	"slices"

	"mcfc/internal/graph"
	"mcfc/internal/mcfg"
)

// A shape says what becomes of a nonterminal's components: each new component
// is a run of old ones. An old component that is in no run must be empty.
type shape [][]int

// reordered returns the shape that has the given components in that order.
func reordered(components []int) shape {
	runs := make(shape, len(components))
	for i := range components {
		runs[i] = components[i : i+1]
	}
	return runs
}

// reshape gives each nonterminal its shape. In a use, the first variable of a
// run stands for the whole of it, so the others must follow it there.
func (s *simplifier) reshape(shapeOf func(mcfg.Nonterminal) shape) {
	slots := s.Slots()
	shapes := make([]shape, len(s.Names))
	leads := make([]int8, slots.Len()) // the run that a component is first in, plus one
	changed := make([]bool, len(s.Names))
	for a := range shapes {
		shapes[a] = shapeOf(mcfg.Nonterminal(a))
		changed[a] = len(shapes[a]) != s.FanOut[a] || s.FanOut[a] == 0
		for i, run := range shapes[a] {
			changed[a] = changed[a] || run[0] != i
			leads[slots.At(mcfg.Nonterminal(a), run[0])] = int8(i + 1)
		}
	}
	for i := range s.Rules {
		r := &s.Rules[i]
		if !changed[r.Head] && !slices.ContainsFunc(r.Body, func(a mcfg.Nonterminal) bool { return changed[a] }) && s.bodiesSorted {
			continue
		}
		s.parts, s.yield = r.Split(s.parts), s.yield[:0]
		for _, run := range shapes[r.Head] {
			for _, component := range run {
				for _, symbol := range s.parts[component] {
					if symbol.IsTerminal() {
						s.yield = append(s.yield, symbol)
					} else if lead := leads[slots.Of(r, symbol)]; lead > 0 {
						s.yield = append(s.yield, mcfg.Variable(symbol.Child(), int(lead-1)))
					}
				}
			}
			s.yield = append(s.yield, mcfg.End)
		}
		r.Yield = append(r.Yield[:0], s.yield...)
		s.sortBody(r)
	}
	for a := range shapes {
		s.FanOut[a] = len(shapes[a])
	}
	s.bodiesSorted = true
}

// dropEmptyComponents removes the components that are always empty, and the
// children that have no other. The visits of the building and verifying phases
// go this way.
func (s *simplifier) dropEmptyComponents() bool {
	filled, someEmpty := s.filledComponents()
	hasEmptyChild := slices.Contains(s.FanOut, 0) && !s.keepsDerivations()
	onlyEmptyWord := filled[s.Start] == 0
	if len(s.Rules) == 0 || !someEmpty && !hasEmptyChild || onlyEmptyWord && s.keepsDerivations() {
		return false
	}
	if onlyEmptyWord {
		changed := len(s.Rules) > 1
		s.Rules = []mcfg.Rule{{Head: s.Start, Yield: []mcfg.Symbol{mcfg.End}}}
		return changed
	}
	s.reshape(func(a mcfg.Nonterminal) shape {
		return reordered(slices.DeleteFunc(graph.All[int](s.FanOut[a]), func(c int) bool { return filled[a]>>c&1 == 0 }))
	})
	return true
}

// filledComponents returns for each nonterminal a bit for each component that can have a
// terminal. One sweep back through a trimmed grammar, which meets most children before their
// parents, leaves few rules to look at again.
func (s *simplifier) filledComponents() (filled []uint64, someEmpty bool) {
	filled = make([]uint64, len(s.Names))
	isFull := func(a mcfg.Nonterminal) bool { return bits.OnesCount64(filled[a]) == s.FanOut[a] }
	update := func(r *mcfg.Rule) (changed bool) {
		before, component := filled[r.Head], uint64(1)
		for _, symbol := range r.Yield {
			if symbol == mcfg.End {
				component <<= 1
			} else if symbol.IsTerminal() || filled[r.Body[symbol.Child()]]>>symbol.Component()&1 != 0 {
				filled[r.Head] |= component
			}
		}
		return filled[r.Head] != before
	}
	var open []mcfg.RuleID
	for id := mcfg.RuleID(len(s.Rules) - 1); id >= 0; id-- {
		if r := &s.Rules[id]; !isFull(r.Head) {
			update(r)
			open = append(open, id)
		}
	}
	isClosed := func(id mcfg.RuleID) bool { return isFull(s.Rules[id].Head) }
	open = slices.DeleteFunc(open, isClosed)
	s.Settle(s.meter, open, s.SomeByChild(open), update)
	return filled, len(slices.DeleteFunc(open, isClosed)) > 0
}

// orient orders the components of each nonterminal as they stand in its first
// use, which is how a person would write them. The grammar must be trimmed.
func (s *simplifier) orient() {
	order := make([][]int, len(s.Names))
	order[s.Start] = []int{0}
	for i := range s.Rules {
		r := &s.Rules[i]
		s.parts = r.Split(s.parts)
		for _, component := range order[r.Head] {
			for _, symbol := range s.parts[component] {
				if !symbol.IsVariable() {
					continue
				}
				if child := r.Body[symbol.Child()]; !slices.Contains(order[child], symbol.Component()) {
					order[child] = append(order[child], symbol.Component())
				}
			}
		}
	}
	s.reshape(func(a mcfg.Nonterminal) shape { return reordered(order[a]) })
}
