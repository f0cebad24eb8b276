package simplify

import (
	"math/bits"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"mcfc/internal/mcfg"
	"mcfc/internal/table"
)

// A colouring gives each component a hash of how it is derived, to some depth. The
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
	// yields has the rules of each nonterminal from first[a] on, with an index in
	// old for each symbol.
	yields []int32
	first  []int
}

// colours returns the colour of each slot. Rounds go on while they tell more
// components of one nonterminal apart.
func (s *simplifier) colours(byHead mcfg.Index, slots mcfg.Slots) []uint64 {
	const (
		patience       = 3 // rounds in a row that may gain nothing
		mostRounds     = 24
		symbolsPerStep = 8
	)
	c := s.newColouring(byHead, slots)
	fewestTies, idle := int64(slots.Len()+1), 0
	for range mostRounds {
		settled := fewestTies == 0 || idle == patience
		if settled || !s.meter.Spend(len(c.yields)/symbolsPerStep) {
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
	c := &colouring{slots: slots, old: make([]uint64, slots.Len()+len(s.Terminals)), yields: make([]int32, 0, s.Size())}
	for slot := range slots.Len() {
		c.old[slot] = table.Mix(0, 0)
	}
	for terminal := range s.Terminals {
		c.old[slots.Len()+terminal] = table.Mix(0, uint64(terminal+1))
	}
	c.new = slices.Clone(c.old)
	for a := range s.Names {
		c.first = append(c.first, len(c.yields))
		for _, id := range byHead.Of(mcfg.Nonterminal(a)) {
			r := &s.Rules[id]
			for _, symbol := range r.Yield {
				index := int32(symbol)
				if symbol.IsTerminal() {
					index += int32(slots.Len())
				} else if symbol.IsVariable() {
					index = int32(slots.Of(r, symbol))
				}
				c.yields = append(c.yields, index)
			}
		}
	}
	c.first = append(c.first, len(c.yields))
	return c
}

// round recolours every nonterminal, on all cores if there is work for them. It
// counts the components whose colour an earlier one of their nonterminal has.
func (c *colouring) round() int64 {
	const symbolsPerCore, batch = 1 << 15, 64
	var (
		taken, ties atomic.Int64
		helpers     sync.WaitGroup
	)
	work := func() {
		p, all := painter{colouring: c}, int64(len(c.first)-1)
		for from := taken.Add(batch) - batch; from < all; from = taken.Add(batch) - batch {
			for a := from; a < min(from+batch, all); a++ {
				p.recolour(mcfg.Nonterminal(a))
			}
		}
		ties.Add(p.ties)
	}
	for range min(runtime.GOMAXPROCS(0)-1, len(c.yields)/symbolsPerCore) {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
	c.old, c.new = c.new, c.old
	return ties.Load()
}

// A painter is one core's part in a round.
type painter struct {
	*colouring
	ties   int64
	rules  []hashedRule
	seen   []uint64
	hashes []uint64 // of the components of rules
}

type hashedRule struct {
	inOrder, inAnyOrder uint64
	first               int // in painter.hashes
}

// recolour gives the components of a their colours for the next round.
func (p *painter) recolour(a mcfg.Nonterminal) {
	own := p.new[p.slots[a]:p.slots[a+1]]
	p.hashRules(p.yields[p.first[a]:p.first[a+1]], len(own))
	clear(own)
	for _, r := range p.distinctRules() {
		for i := range own {
			own[i] += table.Mix(r.inAnyOrder, p.hashes[r.first+i])
		}
	}
	for i := range own {
		if slices.Contains(own[:i], own[i]) {
			p.ties++
		}
	}
}

// distinctRules drops the repeats from p.rules, by a hash table with open addressing.
func (p *painter) distinctRules() []hashedRule {
	size := 2 << bits.Len(uint(len(p.rules)))
	p.seen = append(p.seen[:0], make([]uint64, size)...)
	return slices.DeleteFunc(p.rules, func(r hashedRule) bool {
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
func (p *painter) hashRules(yields []int32, fanOut int) {
	const base = 0x9FB21C651E98DF25 // the colours are well mixed, so a polynomial will do
	p.rules, p.hashes = p.rules[:0], p.hashes[:0]
	rule, part := hashedRule{}, uint64(0)
	for _, index := range yields {
		if index != int32(mcfg.End) {
			part = part*base + p.old[index]
			continue
		}
		mixed := table.Mix(1, part)
		rule.inOrder, rule.inAnyOrder = rule.inOrder*base+mixed, rule.inAnyOrder+mixed
		p.hashes, part = append(p.hashes, mixed), 0
		if endsRule := len(p.hashes) == rule.first+fanOut; endsRule {
			p.rules, rule = append(p.rules, rule), hashedRule{first: len(p.hashes)}
		}
	}
}
