package simplify

import (
	"math/bits"
	"slices"
	"sync/atomic"

	"mcfc/internal/container/table"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
)

// A colouring is colour refinement. It gives each component a hash of how it is derived, to some depth. The
// hash ignores the order of components and rules, and repeated rules.
//
// All components start with one colour, and each terminal has its own. In a round:
//
//	a component of a rule   hashes the colours of its symbols, in order
//	a rule                  hashes its components, in any order
//	component i of A        sums, over A's distinct rules, a hash of the rule and its component i
//
// Invariant: if two nonterminals are the same but for the order of their components,
// matching components have equal colours. So sorting by colour lines them up:
//
//	A("a", "b")   colours α, β
//	B("b", "a")   colours β, α
type colouring struct {
	slots mcfg.Slots
	// old and new have the colour of each slot, and then of each terminal.
	old, new []uint64
	// A nonterminal is told apart once no other component has the colour of one of its own.
	// More rounds could add nothing to that, so it keeps its colours.
	toldApart []bool

	meter        *work.Meter
	rules        []mcfg.Rule
	byHead       mcfg.Index
	headsPerTask int
	// sightings counts the slots, up to 2, by the low bits of their colour.
	sightings []uint8
}

// colours returns the colour of each slot. Rounds go on while they tell more
// components of one nonterminal apart.
func (s *simplifier) colours(byHead mcfg.Index, slots mcfg.Slots) []uint64 {
	const (
		patience   = 3 // rounds in a row that may gain nothing
		mostRounds = 24
	)
	c := s.newColouring(byHead, slots)
	size := s.Size()
	fewestTies := int64(slots.Len() + 1)
	idle := 0
	for range mostRounds {
		settled := fewestTies == 0 || idle == patience
		if settled || !s.meter.Spend(size/charge.ColouredSymbolsPerStep) {
			break
		}
		idle++
		if ties := c.round(); ties < fewestTies {
			fewestTies, idle = ties, 0
		}
	}
	return c.old
}

func (s *simplifier) newColouring(byHead mcfg.Index, slots mcfg.Slots) *colouring {
	c := &colouring{meter: s.meter, slots: slots, old: make([]uint64, slots.Len()+len(s.Terminals))}
	for slot := range slots.Len() {
		c.old[slot] = table.Mix(0, 0)
	}
	for terminal := range s.Terminals {
		c.old[slots.Len()+terminal] = table.Mix(0, uint64(terminal+1))
	}
	c.new = slices.Clone(c.old)
	c.toldApart = make([]bool, len(s.Names))
	c.sightings = make([]uint8, 16<<bits.Len(uint(slots.Len())))
	c.rules = s.Rules
	c.byHead = byHead
	c.headsPerTask = max(1, len(s.Names)*rulesPerTask/max(len(s.Rules), 1))
	return c
}

// round recolours every nonterminal, on all cores. It counts the components whose colour an
// earlier one of their nonterminal has.
func (c *colouring) round() int64 {
	var ties atomic.Int64
	work.Ranges(c.meter, len(c.slots)-1, c.headsPerTask, func(*work.Meter) func(from, to int) {
		p := refiner{colouring: c}
		return func(from, to int) {
			for a := from; a < to; a++ {
				ties.Add(p.recolour(mcfg.Nonterminal(a)))
			}
		}
	})
	c.old, c.new = c.new, c.old
	c.findToldApart()
	return ties.Load()
}

// findToldApart may miss a nonterminal whose colour only looks like another, which costs a little time.
func (c *colouring) findToldApart() {
	clear(c.sightings)
	mask := uint64(len(c.sightings) - 1)
	for _, colour := range c.old[:c.slots.Len()] {
		c.sightings[colour&mask] = min(2, c.sightings[colour&mask]+1)
	}
	for a := range c.toldApart {
		if c.toldApart[a] {
			continue
		}
		own := c.old[c.slots[a]:c.slots[a+1]]
		c.toldApart[a] = !slices.ContainsFunc(own, func(colour uint64) bool { return c.sightings[colour&mask] > 1 })
	}
}

// A refiner is one core's part in a round of colour refinement.
type refiner struct {
	*colouring
	hashed []hashedRule
	seen   []uint64
	hashes []uint64 // of the components of rules
}

type hashedRule struct {
	inOrder, inAnyOrder uint64
	first               int // in refiner.hashes
}

// recolour gives the components of a their colours for the next round, and counts their ties.
func (p *refiner) recolour(a mcfg.Nonterminal) (ties int64) {
	own := p.new[p.slots[a]:p.slots[a+1]]
	if p.toldApart[a] {
		copy(own, p.old[p.slots[a]:])
		return 0
	}
	p.hashRules(p.byHead.Of(a), len(own))
	clear(own)
	for _, r := range p.distinctRules() {
		for i := range own {
			own[i] += table.Mix(r.inAnyOrder, p.hashes[r.first+i])
		}
	}
	for i := range own {
		if slices.Contains(own[:i], own[i]) {
			ties++
		}
	}
	return ties
}

// distinctRules drops the repeats from p.hashed, by a hash table with open addressing.
// To sort them instead would add a tenth to the time of C^3 of alice.mcfg.
func (p *refiner) distinctRules() []hashedRule {
	size := 2 << bits.Len(uint(len(p.hashed)))
	p.seen = append(p.seen[:0], make([]uint64, size)...)
	return slices.DeleteFunc(p.hashed, func(r hashedRule) bool {
		hash := table.Mix(0, r.inOrder) | 1 // 0 marks a free place
		at := int(hash>>1) & (size - 1)
		for p.seen[at] != 0 && p.seen[at] != hash {
			at = (at + 1) & (size - 1)
		}
		repeated := p.seen[at] == hash
		p.seen[at] = hash
		return repeated
	})
}

// hashRules hashes the rules of one nonterminal, and each of their components.
func (p *refiner) hashRules(rules []mcfg.RuleID, fanOut int) {
	const base = 0x9FB21C651E98DF25 // the colours are well mixed, so a polynomial will do
	hashes := slices.Grow(p.hashes[:0], len(rules)*fanOut)
	ofTerminals := p.old[p.slots.Len():]
	p.hashed = slices.Grow(p.hashed[:0], len(rules))
	for _, id := range rules {
		r := &p.rules[id]
		rule := hashedRule{first: len(hashes)}
		part := uint64(0)
		for _, symbol := range r.Yield {
			switch {
			case symbol.IsVariable():
				part = part*base + p.old[p.slots.Of(r, symbol)]
			case symbol.IsTerminal():
				part = part*base + ofTerminals[symbol]
			default:
				mixed := table.Mix(1, part)
				rule.inOrder = rule.inOrder*base + mixed
				rule.inAnyOrder += mixed
				hashes = append(hashes, mixed)
				part = 0
			}
		}
		p.hashed = append(p.hashed, rule)
	}
	p.hashes = hashes
}
