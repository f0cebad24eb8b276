// Package mcfg is the form of a grammar that the algorithms work on: numbered
// nonterminals and terminals, and flat rules. It has the normal forms and the
// facts about a grammar that several algorithms need.
package mcfg

import (
	"iter"
	"slices"

	"mcfc/internal/diag"
	"mcfc/internal/graph"
	"mcfc/internal/table"
	"mcfc/internal/work"
)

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

// A Grammar is a multiple context-free grammar. While it is being built, names
// may repeat; Finish makes them distinct.
type Grammar struct {
	Start     Nonterminal
	Names     []string
	Stems     []string // after Finish: the names before they were made distinct
	FanOut    []int    // of each nonterminal
	Terminals []string
	Rules     []Rule
	// Simplified says that the simplifier has had the grammar.
	Simplified bool
	// Ledger, if not nil, makes every rewriting keep derivations one to one.
	Ledger *Ledger
	// Sources has those of each rule, in a grammar that was compiled with a ledger.
	Sources func(RuleID) []Source

	// These are set in a grammar that was read, and dropped by every rewriting.
	Weights  []string // of each rule, as written; nil if no rule has one
	Format   string   // of its file
	Layout   *Layout
	Warnings []diag.Diagnostic

	bodies table.Arena[Nonterminal]
	yields table.Arena[Symbol]
}

// A Layout is what a native file holds besides its grammar.
type Layout struct {
	Start   Notes
	Rules   map[RuleID]Notes
	Closing []string // comments after the last rule
}

// Notes are the comments and variable names of one line.
type Notes struct {
	Above     []string // whole-line comments; "" is a blank line
	Beside    string
	Variables [][]string // for each child; nil if they have the default names
}

// Add makes a nonterminal.
func (g *Grammar) Add(name string, fanOut int) Nonterminal {
	g.Names, g.FanOut = append(g.Names, name), append(g.FanOut, fanOut)
	return Nonterminal(len(g.Names) - 1)
}

// Copy returns a copy of r in memory that belongs to g.
func (g *Grammar) Copy(r Rule) Rule {
	return Rule{r.Head, r.Entry, g.bodies.Copy(r.Body), g.yields.Copy(r.Yield)}
}

// Clone returns a grammar with the same rules, which may be changed.
func (g *Grammar) Clone() *Grammar {
	c := &Grammar{
		Start: g.Start, Names: slices.Clone(g.Names), Stems: slices.Clone(g.Stems), FanOut: slices.Clone(g.FanOut),
		Terminals: g.Terminals, Ledger: g.Ledger, Rules: make([]Rule, 0, len(g.Rules)),
	}
	for _, r := range g.Rules {
		c.Append(r)
	}
	return c
}

// Append adds a copy of r.
func (g *Grammar) Append(r Rule) {
	if len(g.Rules) == cap(g.Rules) { // append would copy a long list many more times
		g.Rules = append(make([]Rule, 0, 8+len(g.Rules)*3/2), g.Rules...)
	}
	g.Rules = append(g.Rules, g.Copy(r))
}

// Emit is Append for a construction: it charges for the rule, checks the limits
// on it, and reports whether the work may go on.
func (g *Grammar) Emit(m *work.Meter, r Rule) bool {
	const overhead = 24 // the rule's header, and the indexes that later hold it
	switch {
	case g.FanOut[r.Head] > MaxFanOut:
		m.Exceed("the fan-out", MaxFanOut, "use fewer factors, or a grammar of lower fan-out")
	case len(r.Body) > MaxRank:
		m.Exceed("the rank", MaxRank, "split the longest rules")
	default:
		g.Append(r)
	}
	return m.Spend(overhead + 2*(len(r.Body)+len(r.Yield)))
}

// Size returns the number of symbols in all rules.
func (g *Grammar) Size() int {
	size := 0
	for i := range g.Rules {
		size += 1 + len(g.Rules[i].Body) + len(g.Rules[i].Yield)
	}
	return size
}

// MaxFanOut returns the fan-out of the grammar.
func (g *Grammar) MaxFanOut() int { return slices.Max(g.FanOut) }

// MaxRank returns the length of the longest body.
func (g *Grammar) MaxRank() int {
	rank := 0
	for i := range g.Rules {
		rank = max(rank, len(g.Rules[i].Body))
	}
	return rank
}

// Weight returns the weight of a rule as written, or "".
func (g *Grammar) Weight(id RuleID) string {
	if g.Weights == nil {
		return ""
	}
	return g.Weights[id]
}

// An Index lists some rules for each nonterminal.
type Index = table.Groups[Nonterminal, RuleID]

// ByHead indexes the rules by their heads.
func (g *Grammar) ByHead() Index {
	return table.GroupIndexes[Nonterminal, RuleID](len(g.Names), len(g.Rules), func(id int) Nonterminal { return g.Rules[id].Head })
}

// SomeByHead is ByHead for some of the rules, which keep their order.
func (g *Grammar) SomeByHead(rules []RuleID) Index {
	return table.Group(len(g.Names), func(yield func(Nonterminal, RuleID) bool) {
		for _, id := range rules {
			if !yield(g.Rules[id].Head, id) {
				return
			}
		}
	})
}

// ByChild indexes the rules by their children, once for each occurrence.
func (g *Grammar) ByChild() Index { return g.SomeByChild(graph.All[RuleID](len(g.Rules))) }

// SomeByChild is ByChild for some of the rules.
func (g *Grammar) SomeByChild(rules []RuleID) Index {
	return table.Group(len(g.Names), func(yield func(Nonterminal, RuleID) bool) {
		for _, id := range rules {
			for _, child := range g.Rules[id].Body {
				if !yield(child, id) {
					return
				}
			}
		}
	})
}

// A Slot numbers one component of one nonterminal.
type Slot int32

// Slots holds the first Slot of each nonterminal, and then their number.
type Slots []Slot

// Slots numbers all components of all nonterminals.
func (g *Grammar) Slots() Slots {
	slots := make(Slots, len(g.Names)+1)
	for a, fanOut := range g.FanOut {
		slots[a+1] = slots[a] + Slot(fanOut)
	}
	return slots
}

// Len returns the number of slots.
func (s Slots) Len() int { return int(s[len(s)-1]) }

// At returns the slot of a component.
func (s Slots) At(a Nonterminal, component int) Slot { return s[a] + Slot(component) }

// Of returns the slot that a variable of r stands for.
func (s Slots) Of(r *Rule, variable Symbol) Slot {
	return s.At(r.Body[variable.Child()], variable.Component())
}
