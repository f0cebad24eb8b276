package cut

import (
	"slices"

	"mcfc/internal/container/table"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// Out(A, order) derives the gaps that a word has around the components of A, where those
// stand in that order. It has no cuts yet. A rule is turned round for each child:
//
//	A("a" x, y "c") <- B(x), C(y)     B_out(g0 "a", g1 y "c" g2) <- A_out(g0, g1, g2), C(y)
//
// For two factors the word is a ring. The last gap and the first are then one, and an order
// is known only up to rotation.
type outsides struct {
	*mcfg.Grammar // the source, and its outsides
	pivots        []pivot

	meter *work.Meter
	ring  bool
	first mcfg.Nonterminal
	ids   table.Tuples[mcfg.Nonterminal, int32] // a nonterminal, then its order
}

// A pivot is a rule with the outside of its head as a last child. It derives the whole word.
type pivot struct {
	mcfg.Rule
	of   mcfg.Nonterminal // that head
	gaps []int            // their places in the yield
}

// newOutsides makes the outsides of the nonterminals that are wanted.
func newOutsides(meter *work.Meter, source *mcfg.Grammar, wanted []bool, ring bool) *outsides {
	o := &outsides{Grammar: source.Clone(), meter: meter, ring: ring, first: mcfg.Nonterminal(len(source.Names))}
	if wanted[source.Start] {
		root := o.outside([]int32{int32(source.Start), 0})
		o.Append(mcfg.Rule{Head: root, Yield: slices.Repeat([]mcfg.Symbol{mcfg.End}, o.FanOut[root])})
	}
	byHead := source.ByHead()
	for id := mcfg.Nonterminal(0); int(id) < o.ids.Len() && meter.Err() == nil; id++ {
		key := o.ids.Key(id)
		for _, rule := range byHead.Of(mcfg.Nonterminal(key[0])) {
			p := o.surround(&source.Rules[rule], o.first+id, key[1:])
			o.pivots = append(o.pivots, p)
			for i, child := range source.Rules[rule].Body {
				if wanted[child] {
					o.Emit(meter, o.turn(p.Rule, i))
				}
			}
		}
	}
	return o
}

func (o *outsides) outside(key []int32) mcfg.Nonterminal {
	id, isNew := o.ids.ID(key)
	if isNew {
		gaps := len(key)
		if o.ring {
			gaps--
		}
		o.Add(o.Names[key[0]]+"_out", gaps)
	}
	return o.first + id
}

func (o *outsides) surround(r *mcfg.Rule, outside mcfg.Nonterminal, order []int32) pivot {
	p := pivot{Rule: mcfg.Rule{Entry: r.Entry, Body: append(slices.Clip(r.Body), outside)}, of: r.Head}
	parts := r.Split(nil)
	addGap := func() {
		gap := mcfg.Variable(len(r.Body), len(p.gaps))
		p.gaps = append(p.gaps, len(p.Yield))
		p.Yield = append(p.Yield, gap)
	}
	if !o.ring {
		addGap()
	}
	for _, component := range order {
		p.Yield = append(p.Yield, parts[component]...)
		addGap()
	}
	p.Yield = append(p.Yield, mcfg.End)
	o.meter.Spend(16 + 2*len(p.Yield))
	return p
}

// turn returns the rule for the outside of one child of a pivot. The old outside takes that child's place.
func (o *outsides) turn(whole mcfg.Rule, child int) mcfg.Rule {
	last := len(whole.Body) - 1
	r := mcfg.Rule{Entry: whole.Entry, Body: slices.Clone(whole.Body[:last])}
	key := []int32{int32(whole.Body[child])}
	r.Body[child] = whole.Body[last]
	symbols := whole.Yield[:len(whole.Yield)-1]
	if o.ring {
		at := slices.Index(symbols, mcfg.Variable(child, 0))
		symbols = slices.Concat(symbols[at+1:], symbols[:at])
		key = append(key, 0)
	}
	for _, s := range symbols {
		switch {
		case s.IsVariable() && s.Child() == child:
			key = append(key, int32(s.Component()))
			s = mcfg.End
		case s.IsVariable() && s.Child() == last:
			s = mcfg.Variable(child, s.Component())
		}
		r.Yield = append(r.Yield, s)
	}
	r.Head = o.outside(key)
	r.Yield = append(r.Yield, mcfg.End)
	return r
}
