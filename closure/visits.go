package closure

import (
	"strconv"

	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/tsa/operand"
)

// countVisits returns m with the visits to each vertex counted in its label, so
// that it keeps to its own restriction inside an automaton with a greater one.
func countVisits(m operand.Operand) automaton.Automaton {
	c := &counted{Operand: m}
	c.labels.ID(countedLabel{First: automaton.Root})
	return c
}

type counted struct {
	operand.Operand
	states table.Flat[automaton.State, countedState]
	labels table.Flat[automaton.Label, countedLabel]
}

type (
	// A countedState is a state and the visits that are yet to be counted: 1
	// right after an up, and else 0.
	countedState = table.Pair[automaton.State, int32]
	// A countedLabel is a label and the visits so far.
	countedLabel = table.Pair[automaton.Label, int32]
)

func (c *counted) Start() automaton.State {
	return c.states.ID(countedState{First: c.Automaton.Start()})
}

func (c *counted) Final(s automaton.State) bool { return c.Automaton.Final(c.states.Key(s).First) }

func (c *counted) Moves(dst []automaton.Move, from automaton.State, on automaton.Label) []automaton.Move {
	state := c.states.Key(from)
	label := c.labels.Key(on)
	if state.Second > 0 {
		label.Second++
		if int(label.Second) > c.Restriction() {
			return dst
		}
		return append(dst, automaton.Move{
			Op:    automaton.Set,
			Label: c.labels.ID(label),
			To:    c.states.ID(countedState{First: state.First}),
		})
	}
	for _, move := range c.Checked(state.First, label.First) {
		to := countedState{First: move.To}
		switch move.Op {
		case automaton.Set:
			move.Label = c.labels.ID(countedLabel{First: move.Label, Second: label.Second})
			move.AnyLabel = false
		case automaton.Push:
			move.Label = c.labels.ID(countedLabel{First: move.Label, Second: 1})
		case automaton.Up:
			to.Second = 1
		default:
		}
		move.To = c.states.ID(to)
		dst = append(dst, move)
	}
	return dst
}

func (c *counted) DescribeState(s automaton.State) automaton.StateInfo {
	state := c.states.Key(s)
	info := c.Automaton.DescribeState(state.First)
	if state.Second > 0 {
		info.Name += "~count"
	}
	return info
}

func (c *counted) DescribeLabel(l automaton.Label) automaton.LabelInfo {
	label := c.labels.Key(l)
	info := c.Automaton.DescribeLabel(label.First)
	if l == automaton.Root {
		return info
	}
	return operand.Renamed(info, "", "~"+strconv.Itoa(int(label.Second)))
}
