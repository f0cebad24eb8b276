// Package grammar has the multiple context-free grammar (MCFG): building one in
// code, reading and writing the native syntax, and normal forms.
//
// In the native syntax a rule derives the components of its head from those of
// its children:
//
//	# a^n b^m c^n d^m for n, m >= 1
//	start S
//	S(x1 y1 x2 y2) <- A(x1, x2), B(y1, y2)
//	A("a" x1, "c" x2) <- A(x1, x2)
//	A("a", "c")
//	B("b" y1, "d" y2) <- B(y1, y2)
//	B("b", "d") @ 0.5
//
// The sub-packages read and write other formats (format), parse words (chart),
// and list, compare and describe languages (language).
package grammar

import (
	"fmt"
	"math"
	"slices"

	"mcfc/grammar/internal/draft"
	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

// A Grammar is a checked MCFG. It never changes, so goroutines may share it.
// The zero Grammar has the empty language.
type Grammar mcfg.Handle

// A Rule derives the components of Head from those of the nonterminals in Body.
// It may leave a child's component out, but may not use one twice.
type Rule struct {
	Head       string
	Components [][]Symbol
	Body       []string
	Weight     Weight
}

// A Symbol is a terminal or, if Terminal is "", a variable that stands for a
// component of a child. Both indexes count from 0.
type Symbol struct {
	Terminal         string
	Child, Component int
}

// Terminal returns the symbol for a terminal.
func Terminal(terminal string) Symbol {
	if terminal == "" {
		return Symbol{Child: noChild}
	}
	return Symbol{Terminal: terminal}
}

// noChild marks Terminal(""), so that New refuses it and sees no variable in it.
const noChild = -1 << 31

// Variable returns the symbol for a component of the child Body[child].
func Variable(child, component int) Symbol { return Symbol{Child: child, Component: component} }

// A Weight is a number from 0 up, kept as written: "0.5", "1/3". The empty
// Weight is none.
type Weight string

// Value returns the weight as a number. No weight counts as 1. It is an error if the
// weight is too small or too great for a float64.
func (w Weight) Value() (float64, error) {
	exact, err := mcfg.ParseWeight(string(w))
	if value := exact.Float64(); exact.IsZero() || value != 0 && !math.IsInf(value, 1) {
		return value, err
	}
	return 0, fmt.Errorf("the weight %s is beyond the range of a float64", diag.Clip(string(w)))
}

// A Position is a place in a text. Its fields are:
//
//	File   string
//	Line   int    // from 1; 0 if it is not known
//	Column int    // from 1, in characters; 0 if it is not known
type Position = diag.Position

// A Diagnostic is an error or a warning. Its fields are:
//
//	Position Position
//	End      Position         // just after what it is about, on the same line
//	Range    diagnostic.Range // the same in bytes of the input, once that is unpacked and in UTF-8
//	Warning  bool
//	Code     diagnostic.Code  // its kind, which later releases keep
//	Message  string
//	Hint     string           // how to mend it; may be empty
//	Remedy   diagnostic.Remedy // an option that may help; may be empty
//	Source   string           // the line that Position is in; may be empty
//
// End and Range are zero where Position has no column.
type Diagnostic = diag.Diagnostic

// An InputError is the error for bad input. Its fields are:
//
//	Diagnostics []grammar.Diagnostic // up to 20 errors, in order
//	Truncated   bool                 // there were more
//	Guessed     string               // the format that the text was taken for, if none was given
type InputError = diag.Error

// New checks rules and makes a grammar of them. If start is "", the first rule's
// head starts. In an *InputError, the line is the rule's number, from 1.
func New(start string, rules []Rule) (*Grammar, error) {
	d := draft.New(work.Unlimited(), &diag.File{Name: "rules", Numbered: true})
	for at, r := range rules {
		d.Begin(text.Normal(r.Head), at)
		for _, child := range r.Body {
			d.Child(text.Normal(child), draft.Unknown, at)
		}
		for _, component := range r.Components {
			for _, s := range component {
				if s.Terminal != "" || s.Child == noChild {
					d.Terminal(text.Normal(s.Terminal), at)
				} else {
					d.Variable("", s.Child, s.Component, at)
				}
			}
			d.EndComponent()
		}
		d.End(string(r.Weight), at)
	}
	return seal(d.Finish(text.Normal(start), -1))
}

func seal(g *mcfg.Grammar, err error) (*Grammar, error) {
	if err != nil {
		return nil, err
	}
	return mcfg.Seal[Grammar](g), nil
}

// Start returns the start symbol.
func (g *Grammar) Start() string {
	core := mcfg.Open(g)
	return core.Names[core.Start]
}

// Len returns the number of rules.
func (g *Grammar) Len() int { return len(mcfg.Open(g).Rules) }

// Rule returns a copy of the rule at an index below Len.
func (g *Grammar) Rule(index int) Rule {
	core := mcfg.Open(g)
	r := &core.Rules[index]
	rule := Rule{Head: core.Names[r.Head], Weight: Weight(core.Weight(mcfg.RuleID(index)))}
	for _, child := range r.Body {
		rule.Body = append(rule.Body, core.Names[child])
	}
	for _, component := range r.Components() {
		symbols := make([]Symbol, len(component))
		for i, s := range component {
			if s.IsTerminal() {
				symbols[i] = Terminal(core.Terminals[s])
			} else {
				symbols[i] = Variable(s.Child(), s.Component())
			}
		}
		rule.Components = append(rule.Components, symbols)
	}
	return rule
}

// Rules returns a copy of all rules, in order.
func (g *Grammar) Rules() []Rule {
	rules := make([]Rule, g.Len())
	for i := range rules {
		rules[i] = g.Rule(i)
	}
	return rules
}

// A Source is a rule of a grammar that another was compiled from.
type Source struct {
	Input int `json:"input"` // 0 for the main input; then the grammars that stages take, in order
	Rule  int `json:"rule"`  // its index there
}

// Sources returns the rules that the rule at an index stands for, once for each use. Only a
// grammar that was compiled with its weights has any.
func (g *Grammar) Sources(index int) (sources []Source) {
	if core := mcfg.Open(g); core.Sources != nil {
		for _, s := range core.Sources(mcfg.RuleID(index)) {
			sources = append(sources, Source(s))
		}
	}
	return sources
}

// Nonterminals returns the names of the nonterminals.
func (g *Grammar) Nonterminals() []string { return slices.Clone(mcfg.Open(g).Names) }

// Terminals returns the terminals that the rules have.
func (g *Grammar) Terminals() []string { return slices.Clone(mcfg.Open(g).Terminals) }

// FanOut returns the greatest number of components of a nonterminal.
func (g *Grammar) FanOut() int { return mcfg.Open(g).MaxFanOut() }

// Rank returns the greatest number of children of a rule.
func (g *Grammar) Rank() int { return mcfg.Open(g).MaxRank() }

// Weighted reports whether any rule has a weight.
func (g *Grammar) Weighted() bool { return mcfg.Open(g).Weights != nil }

// Warnings returns what was suspect in the grammar when it was read or built.
func (g *Grammar) Warnings() []Diagnostic { return slices.Clone(mcfg.Open(g).Warnings) }
