package mcfg

import "iter"

// Limits on one rule. A set of components fits in a uint64.
const (
	MaxFanOut = 64
	MaxRank   = 10_000
)

// A Nonterminal is an index in Grammar.Names.
type Nonterminal int32

// A RuleID is an index in Grammar.Rules.
type RuleID int32

// A Symbol is a terminal (an index in Grammar.Terminals), a variable, or End.
type Symbol int32

// End closes each component in a rule's yield.
const End Symbol = -1

// Variable returns the symbol for a component of the child at a body index.
func Variable(child, component int) Symbol { return Symbol(-2 - child*MaxFanOut - component) }

// IsTerminal reports whether s is a terminal.
func (s Symbol) IsTerminal() bool { return s > End }

// IsVariable reports whether s is a variable.
func (s Symbol) IsVariable() bool { return s < End }

// Child returns the body index of a variable.
func (s Symbol) Child() int { return int(uint32(-2-s) / MaxFanOut) }

// Component returns which of its child's components a variable stands for.
func (s Symbol) Component() int { return int(uint32(-2-s) % MaxFanOut) }

// A Rule derives Head from Body. Yield holds the head's components one after
// another, each closed by End.
type Rule struct {
	Head  Nonterminal
	Entry Entry // in its grammar's Ledger, if that has one
	Body  []Nonterminal
	Yield []Symbol
}

// Components yields each component with its index, without its End.
func (r *Rule) Components() iter.Seq2[int, []Symbol] {
	return func(yield func(int, []Symbol) bool) {
		index, start := 0, 0
		for i, s := range r.Yield {
			if s == End {
				if !yield(index, r.Yield[start:i]) {
					return
				}
				index, start = index+1, i+1
			}
		}
	}
}

// Split stores the components in dst and returns it.
func (r *Rule) Split(dst [][]Symbol) [][]Symbol {
	dst = dst[:0]
	start := 0
	for i, s := range r.Yield {
		if s == End {
			dst = append(dst, r.Yield[start:i])
			start = i + 1
		}
	}
	return dst
}

// Terminals counts the terminals in the yield.
func (r *Rule) Terminals() int {
	n := 0
	for _, s := range r.Yield {
		if s.IsTerminal() {
			n++
		}
	}
	return n
}
