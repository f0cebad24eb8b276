// Package analysis answers questions about all runs of a tree stack automaton:
// which transitions are useful, and how a word is accepted. It tabulates the
// runs and never searches blindly, so it ends on every automaton and word.
package analysis

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/text"
	"mcfc/internal/tsa/crossing"
	"mcfc/internal/tsa/operand"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
)

// Trim lists the useful transitions of m: those that some accepting run takes.
// The result has the same language and restriction. If the states have phases, the
// transitions of each phase stand together under a comment.
func Trim(ctx context.Context, m automaton.Automaton) (*automaton.Table, error) {
	return FullNames.Trim(ctx, m)
}

// Trim is the function Trim with this naming. A legend stands in the opening comments.
func (naming Naming) Trim(ctx context.Context, m automaton.Automaton) (*automaton.Table, error) {
	meter := work.From(ctx, "analysing the automaton")
	m = operand.Prepared(meter, m)
	a, err := crossing.Analyse(meter, m)
	if err != nil {
		return nil, err
	}
	steps := usefulSteps(meter, a)
	names := naming.nameSteps(meter, m, steps)
	if err := meter.Err(); err != nil {
		return nil, err
	}
	headings := sortByPhase(m, steps)
	transitions := make([]automaton.Transition, len(steps))
	offRoot := map[automaton.State]bool{} // a run may be in the state away from the root
	for i, s := range steps {
		transitions[i] = names.transition(s)
		if s.Move.AnyLabel || s.On != automaton.Root || s.Move.Op != automaton.ID {
			offRoot[s.Move.To] = true
		}
	}
	// A table accepts wherever its pointer is, and m only on the root.
	var finals table.Interner[int32, string]
	var accepting table.Interner[int32, automaton.State]
	for _, n := range a.Accepting {
		accepting.ID(a.State(n))
	}
	accept := text.Fresh("accept", names.hasState)
	for _, state := range accepting.Keys() {
		name := names.states[state]
		if offRoot[state] {
			transitions = append(transitions, automaton.Transition{
				From: name,
				Test: automaton.Test{Root: true},
				To:   accept,
			})
			name = accept
		}
		finals.ID(name)
	}
	trimmed, err := automaton.NewTable(m.Restriction(), names.states[m.Start()], finals.Keys(), transitions)
	if err != nil {
		return nil, err
	}
	return trimmed.WithComments(automaton.Comments{Opening: names.legend, Above: headings}), nil
}

// sortByPhase keeps the order within each phase, and returns the heading for the first step of each.
func sortByPhase(m automaton.Automaton, steps []crossing.Step) map[int][]string {
	type phase struct {
		heading, stem string // the stem lacks the factor, so that factor 10 comes after factor 9
		factor        int
	}
	phases := map[automaton.State]phase{}
	for _, s := range steps {
		if _, known := phases[s.From]; !known {
			info := m.DescribeState(s.From)
			phases[s.From] = phase{info.Phase, strings.TrimSuffix(info.Phase, strconv.Itoa(info.Factor)), info.Factor}
		}
	}
	slices.SortStableFunc(steps, func(a, b crossing.Step) int {
		p, q := phases[a.From], phases[b.From]
		return cmp.Or(strings.Compare(p.stem, q.stem), p.factor-q.factor)
	})
	headings, last := map[int][]string{}, ""
	for i, s := range steps {
		if heading := phases[s.From].heading; heading != last {
			headings[i], last = []string{heading}, heading
		}
	}
	return headings
}

// usefulSteps returns one step for each useful transition, about in the order in
// which runs first take them.
func usefulSteps(meter *work.Meter, a *crossing.Analysis) []crossing.Step {
	var steps table.Interner[int32, crossing.Step]
	var edges []crossing.Edge
	for n, useful := range usefulNodes(a) {
		if !useful || meter.Err() != nil {
			continue
		}
		edges = a.Edges(edges[:0], crossing.Node(n))
		for _, e := range edges {
			a.Replay(e, func(s crossing.Step) {
				s.Visit = 0
				if s.Move.AnyLabel {
					s.On = automaton.Root
				}
				if known := steps.Len(); int(steps.ID(s)) == known {
					meter.Spend(charge.Transition)
				}
			})
		}
	}
	return steps.Keys()
}

// usefulNodes marks the nodes that some accepting run passes through.
func usefulNodes(a *crossing.Analysis) []bool {
	useful := make([]bool, a.Nodes())
	wanted := make([]bool, a.Crossings())
	var (
		pending  []crossing.Node
		children []crossing.Child
		edges    []crossing.Edge
	)
	mark := func(n crossing.Node) {
		if n != crossing.Beginning && !useful[n] {
			useful[n] = true
			pending = append(pending, n)
		}
	}
	ends := append([]crossing.Node(nil), a.Accepting...) // the last nodes of vertices
	for i := 0; i < len(ends); i++ {
		mark(ends[i])
		children = a.Children(children[:0], ends[i])
		for _, child := range children {
			if !wanted[child.Crossing] {
				wanted[child.Crossing] = true
				ends = append(ends, a.Rests(child.Crossing)...)
			}
		}
	}
	for i := 0; i < len(pending); i++ {
		edges = a.Edges(edges[:0], pending[i])
		for _, e := range edges {
			mark(e.From)
		}
	}
	return useful
}
