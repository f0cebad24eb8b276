package rewrite

import (
	"math/bits"
	"slices"

	"mcfc/internal/container/table"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
)

// A rule is made binary by joining two children at a time. Their helper has a component for
// each run of their variables, with the terminals inside it:
//
//	S(x1 "a" y z x2) <- A(x1, x2), B(y), C(z)     S(x1 "a" y x2) <- A(x1, x2), S_part(y)
//	                                              S_part(y z) <- B(y), C(z)
//
// The fan-out of a helper depends only on which of the first children are under it. So for
// a short rule the best tree of joins is found from the best trees of its sets of children.

// MaxExactRank is the greatest rank for which Binary finds the lowest fan-out.
const MaxExactRank = 12

// A Binariser adds helpers to a grammar. Rules share them where they can.
type Binariser struct {
	*mcfg.Grammar
	Added []mcfg.Rule // the rules of the helpers

	meter   *work.Meter
	shared  table.Tuples[int32, int32] // the rule of each helper
	helpers []mcfg.Nonterminal
}

// NewBinariser starts a grammar with the symbols of another, and no rules.
func NewBinariser(m *work.Meter, g *mcfg.Grammar) *Binariser {
	return &Binariser{meter: m, Grammar: &mcfg.Grammar{
		Start:     g.Start,
		Names:     slices.Clone(g.Names),
		FanOut:    slices.Clone(g.FanOut),
		Terminals: g.Terminals,
		Ledger:    g.Ledger,
	}}
}

// Binary returns a grammar of rank at most 2.
func Binary(m *work.Meter, g *mcfg.Grammar) *mcfg.Grammar {
	b := NewBinariser(m, g)
	for _, r := range g.Rules {
		split := b.Exactly
		if len(r.Body) > MaxExactRank {
			split = b.Greedily
		}
		binary := split(b.Copy(r))
		binary.Entry = r.Entry
		if !b.Emit(m, binary) {
			return b.Grammar
		}
	}
	for _, r := range b.Added {
		b.Emit(m, r)
	}
	return b.Grammar
}

// Greedily returns r with at most two children, by joining the narrowest pair each time. It spoils r.
func (b *Binariser) Greedily(r mcfg.Rule) mcfg.Rule {
	r = b.joinRuns(r)
	for len(r.Body) > 2 && b.meter.Spend(8*len(r.Yield)) {
		r = b.join(r, b.bestPair(r))
	}
	return r
}

// Exactly is Greedily with helpers of the lowest fan-out that there is.
func (b *Binariser) Exactly(r mcfg.Rule) mcfg.Rule {
	if len(r.Body) <= 2 {
		return r
	}
	halves := b.bestHalves(r)
	sets := make([]childSet, len(r.Body)) // of each child that r now has
	for i := range sets {
		sets[i] = 1 << i
	}
	var build func(set childSet)
	build = func(set childSet) {
		if halves[set] == 0 {
			return
		}
		build(halves[set])
		build(set ^ halves[set])
		if len(sets) > 2 {
			i := slices.Index(sets, halves[set])
			j := slices.Index(sets, set^halves[set])
			r = b.join(r, [2]int{min(i, j), max(i, j)})
			sets[min(i, j)] = set
			sets = slices.Delete(sets, max(i, j), max(i, j)+1)
		}
	}
	build(childSet(len(halves) - 1))
	return r
}

// A childSet has a bit for each child of a rule.
type childSet int

// bestHalves returns for each set of several children one half of its best split.
func (b *Binariser) bestHalves(r mcfg.Rule) []childSet {
	halves := make([]childSet, 1<<len(r.Body))
	widest := make([]int, 1<<len(r.Body))
	for set := range childSet(len(halves)) {
		splits := 1 << bits.OnesCount(uint(set))
		if !b.meter.Spend(1 + (len(r.Yield)+splits)/charge.BinarySplitsPerStep) {
			break
		}
		for half := (set - 1) & set; half > 0; half = (half - 1) & set {
			if width := max(widest[half], widest[set^half]); halves[set] == 0 || width < widest[set] {
				halves[set] = half
				widest[set] = width
			}
		}
		widest[set] = max(widest[set], runs(r, set))
	}
	return halves
}

// runs returns the fan-out of a helper for some children.
func runs(r mcfg.Rule, set childSet) (count int) {
	inRun := false
	for _, s := range r.Yield {
		if s.IsTerminal() {
			continue
		}
		member := s.IsVariable() && set>>s.Child()&1 != 0
		if member && !inRun {
			count++
		}
		inRun = member
	}
	return count
}

// joinRuns joins neighbours of fan-out 1, down to two children. No pair is better,
// and this takes one pass where bestPair would take one for each.
func (b *Binariser) joinRuns(r mcfg.Rule) mcfg.Rule {
	isNarrow := func(s mcfg.Symbol) bool { return s.IsVariable() && b.FanOut[r.Body[s.Child()]] == 1 }
	sideBySide := []mcfg.Symbol{mcfg.Variable(0, 0), mcfg.Variable(1, 0), mcfg.End}
	out := mcfg.Rule{Head: r.Head}
	children := len(r.Body)
	joined := make([]bool, len(r.Body))
	for _, s := range r.Yield {
		last := len(out.Yield) - 1
		if children > 2 && last >= 0 && isNarrow(out.Yield[last]) && isNarrow(s) {
			left := &r.Body[out.Yield[last].Child()]
			*left = b.helper(r.Head, 1, mcfg.Rule{
				Body:  []mcfg.Nonterminal{*left, r.Body[s.Child()]},
				Yield: sideBySide,
			})
			joined[s.Child()] = true
			children--
		} else {
			out.Yield = append(out.Yield, s)
		}
	}
	index := make([]int, len(r.Body))
	for child, a := range r.Body {
		if !joined[child] {
			index[child] = len(out.Body)
			out.Body = append(out.Body, a)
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
func (b *Binariser) bestPair(r mcfg.Rule) [2]int {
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
	lowest := fanOut(best[0]) + fanOut(best[1])
	touches := map[[2]int]int{}
	variables := slices.DeleteFunc(slices.Clone(r.Yield), mcfg.Symbol.IsTerminal)
	for at := 1; at < len(variables); at++ {
		x, y := variables[at-1], variables[at]
		if x.IsVariable() && y.IsVariable() && x.Child() != y.Child() {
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
func (b *Binariser) join(r mcfg.Rule, pair [2]int) mcfg.Rule {
	helper := mcfg.Rule{Body: []mcfg.Nonterminal{r.Body[pair[0]], r.Body[pair[1]]}}
	out := mcfg.Rule{Head: r.Head}
	runs := 0
	inRun := false
	runEnd := 0 // in out.Yield, where only terminals follow it
	for _, s := range r.Yield {
		if s.IsVariable() && slices.Contains(pair[:], s.Child()) {
			if inRun {
				helper.Yield = append(helper.Yield, out.Yield[runEnd:]...)
				out.Yield = out.Yield[:runEnd]
			}
			helper.Yield = append(helper.Yield, mcfg.Variable(slices.Index(pair[:], s.Child()), s.Component()))
			if !inRun {
				out.Yield = append(out.Yield, mcfg.Variable(pair[0], runs))
				runs++
				inRun = true
			}
			runEnd = len(out.Yield)
			continue
		}
		if inRun && !s.IsTerminal() {
			helper.Yield = append(helper.Yield, mcfg.End)
			inRun = false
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
func (b *Binariser) helper(user mcfg.Nonterminal, fanOut int, r mcfg.Rule) mcfg.Nonterminal {
	if fanOut > mcfg.MaxFanOut {
		b.meter.Exceed("the fan-out of the binary rules", mcfg.MaxFanOut, "keep the longer rules")
	}
	key := []int32{int32(r.Body[0]), int32(r.Body[1])}
	for _, s := range r.Yield {
		key = append(key, int32(s))
	}
	id, isNew := b.shared.ID(key)
	if isNew {
		r.Head = b.Add(b.Names[user]+"_part", fanOut)
		b.helpers = append(b.helpers, r.Head)
		b.Added = append(b.Added, r)
	}
	return b.helpers[id]
}
