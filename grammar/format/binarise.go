package format

import (
	"slices"

	"mcfc/internal/mcfg"
	"mcfc/internal/table"
	"mcfc/internal/work"
)

// A binariser makes the rules that ccpc takes: a terminal or ε alone, or else one
// or two children and no empty component. Derivations keep their weights.
type binariser struct {
	*mcfg.Grammar
	meter   *work.Meter
	lexical map[mcfg.Symbol]mcfg.Nonterminal // End stands for ε
	shared  table.Tuples[int32, int32]       // the rule of each helper
	helpers []mcfg.Nonterminal
	added   []mcfg.Rule
}

// binarise needs a non-erasing grammar.
func binarise(meter *work.Meter, source *mcfg.Grammar) (*mcfg.Grammar, error) {
	b := binariser{meter: meter, lexical: map[mcfg.Symbol]mcfg.Nonterminal{}, Grammar: &mcfg.Grammar{
		Start: source.Start, Names: slices.Clone(source.Names), FanOut: slices.Clone(source.FanOut), Terminals: source.Terminals,
	}}
	emit := func(r mcfg.Rule, weight string) { b.Emit(meter, r); b.Weights = append(b.Weights, weight) }
	if len(source.ByHead().Of(source.Start)) == 0 { // the start symbol is known only as a head
		emit(mcfg.Rule{Head: b.Start, Body: []mcfg.Nonterminal{b.Start}, Yield: []mcfg.Symbol{mcfg.Variable(0, 0), mcfg.End}}, "")
	}
	for id, r := range source.Rules {
		if len(r.Body) > 0 || b.FanOut[r.Head] > 1 || r.Terminals() > 1 {
			r = b.joinRuns(b.withoutTerminals(r))
		}
		for len(r.Body) > 2 && meter.Spend(8*len(r.Yield)) {
			r = b.join(r, b.bestPair(r))
		}
		emit(r, source.Weight(mcfg.RuleID(id)))
	}
	for _, r := range b.added {
		emit(r, "")
	}
	return b.Grammar, meter.Err()
}

// withoutTerminals gives r a child for each terminal and each empty component.
func (b *binariser) withoutTerminals(r mcfg.Rule) mcfg.Rule {
	out := mcfg.Rule{Head: r.Head, Body: slices.Clone(r.Body)}
	for at, s := range r.Yield {
		if s.IsTerminal() || s == mcfg.End && (at == 0 || r.Yield[at-1] == mcfg.End) {
			out.Yield, out.Body = append(out.Yield, mcfg.Variable(len(out.Body), 0)), append(out.Body, b.preterminal(s))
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
			name, yield = "T_"+b.Terminals[s], []mcfg.Symbol{s, mcfg.End}
		}
		a = b.Add(name, 1)
		b.lexical[s], b.added = a, append(b.added, mcfg.Rule{Head: a, Yield: yield})
	}
	return a
}

// joinRuns joins neighbours of fan-out 1, down to two children. No pair is better,
// and this takes one pass where bestPair would take one for each.
func (b *binariser) joinRuns(r mcfg.Rule) mcfg.Rule {
	isNarrow := func(s mcfg.Symbol) bool { return s.IsVariable() && b.FanOut[r.Body[s.Child()]] == 1 }
	sideBySide := []mcfg.Symbol{mcfg.Variable(0, 0), mcfg.Variable(1, 0), mcfg.End}
	out, children, joined := mcfg.Rule{Head: r.Head}, len(r.Body), make([]bool, len(r.Body))
	for _, s := range r.Yield {
		if last := len(out.Yield) - 1; children > 2 && last >= 0 && isNarrow(out.Yield[last]) && isNarrow(s) {
			left := &r.Body[out.Yield[last].Child()]
			*left = b.helper(r.Head, 1, mcfg.Rule{Body: []mcfg.Nonterminal{*left, r.Body[s.Child()]}, Yield: sideBySide})
			joined[s.Child()], children = true, children-1
		} else {
			out.Yield = append(out.Yield, s)
		}
	}
	index := make([]int, len(r.Body))
	for child, a := range r.Body {
		if !joined[child] {
			index[child], out.Body = len(out.Body), append(out.Body, a)
		}
	}
	for at, s := range out.Yield {
		if s.IsVariable() {
			out.Yield[at] = mcfg.Variable(index[s.Child()], s.Component())
		}
	}
	return out
}

// bestPair returns the two children whose joining has the lowest fan-out: the sum
// of theirs, less one for each place where they touch.
func (b *binariser) bestPair(r mcfg.Rule) [2]int {
	fanOut := func(child int) int { return b.FanOut[r.Body[child]] }
	best := [2]int{0, 1}
	for child := 2; child < len(r.Body); child++ {
		if fanOut(best[0]) > fanOut(best[1]) {
			best[0], best[1] = best[1], best[0]
		}
		if fanOut(child) < fanOut(best[1]) {
			best[1] = child
		}
	}
	lowest, touches := fanOut(best[0])+fanOut(best[1]), map[[2]int]int{}
	for at := 1; at < len(r.Yield); at++ {
		if x, y := r.Yield[at-1], r.Yield[at]; x.IsVariable() && y.IsVariable() && x.Child() != y.Child() {
			pair := [2]int{min(x.Child(), y.Child()), max(x.Child(), y.Child())}
			touches[pair]++
			if joined := fanOut(pair[0]) + fanOut(pair[1]) - touches[pair]; joined < lowest {
				best, lowest = pair, joined
			}
		}
	}
	slices.Sort(best[:])
	return best
}

// join puts a helper in place of two children, with a component for each run of
// their variables.
func (b *binariser) join(r mcfg.Rule, pair [2]int) mcfg.Rule {
	helper := mcfg.Rule{Body: []mcfg.Nonterminal{r.Body[pair[0]], r.Body[pair[1]]}}
	out, runs, inRun := mcfg.Rule{Head: r.Head}, 0, false
	for _, s := range r.Yield {
		if s.IsVariable() && slices.Contains(pair[:], s.Child()) {
			if helper.Yield = append(helper.Yield, mcfg.Variable(slices.Index(pair[:], s.Child()), s.Component())); !inRun {
				out.Yield, runs, inRun = append(out.Yield, mcfg.Variable(pair[0], runs)), runs+1, true
			}
			continue
		}
		if inRun {
			helper.Yield, inRun = append(helper.Yield, mcfg.End), false
		}
		if s.IsVariable() && s.Child() > pair[1] {
			s = mcfg.Variable(s.Child()-1, s.Component())
		}
		out.Yield = append(out.Yield, s)
	}
	out.Body = slices.Delete(r.Body, pair[1], pair[1]+1)
	out.Body[pair[0]] = b.helper(r.Head, runs, helper)
	return out
}

// helper returns the nonterminal whose one rule has the body and the yield of r.
func (b *binariser) helper(user mcfg.Nonterminal, fanOut int, r mcfg.Rule) mcfg.Nonterminal {
	if fanOut > mcfg.MaxFanOut {
		b.meter.Exceed("the fan-out of the binary rules", mcfg.MaxFanOut, "use another format")
	}
	key := []int32{int32(r.Body[0]), int32(r.Body[1])}
	for _, s := range r.Yield {
		key = append(key, int32(s))
	}
	id, isNew := b.shared.ID(key)
	if isNew {
		r.Head = b.Add(b.Names[user]+"_part", fanOut)
		b.helpers, b.added = append(b.helpers, r.Head), append(b.added, r)
	}
	return b.helpers[id]
}
