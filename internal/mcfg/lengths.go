package mcfg

import (
	"mcfc/internal/heap"
	"mcfc/internal/work"
)

// Longest returns for each slot the greatest length of that component, or most
// if that is less. Every rule must be productive.
func (g *Grammar) Longest(m *work.Meter, slots Slots, most int) []int {
	longest := make([]int, slots.Len())
	g.Settle(m, g.ProductiveRules(), g.ByChild(), func(r *Rule) (changed bool) {
		slot, length := slots[r.Head], 0
		for _, s := range r.Yield {
			switch {
			case s.IsTerminal():
				length++
			case s.IsVariable():
				length += longest[slots.Of(r, s)]
			default:
				if length = min(length, most); length > longest[slot] {
					longest[slot], changed = length, true
				}
				slot, length = slot+1, 0
			}
		}
		return changed
	})
	return longest
}

// Settle computes a fixed point from the leaves up. It calls update on each of
// rules, and again on the users of a head for which update reports a change.
func (g *Grammar) Settle(m *work.Meter, rules []RuleID, users Index, update func(*Rule) bool) {
	const (
		absent = iota
		idle
		queued
	)
	status := make([]uint8, len(g.Rules))
	changedIn := make([]int32, len(g.Names))
	for _, id := range rules {
		status[id] = idle
	}
	for round := int32(1); len(rules) > 0; round++ {
		var changed []Nonterminal
		for _, id := range rules {
			r := &g.Rules[id]
			status[id] = idle
			if !m.Spend(1 + len(r.Yield)/8) {
				return
			}
			if update(r) && changedIn[r.Head] != round {
				changedIn[r.Head], changed = round, append(changed, r.Head)
			}
		}
		rules = nil
		for _, a := range changed {
			for _, user := range users.Of(a) {
				if status[user] == idle {
					status[user], rules = queued, append(rules, user)
				}
			}
		}
	}
}

// Endless stands for the length of what derives nothing. Sums of lengths stop
// at it.
const Endless = 1 << 40

// Shortest returns for each nonterminal of a non-erasing grammar the least
// total length of a tuple that it derives, and the rule that such a derivation
// starts with (Knuth's form of Dijkstra's method).
func (g *Grammar) Shortest() (shortest []int64, by []RuleID) {
	type offer struct {
		head   Nonterminal
		length int64
	}
	offers := heap.New(func(a, b offer) bool { return a.length < b.length })
	shortest, by = make([]int64, len(g.Names)), make([]RuleID, len(g.Names))
	for a := range shortest {
		shortest[a] = Endless
	}
	missing, sum := make([]int, len(g.Rules)), make([]int64, len(g.Rules))
	tryRule := func(id RuleID) {
		if head := g.Rules[id].Head; missing[id] == 0 && sum[id] < shortest[head] {
			shortest[head], by[head] = sum[id], id
			offers.Push(offer{head, sum[id]})
		}
	}
	for i := range g.Rules {
		missing[i], sum[i] = len(g.Rules[i].Body), int64(g.Rules[i].Terminals())
		tryRule(RuleID(i))
	}
	for users := g.ByChild(); offers.Len() > 0; {
		if o := offers.Pop(); o.length == shortest[o.head] {
			for _, user := range users.Of(o.head) {
				missing[user]--
				sum[user] += o.length
				tryRule(user)
			}
		}
	}
	return shortest, by
}
