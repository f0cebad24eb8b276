package analyse

import (
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
)

// FixedPoint computes a fixed point from the leaves up. It calls update on each of
// rules, and again on the users of a head for which update reports a change.
func FixedPoint(m *work.Meter, g *mcfg.Grammar, rules []mcfg.RuleID, users mcfg.Index, update func(*mcfg.Rule) bool) {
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
		var changed []mcfg.Nonterminal
		for _, id := range rules {
			r := &g.Rules[id]
			status[id] = idle
			if !m.Spend(1 + len(r.Yield)/8) {
				return
			}
			if update(r) && changedIn[r.Head] != round {
				changedIn[r.Head] = round
				changed = append(changed, r.Head)
			}
		}
		rules = nil
		for _, a := range changed {
			for _, user := range users.Of(a) {
				if status[user] == idle {
					status[user] = queued
					rules = append(rules, user)
				}
			}
		}
	}
}
