// Package mcfg is the form of a grammar that the algorithms work on: numbered
// nonterminals and terminals, and flat rules. Facts about a grammar are in package analyse, and
// its normal forms are in package normal.
package mcfg

import (
	"slices"

	"mcfc/internal/container/table"
	"mcfc/internal/diag"
	"mcfc/internal/work"
)

// A Grammar is a multiple context-free grammar. While it is being built, names
// may repeat; normal.Finish makes them distinct.
type Grammar struct {
	Start     Nonterminal
	Names     []string
	Stems     []string // after normal.Finish: the names before they were made distinct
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
	Weights   []string // of each rule, as written; nil if no rule has one
	Format    string   // of its file
	Layout    *Layout
	Spellings map[string]string // the terminal for each token that is not spelled by its name
	Warnings  []diag.Diagnostic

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
	g.Names = append(g.Names, name)
	g.FanOut = append(g.FanOut, fanOut)
	return Nonterminal(len(g.Names) - 1)
}

// Copy returns a copy of r in memory that belongs to g.
func (g *Grammar) Copy(r Rule) Rule {
	return Rule{r.Head, r.Entry, g.bodies.Copy(r.Body), g.yields.Copy(r.Yield)}
}

// Clone returns a grammar with the same rules, which may be changed.
func (g *Grammar) Clone() *Grammar {
	c := &Grammar{
		Start:     g.Start,
		Names:     slices.Clone(g.Names),
		Stems:     slices.Clone(g.Stems),
		FanOut:    slices.Clone(g.FanOut),
		Terminals: g.Terminals,
		Ledger:    g.Ledger,
		Rules:     RoomForRules(len(g.Rules)),
	}
	for _, r := range g.Rules {
		c.Append(r)
	}
	return c
}

// RoomForRules returns an empty list with a capacity. It writes to each page of the list's memory
// at once. If the garbage collector read a page first, the system would have to map it twice.
// That saves an eighth of the time of C^3 of alice.mcfg.
func RoomForRules(capacity int) []Rule {
	const rulesPerPage = 64
	rules := make([]Rule, capacity)
	for i := 0; i < capacity; i += rulesPerPage {
		rules[i].Head = 0
	}
	return rules[:0]
}

// Append adds a copy of r.
func (g *Grammar) Append(r Rule) {
	if len(g.Rules) == cap(g.Rules) { // append would copy a long list many more times
		g.Rules = append(RoomForRules(8+len(g.Rules)*3/2), g.Rules...)
	}
	g.Rules = append(g.Rules, g.Copy(r))
}

// Emit is Append for a construction: it charges for the rule, checks the limits
// on it, and reports whether the work may go on.
func (g *Grammar) Emit(m *work.Meter, r Rule) bool {
	switch {
	case g.FanOut[r.Head] > MaxFanOut:
		m.Exceed("the fan-out", MaxFanOut, "use fewer factors, or a grammar of lower fan-out")
	case len(r.Body) > MaxRank:
		m.Exceed("the rank", MaxRank, "split the longest rules")
	default:
		g.Append(r)
	}
	return m.Spend(RuleCost(1, len(r.Body)+len(r.Yield)))
}

// RuleCost returns the steps that it costs to keep some rules, which have so many symbols in all.
func RuleCost(rules, symbols int) int {
	const overhead = 24 // a rule's header, and the indexes that later hold it
	return overhead*rules + 2*symbols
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

// Endless stands for the length of what derives nothing. Sums of lengths stop
// at it.
const Endless = 1 << 40
