package translate

import (
	"mcfc/automaton"
	"mcfc/internal/mcfg"
	"mcfc/internal/tsa/ports"
	"mcfc/internal/work"
)

// These methods make a walker a ports.Automaton.

func (w *walker) Grammar() *mcfg.Grammar { return w.grammar }

func (w *walker) Pushed(a mcfg.Nonterminal) automaton.Label {
	return w.labels.ID(place{kind: fresh, index: int32(a)})
}

func (w *walker) Nonterminal(pushed automaton.Label) mcfg.Nonterminal {
	return mcfg.Nonterminal(w.labels.Key(pushed).index)
}

func (w *walker) Port(component int) (entry, exit automaton.State) {
	return enter + automaton.State(component), next
}

func (w *walker) Component(entry automaton.State) int { return int(entry - enter) }

func (w *walker) Fork() ports.Automaton {
	fork := &walker{tables: w.tables}
	fork.Forget()
	return fork
}

func (w *walker) Forget() {
	w.labels.Reset()
	w.labels.ID(place{kind: root})
}

// RunOf has only one choice to make on each vertex, which is the rule.
func (w *walker) RunOf(m *work.Meter, d mcfg.Derivation) (run []automaton.Move) {
	const moveCost = 8
	children := d.Children(w.grammar)
	labels := make([]automaton.Label, len(d))
	run = append(run, w.push(1, w.grammar.Start, 0))
	labels[0] = run[0].Label
	for path := []int{0}; len(path) > 0 && m.Spend(moveCost); {
		node := path[len(path)-1]
		state := run[len(run)-1].To
		if w.labels.Key(labels[node]).kind == fresh {
			run = w.appendEntry(run, place{index: int32(d[node])}, w.Component(state))
		} else {
			run = w.Moves(run, state, labels[node])
		}
		switch move := run[len(run)-1]; move.Op {
		case automaton.Set:
			labels[node] = move.Label
		case automaton.Push:
			child := children[node][move.Child-1]
			labels[child] = move.Label
			path = append(path, child)
		case automaton.Up:
			path = append(path, children[node][move.Child-1])
		default:
			path = path[:len(path)-1]
		}
	}
	return w.Moves(run, next, automaton.Root)
}
