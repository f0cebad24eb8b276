package cut

import (
	"slices"

	"mcfc/internal/mcfg"
	"mcfc/internal/table"
	"mcfc/internal/work"
)

// MaxTightFactors is the greatest N that Tight takes. Its result grows as N!.
const MaxTightFactors = 16

// Tight returns a grammar for C^n(L(g)) of fan-out at most k+⌊n/2⌋, where k is the
// fan-out of g, and at most k for n = 2. It is not simplified.
//
// Read a word as a cycle with n cuts. A subtree with m of them parts the cycle
// into at most k arcs inside and k outside, and regluing adds at most min(m, n-m)
// to each. The side that does not hold the new word's start needs one component
// for each arc. So the derivation tree is re-rooted at that start: off the path
// to it a nonterminal derives the inside, and on the path the outside.
func Tight(meter *work.Meter, g *mcfg.Grammar, n int) (*mcfg.Grammar, error) {
	c, err := cut(meter, g, n, MaxTightFactors)
	if err != nil {
		return nil, err
	}
	t := rerooter{cut: c, meter: meter, out: &mcfg.Grammar{Terminals: c.Terminals}}
	t.ids.ID(nil)
	t.out.Add(c.Names[c.Start], 1)
	productive := c.ProductiveRules()
	slices.Sort(productive)
	byHead := c.SomeByHead(productive)
	for _, id := range byHead.Of(c.Start) { // the empty word
		t.out.Append(c.Rules[id])
	}
	t.addOrders()
	for a := mcfg.Nonterminal(1); int(a) < t.ids.Len() && meter.Err() == nil; a++ {
		key := t.ids.Key(a)
		for _, id := range byHead.Of(mcfg.Nonterminal(key[1])) {
			if key[0] == inside {
				t.insideRule(a, key[2:], &c.Rules[id])
			} else {
				t.outsideRule(a, key[2:], &c.Rules[id])
			}
		}
	}
	if err := meter.Err(); err != nil {
		return nil, err
	}
	t.out.Finish()
	return t.out, nil
}

// A new nonterminal's key is a side, a nonterminal of the Grammar, and a
// layout: its pieces, with gaps.
//
// In(A, layout) derives the pieces of A, joined in runs; a gap ends each run.
// Out(A, layout) derives the gaps, where the layout is the whole new word.
const (
	inside int32 = iota
	outside

	gap int32 = -1
)

type rerooter struct {
	cut   *Grammar
	meter *work.Meter
	out   *mcfg.Grammar
	ids   table.Tuples[mcfg.Nonterminal, int32]

	// Scratch space.
	parts     [][]mcfg.Symbol
	sequence  []mcfg.Symbol
	rule      mcfg.Rule
	key       []int32
	followers [][]int32
	leads     [][]int32
}

func (t *rerooter) nonterminal(key []int32) mcfg.Nonterminal {
	a, isNew := t.ids.ID(key)
	if isNew {
		name, gaps := t.cut.Names[key[1]], 0
		if key[0] == outside {
			name += "_out"
		}
		for _, piece := range key[2:] {
			if piece == gap {
				gaps++
			}
		}
		t.meter.Spend(32 + len(key))
		t.out.Add(name, gaps)
	}
	return a
}

// addOrders starts from each order. If it starts with the first factor, the root
// stays. Otherwise the outside of the start symbol is empty, and has no gaps.
func (t *rerooter) addOrders() {
	predicted := 1.0
	for count := range t.cut.factors {
		predicted *= float64(count + 1)
	}
	t.meter.Predict(64 * predicted)
	for _, whole := range t.cut.Wholes {
		for order := range orders(t.cut.FanOut[whole]) {
			if t.meter.Err() != nil {
				return
			}
			key := []int32{outside, int32(whole)}
			for _, piece := range order {
				key = append(key, int32(piece))
			}
			if order[0] != 0 {
				t.nonterminal(key)
				continue
			}
			key[0] = inside
			t.out.Emit(t.meter, joined(t.out.Start, t.nonterminal(append(key, gap)), []int{0}))
		}
	}
}

// spell sets t.sequence to a layout with r's symbols in place of the pieces, and
// End in place of the gaps.
func (t *rerooter) spell(layout []int32, r *mcfg.Rule) {
	t.parts, t.sequence = r.Split(t.parts), t.sequence[:0]
	for _, piece := range layout {
		if piece == gap {
			t.sequence = append(t.sequence, mcfg.End)
		} else {
			t.sequence = append(t.sequence, t.parts[piece]...)
		}
	}
}

// noChild is the child on the path to the new root, in a rule that has none.
const noChild = -1

func (t *rerooter) insideRule(head mcfg.Nonterminal, layout []int32, r *mcfg.Rule) {
	t.spell(layout, r)
	t.bindChildren(r, noChild)
	for _, s := range t.sequence {
		t.put(s, noChild)
	}
	t.rule.Head = head
	t.out.Emit(t.meter, t.rule)
}

// outsideRule turns r round. The new word starts in one of its children, whose
// outside is then the head; or at one of its terminals, which gives a start rule.
func (t *rerooter) outsideRule(context mcfg.Nonterminal, layout []int32, r *mcfg.Rule) {
	t.spell(layout, r)
	path := noChild
	if t.sequence[0].IsVariable() {
		path = t.sequence[0].Child()
	}
	t.bindChildren(r, path)
	contextIndex, gaps := len(t.rule.Body), 0
	if t.out.FanOut[context] > 0 {
		t.rule.Body = append(t.rule.Body, context)
	}
	t.key = append(t.key[:0], outside, 0)
	// A gap that is empty in this rule stays a gap, unless it lies between two cuts.
	// Rules then agree on the layout, and share the child's outside.
	atCut := true
	closeGap := func(beforeCut bool) {
		if n := len(t.rule.Yield); n > 0 && t.rule.Yield[n-1] != mcfg.End || !atCut || !beforeCut {
			t.rule.Yield, t.key = append(t.rule.Yield, mcfg.End), append(t.key, gap)
		}
	}
	for _, s := range t.sequence {
		switch {
		case s == mcfg.End:
			t.rule.Yield = append(t.rule.Yield, mcfg.Variable(contextIndex, gaps))
			gaps++
		case s.IsVariable() && s.Child() == path:
			opens := t.cut.opens[r.Body[path]] >> s.Component()
			closeGap(opens&1 != 0)
			t.key, atCut = append(t.key, int32(s.Component())), opens&2 != 0
		default:
			t.put(s, path)
		}
	}
	closeGap(true)
	if t.rule.Head = t.out.Start; path != noChild {
		t.key[1] = int32(r.Body[path])
		t.rule.Head = t.nonterminal(t.key)
	}
	if len(t.rule.Yield) > 0 {
		t.out.Emit(t.meter, t.rule)
	}
}

// bindChildren starts t.rule with the inside of each child but path. A child
// joins a piece that ends at a cut to one that starts at a cut, where t.sequence
// has them side by side.
func (t *rerooter) bindChildren(r *mcfg.Rule, path int) {
	t.rule = mcfg.Rule{Body: t.rule.Body[:0], Yield: t.rule.Yield[:0]}
	for i, child := range r.Body {
		if i == len(t.followers) {
			t.followers, t.leads = append(t.followers, nil), append(t.leads, nil)
		}
		t.followers[i], t.leads[i] = t.followers[i][:0], t.leads[i][:0]
		for range t.cut.FanOut[child] {
			t.followers[i], t.leads[i] = append(t.followers[i], gap), append(t.leads[i], 0)
		}
	}
	for i := 1; i < len(t.sequence); i++ {
		if x, y := t.sequence[i-1], t.sequence[i]; x.IsVariable() && y.IsVariable() && x.Child() == y.Child() {
			if opens := t.cut.opens[r.Body[x.Child()]]; opens>>(x.Component()+1)&(opens>>y.Component())&1 != 0 {
				t.followers[x.Child()][x.Component()], t.leads[x.Child()][y.Component()] = int32(y.Component()), gap
			}
		}
	}
	for i, child := range r.Body {
		if i == path {
			continue
		}
		t.key = append(t.key[:0], inside, int32(child))
		run := int32(0)
		for first := range t.leads[i] {
			if t.leads[i][first] == gap {
				continue
			}
			for piece := int32(first); piece != gap; piece = t.followers[i][piece] {
				t.key = append(t.key, piece)
			}
			t.leads[i][first], t.key = run, append(t.key, gap)
			run++
		}
		t.rule.Body = append(t.rule.Body, t.nonterminal(t.key))
	}
}

// put adds a symbol to t.rule. The first piece of a run stands for all of it.
func (t *rerooter) put(s mcfg.Symbol, path int) {
	if s.IsVariable() {
		child, run := s.Child(), t.leads[s.Child()][s.Component()]
		if run == gap {
			return
		}
		if path != noChild && child > path {
			child--
		}
		s = mcfg.Variable(child, int(run))
	}
	t.rule.Yield = append(t.rule.Yield, s)
}
