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
	legend   []string
}

func (naming Naming) nameSteps(meter *work.Meter, m automaton.Automaton, steps []crossing.Step) names {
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
	var l legend
	var full, short []string
	// distinct names the things that have been described since it was last called.
	distinct := func(longest int) []string {
		all := text.Distinct(full, 0)
		if naming == ShortNames {
			all = l.shorten(all, short, longest)
		}
		full, short = nil, nil
		return all
	}
	describe := func(name, suggested string) bool {
		full = append(full, text.Name(name))
		short = append(short, suggested)
		return meter.Spend(len(full[len(full)-1]))
	}
	n := names{alphabet: m.Alphabet()}
	for _, s := range states.Keys() {
		if info := m.DescribeState(s); !describe(info.Name, info.Short) {
			return n
		}
	}
	n.states = zip(states.Keys(), distinct(longestState))
	for _, label := range labels.Keys()[1:] {
		info := m.DescribeLabel(label)
		if !describe(info.Name, info.Short) {
			return n
		}
		if naming == ShortNames {
			l.explain(info)
		}
	}
	n.labels = zip(labels.Keys()[1:], distinct(longestLabel))
	n.legend = l.lines()
	return n
}

func hasLabel(move automaton.Move) bool { return move.Op == automaton.Set || move.Op == automaton.Push }

func zip[T comparable](items []T, names []string) map[T]string {
	named := make(map[T]string, len(items))
	for i, item := range items {
		named[item] = names[i]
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
