package cut

import (
	"slices"

	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// inPairs returns a grammar with the same derivations, in which no context-free rule has over two
// symbols. The rest of a long rule becomes a nonterminal, which can hold a cut or lie in a
// context. So skeletons that differ only within that rest become one.
//
//	S -> "a" S "b"      S -> "a" S_rest
//	                    S_rest -> S "b"
func inPairs(meter *work.Meter, g *mcfg.Grammar) *mcfg.Grammar {
	paired := g.Clone()
	paired.Rules = nil
	isWide := func(a mcfg.Nonterminal) bool { return g.FanOut[a] > 1 }
	for _, r := range g.Rules {
		if isWide(r.Head) || slices.ContainsFunc(r.Body, isWide) {
			paired.Emit(meter, r)
			continue
		}
		pair := mcfg.Rule{Head: r.Head, Entry: r.Entry}
		addChild := func(child mcfg.Nonterminal) {
			pair.Yield = append(pair.Yield, mcfg.Variable(len(pair.Body), 0))
			pair.Body = append(pair.Body, child)
		}
		for at, s := range r.Yield {
			if left := len(r.Yield) - 1 - at; len(pair.Yield) == 1 && left > 1 {
				rest := paired.Add(g.Names[r.Head]+"_rest", 1)
				addChild(rest)
				pair.Yield = append(pair.Yield, mcfg.End)
				paired.Emit(meter, pair)
				pair = mcfg.Rule{Head: rest}
			}
			if s.IsVariable() {
				addChild(r.Body[s.Child()])
			} else {
				pair.Yield = append(pair.Yield, s)
			}
		}
		paired.Emit(meter, pair)
	}
	return paired
}
