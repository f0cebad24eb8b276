package analysis

import (
	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/text"
	"mcfc/internal/tsa/operand"
)

// onWord is an automaton held to one word: its states count the letters read.
type onWord struct {
	operand.Operand
	word   []automaton.Letter // Epsilon for a terminal that the alphabet lacks
	states table.Flat[automaton.State, wordState]
}

type wordState = table.Pair[automaton.State, int32]

func newOnWord(m automaton.Automaton, word []string) *onWord {
	w := &onWord{Operand: operand.New(m)}
	letters := operand.Letters(w.Alphabet())
	for _, terminal := range word {
		w.word = append(w.word, letters[text.Normal(terminal)])
	}
	return w
}

func (w *onWord) inner(s automaton.State) automaton.State { return w.states.Key(s).First }

func (w *onWord) Start() automaton.State { return w.states.ID(wordState{First: w.Automaton.Start()}) }

func (w *onWord) Final(s automaton.State) bool {
	return int(w.states.Key(s).Second) == len(w.word) && w.Automaton.Final(w.inner(s))
}

func (w *onWord) Moves(dst []automaton.Move, from automaton.State, on automaton.Label) []automaton.Move {
	at := w.states.Key(from)
	for _, move := range w.Checked(at.First, on) {
		read := at.Second
		if move.Letter != automaton.Epsilon {
			if int(read) == len(w.word) || w.word[read] != move.Letter {
				continue
			}
			read++
		}
		move.To = w.states.ID(wordState{First: move.To, Second: read})
		dst = append(dst, move)
	}
	return dst
}

func (w *onWord) DescribeState(s automaton.State) automaton.StateInfo {
	return w.Automaton.DescribeState(w.inner(s))
}
