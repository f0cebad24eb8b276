package closure

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/text"
	"mcfc/internal/tsa/operand"
)

// InverseHomomorphism returns an automaton for the words over the terminals of h
// whose images are in L(m), with the same restriction.
//
// It reads a letter where m reads the first letter of its image, and keeps the
// rest of the image in its state as a debt for m to pay. A letter whose image is
// empty is read only right before another letter, or at the very end, so that it
// has one place in each run and not one at every ε-move.
//
// With x ↦ a b, a move of m on a reads x, and leaves the debt b. The next move of m that
// reads must then be on b. It reads nothing here, and pays the debt.
func InverseHomomorphism(m automaton.Automaton, h Map) automaton.Automaton {
	h = h.normal()
	return inverse(m, slices.Sorted(maps.Keys(h)), func(terminal string) []string { return h[terminal] })
}

func inverse(m automaton.Automaton, alphabet []string, imageOf func(terminal string) []string) *preimage {
	p := &preimage{Operand: operand.New(m), alphabet: alphabet, imageOf: imageOf}
	letters := operand.Letters(p.Automaton.Alphabet())
	p.startedBy = make([][]opening, len(p.Automaton.Alphabet())+1)
	p.debts.ID(owed{}) // paid
	for i, terminal := range p.alphabet {
		word := imageOf(terminal)
		letter := automaton.Letter(i + 1)
		if len(word) == 0 {
			p.erased = append(p.erased, letter)
		} else if !slices.ContainsFunc(word, func(t string) bool { return letters[t] == automaton.Epsilon }) {
			rest := paid
			for _, t := range slices.Backward(word[1:]) {
				rest = p.debts.ID(owed{First: letters[t], Second: rest})
			}
			p.startedBy[letters[word[0]]] = append(p.startedBy[letters[word[0]]], opening{letter, rest})
		}
	}
	return p
}

type preimage struct {
	operand.Operand
	states table.Flat[automaton.State, preimageState]

	alphabet  []string
	imageOf   func(terminal string) []string
	erased    []automaton.Letter
	startedBy [][]opening // for each letter of the operand, the images that start with it
	debts     table.Flat[debt, owed]
}

// A debt numbers the rest of an image, or is one of the constants.
type debt int32

const (
	paid      debt = 0
	committed debt = -1 // an erased letter was read: the next move reads too
	ended     debt = -2 // the operand has accepted: only erased letters follow
)

type (
	owed          = table.Pair[automaton.Letter, debt]
	preimageState = table.Pair[automaton.State, debt]
)

type opening struct {
	letter automaton.Letter
	rest   debt
}

func (p *preimage) state(s automaton.State, d debt) automaton.State {
	return p.states.ID(preimageState{First: s, Second: d})
}

func (p *preimage) Alphabet() []string     { return p.alphabet }
func (p *preimage) Start() automaton.State { return p.state(p.Automaton.Start(), paid) }

func (p *preimage) Final(s automaton.State) bool {
	state := p.states.Key(s)
	return state.Second == ended || state.Second == paid && p.Automaton.Final(state.First)
}

func (p *preimage) Moves(dst []automaton.Move, from automaton.State, on automaton.Label) []automaton.Move {
	key := p.states.Key(from)
	state := key.First
	owes := key.Second
	reads := false
	if owes == ended {
		return p.appendErased(dst, from)
	}
	for _, move := range p.Checked(state, on) {
		switch to := move.To; {
		case move.Letter == automaton.Epsilon:
			if owes != committed {
				move.To = p.state(to, owes)
				dst = append(dst, move)
			}
		case owes == paid || owes == committed:
			for _, o := range p.startedBy[move.Letter] {
				move.Letter = o.letter
				move.To = p.state(to, o.rest)
				reads = true
				dst = append(dst, move)
			}
		case p.debts.Key(owes).First == move.Letter:
			move.Letter = automaton.Epsilon
			move.To = p.state(to, p.debts.Key(owes).Second)
			dst = append(dst, move)
		}
	}
	if reads && len(p.erased) > 0 {
		dst = p.appendErased(dst, p.state(state, committed))
	}
	if owes == paid && p.Automaton.Final(state) {
		dst = p.appendErased(dst, p.state(state, ended))
	}
	return dst
}

func (p *preimage) appendErased(dst []automaton.Move, to automaton.State) []automaton.Move {
	for _, letter := range p.erased {
		dst = append(dst, automaton.Move{Letter: letter, To: to})
	}
	return dst
}

func (p *preimage) DescribeState(s automaton.State) automaton.StateInfo {
	state := p.states.Key(s)
	info := p.Automaton.DescribeState(state.First)
	switch state.Second {
	case paid:
	case committed:
		info.Name += "!"
	case ended:
		info.Name += "$"
	default:
		const shown = 8
		var rest []string
		for d := state.Second; d != paid && len(rest) < shown; d = p.debts.Key(d).Second {
			rest = append(rest, text.FormatTerminal(p.Automaton.Alphabet()[p.debts.Key(d).First-1]))
		}
		if len(rest) == shown { // its number tells it from other long debts
			rest = append(rest, "…"+strconv.Itoa(int(state.Second)))
		}
		info.Name += "<" + strings.Join(rest, ".") + ">"
	}
	return info
}
