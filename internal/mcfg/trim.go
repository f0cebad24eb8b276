package mcfg

import (
	"slices"

	"mcfc/internal/graph"
	"mcfc/internal/text"
)

// ProductiveRules returns the rules that take part in some finished derivation,
// each after a rule for every one of its children.
func (g *Grammar) ProductiveRules() []RuleID {
	order := make([]RuleID, 0, len(g.Rules))
	missing := make([]int32, len(g.Rules))
	for i := range g.Rules {
		if missing[i] = int32(len(g.Rules[i].Body)); missing[i] == 0 {
			order = append(order, RuleID(i))
		}
	}
	users, productive := g.ByChild(), make([]bool, len(g.Names))
	for next := 0; next < len(order); next++ {
		head := g.Rules[order[next]].Head
		if productive[head] {
			continue
		}
		productive[head] = true
		for _, user := range users.Of(head) {
			if missing[user]--; missing[user] == 0 {
				order = append(order, user)
			}
		}
	}
	return order
}

// Reachable returns the nonterminals that the start leads to by rules for which
// usable holds, breadth first, and those rules in the same order.
func (g *Grammar) Reachable(usable func(RuleID) bool) ([]Nonterminal, []RuleID) {
	byHead, seen := g.ByHead(), make([]bool, len(g.Names))
	reached, rules := []Nonterminal{g.Start}, make([]RuleID, 0, len(g.Rules))
	seen[g.Start] = true
	for next := 0; next < len(reached); next++ {
		for _, id := range byHead.Of(reached[next]) {
			if !usable(id) {
				continue
			}
			rules = append(rules, id)
			for _, child := range g.Rules[id].Body {
				if !seen[child] {
					seen[child], reached = true, append(reached, child)
				}
			}
		}
	}
	return reached, rules
}

// Useful is Reachable by productive rules: what takes part in deriving a word.
func (g *Grammar) Useful() ([]Nonterminal, []RuleID) {
	productive := g.Productive()
	return g.Reachable(func(id RuleID) bool { return allOf(g.Rules[id].Body, productive) })
}

func allOf(children []Nonterminal, set []bool) bool {
	for _, child := range children {
		if !set[child] {
			return false
		}
	}
	return true
}

// Productive reports for each nonterminal whether it has a finished derivation. A few sweeps
// from the last rule back settle most grammars, and are cheaper than an index.
func (g *Grammar) Productive() []bool {
	const mostSweeps = 12
	productive, byHead := make([]bool, len(g.Names)), g.ByHead()
	isProductive := func(id RuleID) bool { return allOf(g.Rules[id].Body, productive) }
	for range mostSweeps {
		changed := false
		for a := Nonterminal(len(g.Names) - 1); a >= 0; a-- {
			if !productive[a] && slices.ContainsFunc(byHead.Of(a), isProductive) {
				productive[a], changed = true, true
			}
		}
		if !changed {
			return productive
		}
	}
	for _, id := range g.ProductiveRules() {
		productive[g.Rules[id].Head] = true
	}
	return productive
}

// Trim keeps only what is Useful, and numbers it in that order.
func (g *Grammar) Trim() { g.keep(g.Useful()) }

// TrimProductive is Trim for a grammar whose rules are all productive.
func (g *Grammar) TrimProductive() { g.keep(g.Reachable(func(RuleID) bool { return true })) }

func (g *Grammar) keep(kept []Nonterminal, keptRules []RuleID) {
	renamed := make([]Nonterminal, len(g.Names))
	names, fanOut := make([]string, len(kept)), make([]int, len(kept))
	for i, a := range kept {
		renamed[a], names[i], fanOut[i] = Nonterminal(i), g.Names[a], g.FanOut[a]
	}
	g.Start, g.Names, g.FanOut, g.Rules = 0, names, fanOut, gather(g.Rules, keptRules)
	if !slices.IsSorted(kept) || int(kept[len(kept)-1]) >= len(kept) {
		g.Rename(renamed)
	}
}

// gather moves the wanted rules to the front, in their order. It needs no second list of rules,
// which would be the peak of a large job's memory.
func gather(rules []Rule, wanted []RuleID) []Rule {
	if slices.IsSorted(wanted) {
		for to, id := range wanted {
			if int(id) != to {
				rules[to] = rules[id]
			}
		}
		return rules[:len(wanted)]
	}
	placeOf, holder := graph.All[RuleID](len(rules)), graph.All[RuleID](len(rules))
	for to, id := range wanted {
		if from, evicted := placeOf[id], holder[to]; int(from) != to {
			rules[to], rules[from] = rules[from], rules[to]
			placeOf[evicted], holder[from] = from, evicted
		}
	}
	return rules[:len(wanted)]
}

// Rename replaces each nonterminal a in the rules by to[a].
func (g *Grammar) Rename(to []Nonterminal) {
	for i := range g.Rules {
		r := &g.Rules[i]
		r.Head = to[r.Head]
		for j, child := range r.Body {
			r.Body[j] = to[child]
		}
	}
}

// Finish readies a constructed grammar for users: it trims it, makes the names
// distinct, and drops the terminals that no rule has.
func (g *Grammar) Finish() {
	g.Trim()
	g.FinishTrimmed()
}

// FinishTrimmed is Finish for a grammar that is trimmed already.
func (g *Grammar) FinishTrimmed() {
	g.Stems, g.Names = g.Names, text.Distinct(g.Names, int(g.Start))
	var terminals []string
	numbers := make([]Symbol, len(g.Terminals)) // plus one
	for i := range g.Rules {
		for j, s := range g.Rules[i].Yield {
			if !s.IsTerminal() {
				continue
			}
			if numbers[s] == 0 {
				terminals, numbers[s] = append(terminals, g.Terminals[s]), Symbol(len(terminals)+1)
			}
			g.Rules[i].Yield[j] = numbers[s] - 1
		}
	}
	g.Terminals = terminals
}
