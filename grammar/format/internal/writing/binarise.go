package writing

import (
	"slices"

	"mcfc/internal/construct/rewrite"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// A binariser makes the rules that ccpc takes: a terminal or ε alone, or else one
// or two children and no empty component. Derivations keep their weights.
type binariser struct {
	*rewrite.Binariser
	lexical map[mcfg.Symbol]mcfg.Nonterminal // End stands for ε
}

// Binarise needs a non-erasing grammar.
func Binarise(meter *work.Meter, source *mcfg.Grammar) (*mcfg.Grammar, error) {
	b := binariser{rewrite.NewBinariser(meter, source), map[mcfg.Symbol]mcfg.Nonterminal{}}
	emit := func(r mcfg.Rule, weight string) {
		b.Emit(meter, r)
		b.Weights = append(b.Weights, weight)
	}
	if len(source.ByHead().Of(source.Start)) == 0 { // the start symbol is known only as a head
		emit(mcfg.Rule{
			Head:  b.Start,
			Body:  []mcfg.Nonterminal{b.Start},
			Yield: []mcfg.Symbol{mcfg.Variable(0, 0), mcfg.End},
		}, "")
	}
	for id, r := range source.Rules {
		if len(r.Body) > 0 || b.FanOut[r.Head] > 1 || r.Terminals() > 1 {
			r = b.Greedily(b.withoutTerminals(r))
		}
		emit(r, source.Weight(mcfg.RuleID(id)))
	}
	for _, r := range b.Added {
		emit(r, "")
	}
	return b.Grammar, meter.Err()
}

// withoutTerminals gives r a child for each terminal and each empty component.
func (b *binariser) withoutTerminals(r mcfg.Rule) mcfg.Rule {
	out := mcfg.Rule{Head: r.Head, Body: slices.Clone(r.Body)}
	for at, s := range r.Yield {
		if s.IsTerminal() || s == mcfg.End && (at == 0 || r.Yield[at-1] == mcfg.End) {
			out.Yield = append(out.Yield, mcfg.Variable(len(out.Body), 0))
			out.Body = append(out.Body, b.preterminal(s))
		}
		if !s.IsTerminal() {
			out.Yield = append(out.Yield, s)
		}
	}
	return out
}

func (b *binariser) preterminal(s mcfg.Symbol) mcfg.Nonterminal {
	a, ok := b.lexical[s]
	if !ok {
		name, yield := "Empty", []mcfg.Symbol{mcfg.End}
		if s != mcfg.End {
			name = "T_" + b.Terminals[s]
			yield = []mcfg.Symbol{s, mcfg.End}
		}
		a = b.Add(name, 1)
		b.lexical[s] = a
		b.Added = append(b.Added, mcfg.Rule{Head: a, Yield: yield})
	}
	return a
}
