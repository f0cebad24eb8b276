package closure

import (
	"errors"
	"strconv"

	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/tsa/operand"
)

// Intersect returns an automaton for L(m) ∩ L(d), with the same restriction. Its
// states are pairs, and d moves whenever m reads.
func Intersect(m automaton.Automaton, d DFA) automaton.Automaton { return intersect(operand.New(m), d) }

func intersect(m operand.Operand, d DFA) *product {
	p := &product{Operand: m, dfa: d, alphabet: m.Alphabet()}
	if d == nil {
		p.Refuse(errors.New("the DFA is nil"))
	}
	return p
}

type product struct {
	operand.Operand
	dfa      DFA
	alphabet []string
	states   table.Flat[automaton.State, productState]
}

type productState = table.Pair[automaton.State, int32]

func (p *product) Start() automaton.State {
	return p.states.ID(productState{First: p.Automaton.Start()})
}

func (p *product) Final(s automaton.State) bool {
	state := p.states.Key(s)
	return p.Automaton.Final(state.First) && p.dfa != nil && p.dfa.Final(int(state.Second))
}

func (p *product) Moves(dst []automaton.Move, from automaton.State, on automaton.Label) []automaton.Move {
	state := p.states.Key(from)
	for _, move := range p.Checked(state.First, on) {
		next, ok := int(state.Second), true
		if move.Letter != automaton.Epsilon {
			next, ok = p.dfa.Next(next, p.alphabet[move.Letter-1])
		}
		if ok && !inRange(next) {
			p.Refuse(errStateOutOfRange)
		} else if ok {
			move.To = p.states.ID(productState{First: move.To, Second: int32(next)})
			dst = append(dst, move)
		}
	}
	return dst
}

func (p *product) DescribeState(s automaton.State) automaton.StateInfo {
	state := p.states.Key(s)
	info := p.Automaton.DescribeState(state.First)
	info.Name += "&" + strconv.Itoa(int(state.Second))
	return info
}
