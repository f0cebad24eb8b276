package language

import (
	"context"
	"slices"

	"mcfc/grammar"
	"mcfc/internal/mcfg"
	"mcfc/internal/simplify"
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
	source, meter := mcfg.Open(g), work.From(ctx, "describing")
	simple, err := simplify.Of(meter, source)
	if err != nil {
		return Info{}, err
	}
	info := Info{
		Rules: g.Len(), Nonterminals: len(source.Names), Terminals: len(source.Terminals), FanOut: g.FanOut(),
		Rank: g.Rank(), Weighted: g.Weighted(), Empty: len(simple.Rules) == 0, Finite: isFinite(simple),
	}
	info.Shortest, info.WellNested = shortestWord(meter, simple), source.IsWellNested(meter)
	return info, meter.Err()
}

// shortestWord needs a non-erasing grammar.
func shortestWord(meter *work.Meter, g *mcfg.Grammar) []string {
	length, by := g.Shortest()
	if length[g.Start] > longestShown {
		return nil
	}
	type pending struct {
		symbol mcfg.Symbol
		rule   *mcfg.Rule
	}
	word := []string{}
	for stack := []pending{{mcfg.Variable(0, 0), &mcfg.Rule{Body: []mcfg.Nonterminal{g.Start}}}}; len(stack) > 0 && meter.Spend(4); {
		p := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; p.symbol.IsTerminal() {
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

// isFinite reports whether a simplified grammar has finitely many words. It has not
// exactly when some cycle of rules can add a terminal, as any other child can:
// the simplifier leaves none that is always empty.
func isFinite(g *mcfg.Grammar) bool {
	cycle := g.Cycles()
	for _, r := range g.Rules {
		recursive := slices.ContainsFunc(r.Body, func(child mcfg.Nonterminal) bool { return cycle[child] == cycle[r.Head] })
		if recursive && len(r.Body)+r.Terminals() > 1 {
			return false
		}
	}
	return true
}

// ShortestTuple returns the components of a shortest tuple that a nonterminal derives. It returns
// nil if there is none, or if that has over about 1,000 terminals.
func ShortestTuple(ctx context.Context, g *grammar.Grammar, nonterminal string) (tuple [][]string, err error) {
	const separator = "" // which is no terminal
	core, meter := mcfg.Open(g).Clone(), work.From(ctx, "describing")
	a := slices.Index(core.Names, nonterminal)
	if a < 0 {
		return nil, nil
	}
	joining := mcfg.Rule{Head: core.Add(nonterminal, 1), Body: []mcfg.Nonterminal{mcfg.Nonterminal(a)}}
	for component := range core.FanOut[a] {
		joining.Yield = append(joining.Yield, mcfg.Variable(0, component), mcfg.Symbol(len(core.Terminals)))
	}
	joining.Yield = append(joining.Yield, mcfg.End)
	core.Start, core.Terminals, core.Rules = joining.Head, append(slices.Clip(core.Terminals), separator), append(core.Rules, joining)
	form, err := core.NonErasing(meter)
	if err != nil {
		return nil, err
	}
	word := shortestWord(meter, form.Grammar)
	for end := slices.Index(word, separator); end >= 0; end = slices.Index(word, separator) {
		tuple, word = append(tuple, word[:end:end]), word[end+1:]
	}
	return tuple, meter.Err()
}
