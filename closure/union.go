package closure

import (
	"errors"
	"strconv"

	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/tsa/operand"
)

// Union returns an automaton for L(a) ∪ L(b), whose restriction is the greater of
// theirs. A fresh start state picks a side, and the sides share no state.
func Union(a, b automaton.Automaton) automaton.Automaton {
	u := &union{sides: [2]operand.Operand{operand.New(a), operand.New(b)}}
	u.given = []automaton.Automaton{u.sides[0].Automaton, u.sides[1].Automaton}
	u.restriction = max(u.sides[0].Restriction(), u.sides[1].Restriction())
	u.states.ID(sided[automaton.State]{First: neither})
	u.labels.ID(sided[automaton.Label]{First: neither})
	u.alphabet.ID("")
	for i := range u.sides {
		if u.sides[i].Restriction() < u.restriction {
			u.sides[i] = operand.New(countVisits(u.sides[i]))
		}
		u.letters[i] = []automaton.Letter{automaton.Epsilon}
		for _, terminal := range u.sides[i].Alphabet() {
			u.letters[i] = append(u.letters[i], u.alphabet.ID(terminal))
		}
	}
	return u
}

type side int32

// neither is the side of the start state and of the root.
const neither side = -1

type sided[T ~int32] = table.Pair[side, T]

type union struct {
	given       []automaton.Automaton
	sides       [2]operand.Operand // those, made to keep to their own restrictions
	restriction int
	alphabet    table.Interner[automaton.Letter, string]
	letters     [2][]automaton.Letter // of each letter of each side
	states      table.Flat[automaton.State, sided[automaton.State]]
	labels      table.Flat[automaton.Label, sided[automaton.Label]]
}

func (u *union) Restriction() int       { return u.restriction }
func (u *union) Alphabet() []string     { return u.alphabet.Keys()[1:] }
func (u *union) Start() automaton.State { return 0 }
func (u *union) Fault() error           { return errors.Join(u.sides[0].Fault(), u.sides[1].Fault()) }

func (u *union) Final(s automaton.State) bool {
	state := u.states.Key(s)
	return state.First != neither && u.sides[state.First].Final(state.Second)
}

func (u *union) Moves(dst []automaton.Move, from automaton.State, on automaton.Label) []automaton.Move {
	state := u.states.Key(from)
	label := u.labels.Key(on)
	switch in := state.First; {
	case in == neither && on == automaton.Root:
		for i := range u.sides {
			dst = append(dst, automaton.Move{To: u.states.ID(sided[automaton.State]{
				First:  side(i),
				Second: u.sides[i].Start(),
			})})
		}
	case in != neither && (label.First == in || on == automaton.Root):
		for _, move := range u.sides[in].Checked(state.Second, label.Second) {
			move.Letter = u.letters[in][move.Letter]
			move.To = u.states.ID(sided[automaton.State]{First: in, Second: move.To})
			if move.Op == automaton.Set || move.Op == automaton.Push {
				move.Label = u.labels.ID(sided[automaton.Label]{First: in, Second: move.Label})
			}
			dst = append(dst, move)
		}
	}
	return dst
}

func (s side) prefix() string { return strconv.Itoa(int(s)+1) + ":" }

func (u *union) DescribeState(s automaton.State) automaton.StateInfo {
	state := u.states.Key(s)
	if state.First == neither {
		return automaton.StateInfo{Name: "either"}
	}
	info := u.sides[state.First].DescribeState(state.Second)
	info.Name = state.First.prefix() + info.Name
	return info
}

func (u *union) DescribeLabel(l automaton.Label) automaton.LabelInfo {
	if l == automaton.Root {
		return u.sides[0].DescribeLabel(l)
	}
	label := u.labels.Key(l)
	return operand.Renamed(u.sides[label.First].DescribeLabel(label.Second), label.First.prefix(), "")
}
