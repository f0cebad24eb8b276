package language

import (
	"context"
	"slices"

	"mcfc/grammar"
	"mcfc/internal/construct/normal"
	"mcfc/internal/construct/simplify"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/work"
)

// longestShown is the greatest length of a word that Describe spells out.
const longestShown = 1000

// Info describes a grammar and its language.
type Info struct {
	Rules        int  `json:"rules"`
	Nonterminals int  `json:"nonterminals"`
	Terminals    int  `json:"terminals"`
	FanOut       int  `json:"fanOut"`
	Rank         int  `json:"rank"`
	Weighted     bool `json:"weighted"`
	Empty        bool `json:"empty"`
	Finite       bool `json:"finite"`
	// Shortest is a shortest word. It is nil if there is none, or if it has over
	// 1,000 terminals.
	Shortest []string `json:"shortest"`
	// WellNested says that no derivation has two siblings whose components alternate, as x y x y.
	WellNested bool `json:"wellNested"`
}

// Describe returns the facts about a grammar.
func Describe(ctx context.Context, g *grammar.Grammar) (Info, error) {
	source := mcfg.Open(g)
	meter := work.From(ctx, "describing")
	plain, err := toDescribe(meter, source)
	if err != nil {
		return Info{}, err
	}
	_, useful := analyse.Useful(plain)
	info := Info{
		Rules:        g.Len(),
		Nonterminals: len(source.Names),
		Terminals:    len(source.Terminals),
		FanOut:       g.FanOut(),
		Rank:         g.Rank(),
		Weighted:     g.Weighted(),
		Empty:        len(useful) == 0,
		Finite:       isFinite(meter, plain, useful),
	}
	info.Shortest = shortestWord(meter, plain)
	if plain != source {
		_, useful = analyse.Useful(source)
	}
	info.WellNested = analyse.IsWellNested(meter, source, useful)
	return info, meter.Err()
}

// toDescribe returns a non-erasing grammar for the same language. Simplifying shortens the
// derivation of the shortest word, but on a large grammar it costs more than all the rest.
func toDescribe(meter *work.Meter, g *mcfg.Grammar) (*mcfg.Grammar, error) {
	const large = 500_000 // rules
	if len(g.Rules) > large && analyse.IsNonErasing(g) {
		return g, nil
	}
	return simplify.Of(meter, g)
}

// shortestWord needs a non-erasing grammar.
func shortestWord(meter *work.Meter, g *mcfg.Grammar) []string {
	length, by := analyse.Shortest(g)
	if length[g.Start] > longestShown {
		return nil
	}
	type pending struct {
		symbol mcfg.Symbol
		rule   *mcfg.Rule
	}
	word := []string{}
	for stack := []pending{{
		mcfg.Variable(0, 0), &mcfg.Rule{Body: []mcfg.Nonterminal{g.Start}},
	}}; len(stack) > 0 && meter.Spend(4); {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if p.symbol.IsTerminal() {
			word = append(word, g.Terminals[p.symbol])
		} else if child := p.rule.Body[p.symbol.Child()]; length[child] > 0 {
			r := &g.Rules[by[child]]
			for _, s := range slices.Backward(r.Split(nil)[p.symbol.Component()]) {
				stack = append(stack, pending{s, r})
			}
		}
	}
	return word
}

// isFinite reports whether a non-erasing grammar has finitely many words. It has not exactly
// when some cycle of useful rules can add a terminal, by itself or through another child.
func isFinite(meter *work.Meter, g *mcfg.Grammar, useful []mcfg.RuleID) bool {
	hasTerminal := make([]bool, len(g.Names))
	fillers := func(r *mcfg.Rule) int {
		count := r.Terminals()
		for _, child := range r.Body {
			if hasTerminal[child] {
				count++
			}
		}
		return count
	}
	update := func(r *mcfg.Rule) bool {
		changed := !hasTerminal[r.Head] && fillers(r) > 0
		hasTerminal[r.Head] = hasTerminal[r.Head] || changed
		return changed
	}
	var open []mcfg.RuleID
	for _, id := range slices.Backward(useful) {
		if r := &g.Rules[id]; !update(r) && !hasTerminal[r.Head] {
			open = append(open, id)
		}
	}
	analyse.FixedPoint(meter, g, open, g.SomeByChild(open), update)
	cycle := analyse.Cycles(g, useful)
	return !slices.ContainsFunc(useful, func(id mcfg.RuleID) bool {
		r := &g.Rules[id]
		isOnCycle := func(child mcfg.Nonterminal) bool { return cycle[child] == cycle[r.Head] }
		return slices.ContainsFunc(r.Body, isOnCycle) && fillers(r) > 1
	})
}

// ShortestTuple returns the components of a shortest tuple that a nonterminal derives. It returns
// nil if there is none, or if that has over about 1,000 terminals.
func ShortestTuple(ctx context.Context, g *grammar.Grammar, nonterminal string) (tuple [][]string, err error) {
	const separator = "" // which is no terminal
	core := mcfg.Open(g).Clone()
	meter := work.From(ctx, "describing")
	a := slices.Index(core.Names, nonterminal)
	if a < 0 {
		return nil, nil
	}
	joining := mcfg.Rule{Head: core.Add(nonterminal, 1), Body: []mcfg.Nonterminal{mcfg.Nonterminal(a)}}
	for component := range core.FanOut[a] {
		joining.Yield = append(joining.Yield, mcfg.Variable(0, component), mcfg.Symbol(len(core.Terminals)))
	}
	joining.Yield = append(joining.Yield, mcfg.End)
	core.Start = joining.Head
	core.Terminals = append(slices.Clip(core.Terminals), separator)
	core.Rules = append(core.Rules, joining)
	form, err := normal.NonErasing(meter, core)
	if err != nil {
		return nil, err
	}
	word := shortestWord(meter, form.Grammar)
	for end := slices.Index(word, separator); end >= 0; end = slices.Index(word, separator) {
		tuple = append(tuple, word[:end:end])
		word = word[end+1:]
	}
	return tuple, meter.Err()
}
