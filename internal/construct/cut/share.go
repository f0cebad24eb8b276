package cut

import (
	"math"
	"slices"
	"strings"

	"mcfc/internal/mcfg"
)

// Each component of the head has a number of cuts, which its symbols must share. A terminal has
// room for one, which stands before it. A variable has room for as many as its longest string
// has terminals.
//
// Invariant: place goes on only if the symbols that are left have room for the cuts that are
// left. So every call ends in a rule, and no time goes to dead ends.
//
// In A("a" x) <- B(x), let x have room for three. Then c.room is 4, 3, 0, and two cuts can be
// shared in two ways:
//
//	cuts 1, 1    A_2("", "a" x1, x2) <- B_1(x1, x2)
//	cuts 0, 2    A_2("a" x1, x2, x3) <- B_2(x1, x2, x3)

// cutRule calls c.found for each way to share the head's cuts among the symbols.
func (c *cutter) cutRule(r *mcfg.Rule, headCuts []int32) {
	c.rule = r
	c.headCuts = headCuts
	c.starts = append(c.starts[:0], 0)
	c.room = c.room[:0]
	c.cuts = c.cuts[:0]
	for at, s := range r.Yield {
		c.room = append(c.room, 0)
		c.cuts = append(c.cuts, 0)
		if s == mcfg.End {
			c.starts = append(c.starts, at+1)
		}
	}
	for at := len(r.Yield) - 2; at >= 0; at-- {
		switch s := r.Yield[at]; {
		case s.IsVariable():
			c.room[at] = c.room[at+1] + int32(c.longest[c.slots.Of(r, s)])
		case s == mcfg.End:
		case strings.HasPrefix(c.source.Terminals[s], firstMark):
			c.room[at] = c.room[at+1]
		default:
			c.room[at] = c.room[at+1] + 1
		}
	}
	for component, cuts := range headCuts {
		if c.room[c.starts[component]] < cuts {
			c.meter.Spend(len(r.Yield))
			return
		}
	}
	c.place(0, 0, headCuts[0])
}

// place shares left cuts among a component's symbols from the position at, and
// goes on to the later components.
func (c *cutter) place(component, at int, left int32) {
	switch {
	case left == 0 && component+1 == len(c.headCuts):
		c.found()
	case left == 0:
		c.place(component+1, c.starts[component+1], c.headCuts[component+1])
	default:
		for ; c.room[at] >= left && c.meter.Err() == nil; at++ {
			for n := min(left, c.room[at]-c.room[at+1]); n >= max(1, left-c.room[at+1]); n-- {
				c.cuts[at] = n
				c.place(component, at+1, left-n)
			}
			c.cuts[at] = 0
		}
	}
}

// spell sets c.out to the rule with its cuts, unless a child would be too wide.
func (c *cutter) spell(head mcfg.Nonterminal) bool {
	r := c.rule
	out := mcfg.Rule{Head: head, Entry: c.rule.Entry, Body: c.out.Body[:0], Yield: c.out.Yield[:0]}
	for i, child := range r.Body {
		if i == len(c.childKeys) {
			c.childKeys = append(c.childKeys, make([]int32, 0, 8))
		}
		length := 1 + c.source.FanOut[child] // each component's cuts are set below
		c.childKeys[i] = slices.Grow(c.childKeys[i][:0], length)[:length]
		c.childKeys[i][0] = int32(child)
	}
	for at, s := range r.Yield {
		if s.IsVariable() {
			c.childKeys[s.Child()][1+s.Component()] = c.cuts[at]
		}
	}
	isHeavy := func(key []int32) bool { return c.isHeavy(mcfg.Nonterminal(key[0]), pieces(key)-len(key[1:])) }
	if c.widest < math.MaxInt && !c.unfolds && slices.ContainsFunc(c.childKeys[:len(r.Body)], isHeavy) {
		c.meter.Spend(len(r.Yield))
		return false
	}
	for i := range r.Body {
		out.Body = append(out.Body, c.variant(c.childKeys[i]))
	}
	for at, s := range r.Yield {
		if !s.IsVariable() {
			if c.cuts[at] > 0 {
				out.Yield = append(out.Yield, mcfg.End)
			}
			if s.IsTerminal() {
				s = c.plain[s]
			}
			out.Yield = append(out.Yield, s)
			continue
		}
		first := s.Component()
		for _, cuts := range c.childKeys[s.Child()][1 : 1+s.Component()] {
			first += int(cuts)
		}
		out.Yield = append(out.Yield, mcfg.Variable(s.Child(), first))
		for piece := 1; piece <= int(c.cuts[at]); piece++ {
			out.Yield = append(out.Yield, mcfg.End, mcfg.Variable(s.Child(), first+piece))
		}
	}
	c.out = out
	return true
}
