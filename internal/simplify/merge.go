package simplify

import (
	"cmp"
	"iter"
	"slices"

	"mcfc/internal/mcfg"
	"mcfc/internal/table"
)

// merge joins nonterminals that have the same rules, up to the order of their
// components and up to the joining itself. Colours only choose an order and a
// first partition; the refinement that decides is exact.
func (s *simplifier) merge() bool {
	byHead, users, slots := s.ByHead(), s.ByChild(), s.Slots()
	colours := s.colours(byHead, slots)
	var firstClass table.Interner[int32, uint64]
	refinement := table.Refinement[mcfg.Nonterminal]{Class: make([]int32, len(s.Names))}
	s.reshape(func(a mcfg.Nonterminal) shape {
		own, order := colours[slots[a]:slots[a+1]], indexes(s.FanOut[a])
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(own[i], own[j]) })
		refinement.Class[a] = firstClass.ID(own[order[0]])
		return reordered(order)
	})

	var ruleIDs table.Tuples[int32, int32]
	refinement.Signature = func(dst []int32, a mcfg.Nonterminal) []int32 {
		dst = append(dst, int32(s.FanOut[a]))
		start := len(dst)
		for _, id := range byHead.Of(a) {
			s.key = appendRule(s.key[:0], &s.Rules[id], func(b mcfg.Nonterminal) int32 { return refinement.Class[b] })
			s.key = append(s.key, int32(len(s.Rules[id].Body)))
			s.meter.Spend(len(s.key) / 4)
			ruleID, _ := ruleIDs.ID(s.key)
			dst = append(dst, ruleID)
		}
		slices.Sort(dst[start:])
		return dst[:start+len(slices.Compact(dst[start:]))]
	}
	refinement.Dependents = func(a mcfg.Nonterminal) iter.Seq[mcfg.Nonterminal] {
		return func(yield func(mcfg.Nonterminal) bool) {
			for _, id := range users.Of(a) {
				if !yield(s.Rules[id].Head) {
					return
				}
			}
		}
	}
	refinement.Run(s.meter)
	merged := s.keepOneOfEach(refinement.Class)
	return s.dropRepeats() || merged
}

// keepOneOfEach replaces each nonterminal by the best named of its class.
func (s *simplifier) keepOneOfEach(class []int32) (changed bool) {
	chosen := map[int32]mcfg.Nonterminal{class[s.Start]: s.Start}
	for a, name := range s.Names {
		if b, ok := chosen[class[a]]; !ok || b != s.Start && len(name) < len(s.Names[b]) {
			chosen[class[a]] = mcfg.Nonterminal(a)
		}
	}
	to := make([]mcfg.Nonterminal, len(s.Names))
	for a := range to {
		to[a] = chosen[class[a]]
	}
	s.Rules = slices.DeleteFunc(s.Rules, func(r mcfg.Rule) bool { return to[r.Head] != r.Head })
	for i := range s.Rules {
		s.Rules[i].Rename(to)
	}
	return len(chosen) < len(s.Names)
}

// colours gives each component a hash of how it is derived, to some depth. The
// hash ignores the order of components and rules, and repeated rules. Rounds go
// on while they tell more components of one nonterminal apart.
func (s *simplifier) colours(byHead mcfg.Index, slots mcfg.Slots) []uint64 {
	const patience, mostRounds = 3, 24
	c := colouring{old: make([]uint64, slots.Len()), new: make([]uint64, slots.Len()), slots: slots}
	fewestTies, size := slots.Len()+1, s.Size()
	for round, idle := 0, 0; round < mostRounds && idle < patience && s.meter.Spend(size/8); round++ {
		ties := 0
		for a := range s.Names {
			ties += c.recolour(s.Grammar, mcfg.Nonterminal(a), byHead.Of(mcfg.Nonterminal(a)))
		}
		c.old, c.new = c.new, c.old
		if idle++; ties < fewestTies {
			fewestTies, idle = ties, 0
		}
	}
	return c.old
}

type colouring struct {
	old, new []uint64 // of each slot
	slots    mcfg.Slots

	rules  []hashedRule
	hashes []uint64 // of the components of rules
}

type hashedRule struct {
	inOrder, inAnyOrder uint64
	first               int // in colouring.hashes
}

// recolour computes the new colours of a, and counts those that repeat.
func (c *colouring) recolour(g *mcfg.Grammar, a mcfg.Nonterminal, rules []mcfg.RuleID) (ties int) {
	c.rules, c.hashes = c.rules[:0], c.hashes[:0]
	for _, id := range rules {
		c.hash(&g.Rules[id])
	}
	slices.SortFunc(c.rules, func(x, y hashedRule) int { return cmp.Compare(x.inOrder, y.inOrder) })
	own := c.new[c.slots[a]:c.slots[a+1]]
	clear(own)
	for _, r := range slices.CompactFunc(c.rules, func(x, y hashedRule) bool { return x.inOrder == y.inOrder }) {
		for i := range own {
			own[i] += table.Mix(table.Mix(r.inAnyOrder, 1), c.hashes[r.first+i])
		}
	}
	for i := range own {
		if slices.Contains(own[:i], own[i]) {
			ties++
		}
	}
	return ties
}

func (c *colouring) hash(r *mcfg.Rule) {
	hashed, part := hashedRule{first: len(c.hashes)}, uint64(0)
	for _, symbol := range r.Yield {
		switch {
		case symbol.IsTerminal():
			part = table.Mix(part, uint64(symbol)+1)
		case symbol.IsVariable():
			part = table.Mix(part, c.old[c.slots.Of(r, symbol)])
		default:
			hashed.inOrder = table.Mix(hashed.inOrder, part)
			hashed.inAnyOrder += table.Mix(part, 0)
			c.hashes, part = append(c.hashes, part), 0
		}
	}
	c.rules = append(c.rules, hashed)
}
