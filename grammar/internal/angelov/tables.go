// Package angelov is the incremental chart of Angelov, "Incremental parsing with
// parallel multiple context-free grammars" (EACL 2009). It reads a word from left
// to right, needs no normal form, and knows after each prefix what can follow.
//
// When a component of a nonterminal has been found between two positions, the
// chart makes a category whose productions are just the ways in which it was
// found. The nonterminal's other components are then predicted from those alone.
package angelov

import (
	"cmp"
	"slices"
	"strings"

	"mcfc/internal/construct/normal"
	"mcfc/internal/container/graph"
	"mcfc/internal/container/table"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/work"
)

// Tables hold a prepared grammar. They never change, so charts may share them.
type Tables struct {
	*normal.Form
	Sieve    *analyse.Sieve
	byHead   mcfg.Index
	slots    mcfg.Slots
	sorted   []mcfg.Symbol // the terminals in dictionary order
	ranks    []int32       // of each terminal in that order
	shortest []int64
	bits     []uint8 // of each terminal in a letterSet

	// All yields lie end to end in places. A rule's components start at
	// starts[firstStart[rule]], and so on.
	places             []place
	starts, firstStart []int32
	terminals          []int32 // how many each rule has
	// The places where the components of each slot start: those with a terminal, sorted by
	// it, and the others.
	lexical table.Groups[mcfg.Slot, int32]
	phrasal table.Groups[mcfg.Slot, opening]
	// For each of starts, what the input can have there.
	startExpects []letterSet
}

// An opening repeats what predicting needs of a place, so that it reads memory in order.
type opening struct {
	dot    int32
	rule   mcfg.RuleID
	expect letterSet
}

// A place is a position in a rule's yield.
type place struct {
	symbol mcfg.Symbol
	rule   mcfg.RuleID
	expect letterSet // what the input can have here
	// At a variable, these give its nonterminal, and whether that has other components.
	child  Category
	isWide bool
}

// A letterSet has a bit for the end of the input, and one for each terminal.
// Terminals may share a bit, so it only rules out.
type letterSet uint64

const endBit = 63

func (t *Tables) setOf(next mcfg.Symbol) letterSet {
	switch next {
	case Anything:
		return ^letterSet(0)
	case End:
		return 1 << endBit
	}
	return 1 << t.bits[next]
}

// shareBits gives one bit to the terminals that stand in rules of the same heads,
// as the words of one part of speech do. Little is lost by not telling them apart.
func (t *Tables) shareBits() {
	var kinds table.Interner[int32, uint64]
	for terminal := range t.Terminals {
		heads := uint64(0)
		for _, id := range t.Sieve.ByTerminal.Of(mcfg.Symbol(terminal)) {
			heads += table.Mix(0, uint64(t.Rules[id].Head))
		}
		if len(t.Terminals) <= endBit {
			heads = uint64(terminal)
		}
		t.bits = append(t.bits, uint8(kinds.ID(heads)%endBit))
	}
}

// Prepare makes the tables for a grammar.
func Prepare(m *work.Meter, g *mcfg.Grammar) (*Tables, error) {
	form, err := normal.NonErasing(m, g)
	if err != nil {
		return nil, err
	}
	t := &Tables{Form: form, byHead: form.ByHead(), Sieve: analyse.NewSieve(form.Grammar), slots: form.Slots()}
	t.shortest, _ = analyse.Shortest(form.Grammar)
	t.places = make([]place, 0, form.Size())
	for i := range t.Rules {
		t.firstStart = append(t.firstStart, int32(len(t.starts)))
		t.terminals = append(t.terminals, int32(t.Rules[i].Terminals()))
		opens := true
		for _, s := range t.Rules[i].Yield {
			if opens {
				t.starts = append(t.starts, int32(len(t.places)))
			}
			here := place{symbol: s, rule: mcfg.RuleID(i)}
			if s.IsVariable() {
				child := t.Rules[i].Body[s.Child()]
				here.isWide = t.FanOut[child] > 1
				here.child = Category(child)
			}
			t.places = append(t.places, here)
			opens = s == mcfg.End
		}
	}
	t.sorted = graph.All[mcfg.Symbol](len(t.Terminals))
	t.ranks = make([]int32, len(t.Terminals))
	slices.SortFunc(t.sorted, func(a, b mcfg.Symbol) int { return strings.Compare(t.Terminals[a], t.Terminals[b]) })
	for rank, terminal := range t.sorted {
		t.ranks[terminal] = int32(rank)
	}
	t.shareBits()
	t.findExpectations(m)
	t.indexStarts()
	return t, m.Err()
}

// allStarts yields the slot and the first place of each component of each rule, from the last rule back.
func (t *Tables) allStarts(yield func(mcfg.Slot, int32) bool) {
	for id, r := range slices.Backward(t.Rules) {
		for component, dot := range t.starts[t.firstStart[id]:][:t.FanOut[r.Head]] {
			if !yield(t.slots.At(r.Head, component), dot) {
				return
			}
		}
	}
}

func (t *Tables) indexStarts() {
	t.lexical = table.Group(t.slots.Len(), func(yield func(mcfg.Slot, int32) bool) {
		for slot, dot := range t.allStarts {
			if t.places[dot].symbol.IsTerminal() && !yield(slot, dot) {
				return
			}
		}
	})
	t.phrasal = table.Group(t.slots.Len(), func(yield func(mcfg.Slot, opening) bool) {
		for slot, dot := range t.allStarts {
			at := &t.places[dot]
			if !at.symbol.IsTerminal() && !yield(slot, opening{dot, at.rule, at.expect}) {
				return
			}
		}
	})
	for slot := range mcfg.Slot(t.slots.Len()) {
		slices.SortStableFunc(t.lexical.Of(slot), func(a, b int32) int {
			return cmp.Compare(t.places[a].symbol, t.places[b].symbol)
		})
	}
	t.startExpects = make([]letterSet, len(t.starts))
	for i, dot := range t.starts {
		t.startExpects[i] = t.places[dot].expect
	}
}

// startingWith returns the places where a component of a slot starts with a terminal.
func (t *Tables) startingWith(slot mcfg.Slot, terminal mcfg.Symbol) []int32 {
	return table.Having(t.lexical.Of(slot), terminal, func(dot int32) mcfg.Symbol { return t.places[dot].symbol })
}

// findExpectations gives each place the terminals that the rest of its component
// can start with and, if that can be empty, those that can follow the component.
func (t *Tables) findExpectations(m *work.Meter) {
	slots := t.slots
	first, nullable := t.firstSets(m, slots)
	follow := make([]letterSet, slots.Len())
	follow[slots[t.Start]] = t.setOf(End)
	queue := []mcfg.Nonterminal{t.Start}
	queued := make([]bool, len(t.Names))
	for next := 0; next < len(queue) && m.Err() == nil; next++ {
		head := queue[next]
		queued[head] = false
		if t.FanOut[head] == 0 {
			continue
		}
		for _, id := range t.byHead.Of(head) {
			r := &t.Rules[id]
			slot := slots[head+1]
			expect := letterSet(0)
			places := t.places[t.starts[t.firstStart[id]]:]
			for at := len(r.Yield) - 1; at >= 0; at-- {
				switch s := r.Yield[at]; {
				case s == mcfg.End:
					slot--
					expect = follow[slot]
				case s.IsTerminal():
					expect = t.setOf(s)
				default:
					of := slots.Of(r, s)
					child := r.Body[s.Child()]
					if expect&^follow[of] != 0 && !queued[child] {
						queued[child] = true
						queue = append(queue, child)
					}
					follow[of] |= expect
					if !nullable[of] {
						expect = 0
					}
					expect |= first[of]
				}
				places[at].expect = expect
			}
			m.Spend(1 + len(r.Yield)/4)
		}
	}
}

// firstSets returns what each component can start with, and whether it can be empty.
func (t *Tables) firstSets(m *work.Meter, slots mcfg.Slots) (first []letterSet, nullable []bool) {
	first = make([]letterSet, slots.Len())
	nullable = make([]bool, slots.Len())
	analyse.FixedPoint(m, t.Grammar, analyse.ProductiveRules(t.Grammar), t.Sieve.ByChild,
		func(r *mcfg.Rule) (changed bool) {
			slot := slots[r.Head]
			set := letterSet(0)
			empty := true
			for _, s := range r.Yield {
				switch {
				case s == mcfg.End:
					if set&^first[slot] != 0 || empty && !nullable[slot] {
						first[slot] |= set
						nullable[slot] = nullable[slot] || empty
						changed = true
					}
					slot++
					set = 0
					empty = true
				case !empty:
				case s.IsTerminal():
					set |= t.setOf(s)
					empty = false
				default:
					set |= first[slots.Of(r, s)]
					empty = nullable[slots.Of(r, s)]
				}
			}
			return changed
		})
	return first, nullable
}
