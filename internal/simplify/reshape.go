package simplify

import (
	"slices"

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

func indexes(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// reshape gives each nonterminal its shape. In a use, the first variable of a
// run stands for the whole of it, so the others must follow it there.
func (s *simplifier) reshape(shapeOf func(mcfg.Nonterminal) shape) {
	slots := s.Slots()
	shapes := make([]shape, len(s.Names))
	leads := make([]int8, slots.Len()) // the run that a component is first in, plus one
	for a := range shapes {
		shapes[a] = shapeOf(mcfg.Nonterminal(a))
		for i, run := range shapes[a] {
			leads[slots.At(mcfg.Nonterminal(a), run[0])] = int8(i + 1)
		}
	}
	for i := range s.Rules {
		r := &s.Rules[i]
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
}

// dropEmptyComponents removes the components that are always empty, and the
// children that have no other. The visits of the building and verifying phases
// go this way.
func (s *simplifier) dropEmptyComponents() bool {
	slots := s.Slots()
	longest := s.Longest(s.meter, slots, 1)
	hasEmptyChild := slices.Contains(s.FanOut, 0) && !s.keepsDerivations()
	onlyEmptyWord := longest[slots[s.Start]] == 0
	if len(s.Rules) == 0 || !slices.Contains(longest, 0) && !hasEmptyChild || onlyEmptyWord && s.keepsDerivations() {
		return false
	}
	if onlyEmptyWord {
		changed := len(s.Rules) > 1
		s.Rules = []mcfg.Rule{{Head: s.Start, Yield: []mcfg.Symbol{mcfg.End}}}
		return changed
	}
	s.reshape(func(a mcfg.Nonterminal) shape {
		return reordered(slices.DeleteFunc(indexes(s.FanOut[a]), func(c int) bool { return longest[slots.At(a, c)] == 0 }))
	})
	return true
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
