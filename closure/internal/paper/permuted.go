// Package paper is the permutation closure of a tree stack automaton, from Duncan,
// Elder, Frenkel and Lyu, "Permutation closure for multiple context-free languages".
//
// These files are the construction itself:
//
//	markers.go, mark.go   Lemma 3.1: the markers, and their special vertices
//	plan.go               what is guessed of a vertex: its history and compass
//	phases.go             Lemma 3.6: the states and labels of the new automaton
//	build.go              its phase 1
//	simulate.go           its phase 2
//	verify.go             its phase 3
//	order.go              the main theorem: the union over all orders
//	permuted.go           all of that as an automaton.Automaton
//
// These choose which guesses are worth offering:
//
//	tabulate.go, script.go   from a table of all runs, for any automaton
//	planner.go               from the top down, for the automaton of a grammar
//	guide.go                 from one derivation, to find the run on one word
//
// And these read a grammar off the automaton of a grammar, without a table:
//
//	kinds.go     the nonterminals
//	promise.go   the visits that a vertex will get
//	vertex.go    the rule that one plan gives
//	read.go      all rules
package paper

import (
	"mcfc/automaton"
	"mcfc/internal/container/table"
)

// permuted is the automaton of the paper's key lemma. It numbers the states and labels of
// the three phases as they are reached.
type permuted struct {
	phases
	states table.Flat[automaton.State, state]
	labels table.Flat[automaton.Label, label]
	found  moveList
}

// newPermuted returns the automaton that reads the factors of k's words in any order, without the
// markers, and that guesses among some plans.
func newPermuted(k *marked, plans *catalogue) *permuted {
	p := &permuted{phases: phases{plans, k}}
	p.labels.ID(label{kind: rootLabel})
	p.states.ID(state{kind: starting})
	return p
}

// restriction returns that of C^n of a k-restricted automaton. A vertex has its own k visits, one
// each to build and to verify, and one to seek each factor but the first.
func restriction(k, n int) int { return k + n + 1 }

func (p *permuted) Restriction() int {
	return restriction(p.marked.Restriction(), int(p.marked.factors))
}

func (p *permuted) Alphabet() []string           { return p.marked.terminals }
func (p *permuted) Start() automaton.State       { return 0 }
func (p *permuted) Final(s automaton.State) bool { return p.states.Key(s).kind == accepting }

func (p *permuted) Moves(dst []automaton.Move, from automaton.State, on automaton.Label) []automaton.Move {
	p.found = p.found[:0]
	p.moves(&p.found, p.states.Key(from), p.labels.Key(on))
	for _, m := range p.found {
		numbered := automaton.Move{
			Letter:   m.letter,
			Op:       m.op,
			AnyLabel: m.anyLabel,
			Child:    m.child,
			To:       p.states.ID(m.to),
		}
		if m.op == automaton.Set || m.op == automaton.Push {
			numbered.Label = p.labels.ID(m.label)
		}
		dst = append(dst, numbered)
	}
	return dst
}
