// Package translate turns a grammar of fan-out k into a k-restricted tree stack
// automaton, and back (Denkinger, "An automata characterisation for multiple
// context-free languages", DLT 2016).
package translate

import (
	"context"

	"mcfc/automaton"
	"mcfc/grammar"
	"mcfc/internal/construct/normal"
	"mcfc/internal/construct/simplify"
	"mcfc/internal/mcfg"
	"mcfc/internal/tsa/readback"
	"mcfc/internal/tsa/walker"
	"mcfc/internal/work"
)

// ToAutomaton returns a lazy automaton for the language of g, whose restriction
// is at most the fan-out of g. It simplifies g first, and drops its weights.
//
// The tree is a derivation tree. A vertex is pushed with a nonterminal, picks a
// rule, and is entered once for each component, in any order; its label keeps its
// place in the rule. As no rule erases, a parent asks for every component.
func ToAutomaton(ctx context.Context, g *grammar.Grammar) (automaton.Automaton, error) {
	source := mcfg.Open(g)
	simple, err := simplify.Of(work.From(ctx, "simplifying"), source)
	if err != nil {
		return nil, err
	}
	return walker.New(simple, source.Terminals), nil
}

// ToGrammar returns a grammar for the language of any automaton, of fan-out at
// most its restriction. The grammar is not simplified.
//
// The result of ToAutomaton, and that of any stages of package closure on it, is read from the
// grammar that it started with. That is fast even for a large grammar. Any other automaton is
// read from a table of all its runs.
func ToGrammar(ctx context.Context, m automaton.Automaton) (*grammar.Grammar, error) {
	return work.Fit(ctx, readback.Stage(m), func(_ context.Context, meter *work.Meter) (*grammar.Grammar, error) {
		g := readback.Grammar(meter, m).Grammar
		if err := meter.Err(); err != nil {
			return nil, err
		}
		normal.Finish(g)
		return mcfg.Seal[grammar.Grammar](g), nil
	})
}
