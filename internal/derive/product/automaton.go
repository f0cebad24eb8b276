// Package product is the Bar-Hillel construction: the product of a grammar with a finite automaton.
// Parsing and intersection are both this one job.
//
// A context-free approximation of the grammar, the guide, first tells which states each
// component can span, and at what least cost. A search then goes down from the start
// symbol, and splits spans only as the guide allows. Nothing depends on the order in
// which a grammar visits its components.
package product

import (
	"cmp"
	"slices"

	"mcfc/internal/container/graph"
	"mcfc/internal/container/table"
	"mcfc/internal/mcfg"
)

// A State is a number from 0 up.
type State int32

// An Arc reads a terminal of the grammar.
type Arc struct {
	From, To State
	Terminal mcfg.Symbol
}

// An ArcID is an index in Automaton.Arcs.
type ArcID int32

// An Automaton may be nondeterministic and cyclic. It starts in state 0.
type Automaton struct {
	States int
	Arcs   []Arc
	Finals []State // each gives a root of the product
}

// Sentence returns the automaton of one word.
func Sentence(word []mcfg.Symbol) *Automaton {
	a := &Automaton{States: len(word) + 1, Finals: []State{State(len(word))}}
	for i, terminal := range word {
		a.Arcs = append(a.Arcs, Arc{State(i), State(i + 1), terminal})
	}
	return a
}

// A span is the paths from one state to another.
type span struct {
	from, to State
}

// nowhere is the span of the empty word at any state that is on no cycle.
var nowhere = span{-1, -1}

// A sorted automaton has its states renumbered, so that no arc leads back except within
// a strongly connected part.
type sorted struct {
	number []State // of each state of the Automaton
	part   []State // for each state, the first of its part
	loops  []span  // for each state, what stands for the span from it to itself
	arcs   []Arc
	from   table.Groups[State, ArcID] // by target, and then by terminal
}

func sortStates(a *Automaton) sorted {
	s := sorted{number: make([]State, a.States), arcs: a.Arcs, loops: slices.Repeat([]span{nowhere}, a.States)}
	s.indexArcs(a.States)
	parts := graph.Components(a.States, graph.All[State](a.States), func(dst []State, p State) []State {
		for _, id := range s.from.Of(p) {
			dst = append(dst, a.Arcs[id].To)
		}
		return dst
	})
	for _, part := range slices.Backward(parts) {
		first := State(len(s.part))
		for _, p := range part {
			s.number[p] = State(len(s.part))
			s.part = append(s.part, first)
		}
	}
	s.arcs = make([]Arc, len(a.Arcs))
	for id, arc := range a.Arcs {
		p, q := s.number[arc.From], s.number[arc.To]
		s.arcs[id] = Arc{p, q, arc.Terminal}
		if s.part[p] == s.part[q] {
			s.loops[p] = span{p, p}
		}
	}
	s.indexArcs(a.States)
	for p := range State(a.States) {
		slices.SortStableFunc(s.from.Of(p), func(x, y ArcID) int {
			return cmp.Or(cmp.Compare(s.arcs[x].To, s.arcs[y].To), cmp.Compare(s.arcs[x].Terminal, s.arcs[y].Terminal))
		})
	}
	return s
}

func (s *sorted) indexArcs(states int) {
	s.from = table.Group(states, func(yield func(State, ArcID) bool) {
		for id, arc := range s.arcs {
			if !yield(arc.From, ArcID(id)) {
				return
			}
		}
	})
}

// span returns the one form of a span that goals use.
func (s *sorted) span(from, to State) span {
	if from == to && from != nowhere.from {
		return s.loops[from]
	}
	return span{from, to}
}

// between returns the arcs from one state to another, by terminal.
func (s *sorted) between(at span) []ArcID {
	return table.Having(s.from.Of(at.from), at.to, func(id ArcID) State { return s.arcs[id].To })
}
