// Package writing has what the writers of all formats share.
package writing

import (
	"errors"
	"fmt"
	"strings"

	"mcfc/internal/construct/normal"
	"mcfc/internal/derive/wide"
	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

// These are the errors that package format exports.
var (
	ErrCannotHold    = errors.New("the format cannot hold this grammar")
	ErrTerminal      = errors.New("a terminal cannot have")
	ErrNotNormalised = errors.New("the weights of each head must sum to 1")
)

// CheckTerminals refuses a grammar that has a terminal for which unfit holds.
func CheckTerminals(g *mcfg.Grammar, format, what string, unfit func(rune) bool) error {
	var refused []string
	for _, terminal := range g.Terminals {
		if strings.ContainsFunc(terminal, unfit) {
			refused = append(refused, fmt.Sprintf("%q", terminal))
		}
	}
	if len(refused) == 0 {
		return nil
	}
	return fmt.Errorf("%w: in %s %w %s, as %s", ErrCannotHold, format, ErrTerminal, what, diag.Some(refused, 5))
}

// Renamed returns distinct names for the nonterminals, with "_" in place of each
// character for which unfit holds.
func Renamed(g *mcfg.Grammar, unfit func(rune) bool) []string {
	names := make([]string, len(g.Names))
	for a, name := range g.Names {
		names[a] = strings.Map(func(r rune) rune {
			if unfit(r) {
				return '_'
			}
			return r
		}, name)
	}
	return text.Distinct(names, int(g.Start))
}

// NonErasing returns g if it erases nothing, and else its non-erasing form.
func NonErasing(meter *work.Meter, g *mcfg.Grammar) (*mcfg.Grammar, error) {
	if analyse.IsNonErasing(g) {
		return g, nil
	}
	form, err := normal.NonErasing(meter, g)
	if err != nil {
		return nil, err
	}
	return form.Padded(g), nil
}

// SpellComponents returns the text of each component of r: that of its terminals and
// variables, with between in between.
func SpellComponents(r *mcfg.Rule, terminals []string, variable func(child, component int) string, between string) (all []string) {
	for _, component := range r.Components() {
		symbols := make([]string, len(component))
		for i, s := range component {
			if s.IsTerminal() {
				symbols[i] = terminals[s]
			} else {
				symbols[i] = variable(s.Child(), s.Component())
			}
		}
		all = append(all, strings.Join(symbols, between))
	}
	return all
}

// SpellBody returns the names of the children of r, with commas between.
func SpellBody(r *mcfg.Rule, names []string) string {
	children := make([]string, len(r.Body))
	for i, child := range r.Body {
		children[i] = names[child]
	}
	return strings.Join(children, ", ")
}

// PlainDecimal writes the weight of a rule with no exponent. It rounds down, so that no sum of
// weights grows past 1.
func PlainDecimal(g *mcfg.Grammar, id mcfg.RuleID) string {
	weight := g.Value(id)
	exact := mcfg.ExactWeight(g.Weight(id))
	for {
		written := weight.Big().Text('f', -1)
		if mcfg.ExactWeight(written).Cmp(exact) <= 0 {
			return written
		}
		weight = weight.Times(wide.Of(1 - 0x1p-52))
	}
}

// WithARule returns g, or if it has no rule, a grammar of the empty language that has one.
func WithARule(g *mcfg.Grammar) *mcfg.Grammar {
	if len(g.Rules) > 0 {
		return g
	}
	loop := &mcfg.Grammar{}
	loop.Append(mcfg.Rule{
		Head:  loop.Add(g.Names[g.Start], 1),
		Body:  []mcfg.Nonterminal{0},
		Yield: []mcfg.Symbol{mcfg.Variable(0, 0), mcfg.End},
	})
	return loop
}
