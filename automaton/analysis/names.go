package analysis

import (
	"maps"
	"slices"

	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/text"
	"mcfc/internal/tsa/crossing"
	"mcfc/internal/work"
)

// names gives distinct names to the states and labels of some steps.
type names struct {
	alphabet []string
	states   map[automaton.State]string
	labels   map[automaton.Label]string
}

func nameSteps(meter *work.Meter, m automaton.Automaton, steps []crossing.Step) names {
	var states table.Interner[int32, automaton.State]
	var labels table.Interner[int32, automaton.Label]
	states.ID(m.Start())
	labels.ID(automaton.Root)
	for _, s := range steps {
		states.ID(s.From)
		states.ID(s.Move.To)
		labels.ID(s.On)
		if hasLabel(s.Move) {
			labels.ID(s.Move.Label)
		}
	}
	return names{
		alphabet: m.Alphabet(),
		states: distinctNames(meter, states.Keys(), func(s automaton.State) string {
			return m.DescribeState(s).Name
		}),
		labels: distinctNames(meter, labels.Keys()[1:], func(l automaton.Label) string {
			return m.DescribeLabel(l).Name
		}),
	}
}

func hasLabel(move automaton.Move) bool { return move.Op == automaton.Set || move.Op == automaton.Push }

func distinctNames[T comparable](meter *work.Meter, items []T, describe func(T) string) map[T]string {
	all := make([]string, len(items))
	for i, item := range items {
		all[i] = text.Name(describe(item))
		if !meter.Spend(len(all[i])) {
			return nil
		}
	}
	named := make(map[T]string, len(items))
	for i, name := range text.Distinct(all, 0) {
		named[items[i]] = name
	}
	return named
}

func (n names) hasState(name string) bool {
	return slices.Contains(slices.Collect(maps.Values(n.states)), name)
}

func (n names) transition(s crossing.Step) automaton.Transition {
	t := automaton.Transition{From: n.states[s.From], Op: s.Move.Op, To: n.states[s.Move.To]}
	if s.Move.Letter != automaton.Epsilon {
		t.Input = n.alphabet[s.Move.Letter-1]
	}
	if !s.Move.AnyLabel {
		t.Test = automaton.Test{Root: s.On == automaton.Root, Label: n.labels[s.On]}
	}
	if t.Op == automaton.Push || t.Op == automaton.Up {
		t.Child = int(s.Move.Child)
	}
	if hasLabel(s.Move) {
		t.Label = n.labels[s.Move.Label]
	}
	return t
}
