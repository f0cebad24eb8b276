// Package cut builds the permutation closure C^N on grammars.
//
// Each cut stands right before a terminal, at most one to a terminal, so that only
// the first factor can be empty. Every route starts from the grammar whose
// nonterminals say how many cuts fall in each of their components:
//
//	A("a" x, "c" y) <- A(x, y)      A_1_0("", "a" x, "c" y) <- A(x, y)
//	                                A_1_0("a" x1, x2, "c" y) <- A_1_0(x1, x2, y)
package cut

import (
	"fmt"
	"strconv"

	"mcfc/internal/mcfg"
	"mcfc/internal/simplify"
	"mcfc/internal/table"
	"mcfc/internal/work"
)

// A Grammar has a nonterminal for each A and each number of cuts in each of its
// components. A cut splits a component in two pieces, and each piece is a
// component of the new nonterminal. Its start symbol has no rules yet.
type Grammar struct {
	*mcfg.Grammar
	// factors is N, or the length of the longest word if that is less.
	factors int
	// Wholes has the start symbol cut in N, N-2, … factors. The other counts add
	// nothing: a word with one factor fewer is one whose first factor is empty.
	Wholes []mcfg.Nonterminal
	// opens has, for each nonterminal, a bit for each piece that starts at a cut.
	opens []uint64
}

type cutter struct {
	*Grammar
	source  *mcfg.Grammar
	meter   *work.Meter
	slots   mcfg.Slots
	longest []int
	ids     table.Tuples[mcfg.Nonterminal, int32] // a nonterminal of source, then its cuts

	// The rule being cut.
	rule       *mcfg.Rule
	head       mcfg.Nonterminal
	headCuts   []int32
	starts     []int   // of each component in the yield
	room, cuts []int32 // for each position: the cuts that fit from there to the End, and those put there

	// Scratch space.
	out       mcfg.Rule
	childKeys [][]int32
}

// cut simplifies g and makes the Grammar for n factors, of at most limit.
func cut(meter *work.Meter, g *mcfg.Grammar, n, limit int) (*Grammar, error) {
	if n < 1 {
		return nil, fmt.Errorf("the number of factors must be at least 1, and is %d", n)
	}
	if n > limit {
		meter.Exceed("the number of factors", limit, "use fewer factors")
	}
	source, err := simplify.Of(meter, g)
	if err != nil {
		return nil, err
	}
	c := cutter{source: source, meter: meter, slots: source.Slots()}
	c.Grammar = &Grammar{Grammar: &mcfg.Grammar{Terminals: source.Terminals}}
	c.longest = source.Longest(meter, c.slots, n)
	c.factors = max(1, c.longest[c.slots[source.Start]])
	predicted := 0.0
	for _, size := range source.CutSizes(c.slots, c.longest, c.factors-1) {
		predicted += size
	}
	if !meter.Predict(predicted) {
		return nil, meter.Err()
	}

	c.ids.ID(nil) // the new start symbol
	c.Add(source.Names[source.Start], 1)
	c.opens = []uint64{0}
	for count := c.factors; count >= 1; count -= 2 {
		c.Wholes = append(c.Wholes, c.variant([]int32{int32(source.Start), int32(count - 1)}))
	}
	if shortest, _ := source.Shortest(); c.factors%2 == 0 && shortest[source.Start] == 0 { // ε has no terminal to cut before
		c.Append(mcfg.Rule{Head: c.Start, Yield: []mcfg.Symbol{mcfg.End}})
	}
	byHead := source.ByHead()
	for c.head = 1; int(c.head) < c.ids.Len() && meter.Err() == nil; c.head++ {
		key := c.ids.Key(c.head)
		for _, id := range byHead.Of(mcfg.Nonterminal(key[0])) {
			c.cutRule(&source.Rules[id], key[1:])
		}
	}
	return c.Grammar, meter.Err()
}

// variant returns the nonterminal for a key. It is named like A_0_1, or A if it
// has no cut.
func (c *cutter) variant(key []int32) mcfg.Nonterminal {
	a, isNew := c.ids.ID(key)
	if !isNew {
		return a
	}
	name, pieces, opens := c.source.Names[key[0]], 0, uint64(0)
	suffix := make([]byte, 0, 32)
	for _, cuts := range key[1:] {
		suffix = strconv.AppendInt(append(suffix, '_'), int64(cuts), 10)
		opens |= (1<<cuts - 1) << (pieces + 1)
		pieces += int(cuts) + 1
	}
	if pieces > len(key)-1 || mcfg.Nonterminal(key[0]) == c.source.Start {
		name += string(suffix)
	}
	if pieces > mcfg.MaxFanOut {
		c.meter.Exceed("the fan-out", mcfg.MaxFanOut, "use fewer factors")
	}
	c.opens = append(c.opens, opens)
	return c.Add(name, pieces)
}

// cutRule adds a rule for each way to share the head's cuts among the symbols.
func (c *cutter) cutRule(r *mcfg.Rule, headCuts []int32) {
	c.rule, c.headCuts = r, headCuts
	c.starts, c.room, c.cuts = append(c.starts[:0], 0), c.room[:0], c.cuts[:0]
	for at, s := range r.Yield {
		c.room, c.cuts = append(c.room, 0), append(c.cuts, 0)
		if s == mcfg.End {
			c.starts = append(c.starts, at+1)
		}
	}
	for at := len(r.Yield) - 2; at >= 0; at-- {
		if s := r.Yield[at]; s.IsTerminal() {
			c.room[at] = c.room[at+1] + 1
		} else if s.IsVariable() {
			c.room[at] = c.room[at+1] + int32(c.longest[c.slots.Of(r, s)])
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
		c.emit()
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

func (c *cutter) emit() {
	r, out := c.rule, mcfg.Rule{Head: c.head, Body: c.out.Body[:0], Yield: c.out.Yield[:0]}
	for i, child := range r.Body {
		if i == len(c.childKeys) {
			c.childKeys = append(c.childKeys, make([]int32, 0, 8))
		}
		c.childKeys[i] = append(append(c.childKeys[i][:0], int32(child)), make([]int32, c.source.FanOut[child])...)
	}
	for at, s := range r.Yield {
		if s.IsVariable() {
			c.childKeys[s.Child()][1+s.Component()] = c.cuts[at]
		}
	}
	for i := range r.Body {
		out.Body = append(out.Body, c.variant(c.childKeys[i]))
	}
	for at, s := range r.Yield {
		if !s.IsVariable() {
			if c.cuts[at] > 0 {
				out.Yield = append(out.Yield, mcfg.End)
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
	c.Emit(c.meter, out)
}
