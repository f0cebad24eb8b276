package simplify

import (
	"slices"

	"mcfc/internal/mcfg"
)

// The most terminals that inlining copies, and the most that it moves.
const (
	fewTerminals  = 4
	manyTerminals = 32
)

// substitute returns host with each child replaced by the rule that with gives
// for it, where that is not nil.
func (s *simplifier) substitute(host mcfg.Rule, with func(mcfg.Nonterminal) *mcfg.Rule) mcfg.Rule {
	if !slices.ContainsFunc(host.Body, func(a mcfg.Nonterminal) bool { return with(a) != nil }) {
		return host
	}
	s.newIndex, s.body, s.yield = s.newIndex[:0], s.body[:0], s.yield[:0]
	for _, child := range host.Body {
		s.newIndex = append(s.newIndex, len(s.body))
		if guest := with(child); guest != nil {
			s.body, host.Entry = append(s.body, guest.Body...), s.Ledger.Times(host.Entry, guest.Entry)
		} else {
			s.body = append(s.body, child)
		}
	}
	for _, symbol := range host.Yield {
		if !symbol.IsVariable() {
			s.yield = append(s.yield, symbol)
			continue
		}
		first, guest := s.newIndex[symbol.Child()], with(host.Body[symbol.Child()])
		if guest == nil {
			s.yield = append(s.yield, mcfg.Variable(first, symbol.Component()))
			continue
		}
		s.parts = guest.Split(s.parts)
		for _, inner := range s.parts[symbol.Component()] {
			if inner.IsVariable() {
				inner = mcfg.Variable(first+inner.Child(), inner.Component())
			}
			s.yield = append(s.yield, inner)
		}
	}
	s.meter.Spend(len(s.yield) + len(s.body))
	r := s.Copy(mcfg.Rule{Head: host.Head, Entry: host.Entry, Body: s.body, Yield: s.yield})
	s.sortBody(&r)
	return r
}

// inlineSingleRules replaces each nonterminal that has one small rule by that
// rule, where no rule gets more children than the two had.
func (s *simplifier) inlineSingleRules() (changed bool) {
	byHead, users := s.ByHead(), s.ByChild()
	inlined := make([]*mcfg.Rule, len(s.Names))
	with := func(a mcfg.Nonterminal) *mcfg.Rule { return inlined[a] }
	hasSiblings := func(id mcfg.RuleID) bool { return len(s.Rules[id].Body) > 1 }
	for _, id := range s.ProductiveRules() {
		head := s.Rules[id].Head
		if head == s.Start || len(byHead.Of(head)) > 1 {
			continue
		}
		r, uses := s.substitute(s.Rules[id], with), users.Of(head)
		small := r.Terminals() <= fewTerminals || len(uses) == 1 && r.Terminals() <= manyTerminals
		if small && (len(r.Body) <= 1 || len(uses) == 1 && !hasSiblings(uses[0])) {
			inlined[head], changed = &r, true
		}
	}
	for i, r := range s.Rules {
		if inlined[r.Head] == nil {
			s.Rules[i] = s.substitute(r, with)
		}
	}
	return changed
}

// inlineSingleUses moves the rules of a nonterminal into its one use, where
// that is a rule with nothing else in it:
//
//	A(x y) <- B(x, y)     A("a" "b")
//	B("a", "b")           A("c" "d")
//	B("c", "d")
func (s *simplifier) inlineSingleUses() (changed bool) {
	if len(s.Rules) == 0 {
		return false
	}
	byHead, users := s.ByHead(), s.ByChild()
	if only := byHead.Of(s.Start); len(only) == 1 && s.isMereRenaming(&s.Rules[only[0]]) {
		child := s.Rules[only[0]].Body[0]
		s.Names[child], s.Rules = s.Names[s.Start], slices.Delete(s.Rules, int(only[0]), int(only[0])+1)
		if s.renameEverywhere(s.Start, child); !s.keepsDerivations() {
			s.dropRepeats()
		}
		return true
	}
	moved := make([]bool, len(s.Names))
	for a := range moved {
		if uses := users.Of(mcfg.Nonterminal(a)); len(uses) == 1 && mcfg.Nonterminal(a) != s.Start {
			host := &s.Rules[uses[0]]
			moved[a] = len(host.Body) == 1 && host.Terminals() == 0
			changed = changed || moved[a]
		}
	}
	if !changed {
		return false
	}
	rules := make([]mcfg.Rule, 0, len(s.Rules))
	var pending []mcfg.Rule
	for _, r := range s.Rules {
		if !moved[r.Head] {
			pending = append(pending, r)
		}
		for len(pending) > 0 {
			host := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if len(host.Body) != 1 || !moved[host.Body[0]] {
				rules = append(rules, host)
				continue
			}
			for _, id := range slices.Backward(byHead.Of(host.Body[0])) {
				pending = append(pending, s.substitute(host, func(mcfg.Nonterminal) *mcfg.Rule { return &s.Rules[id] }))
			}
		}
	}
	s.Rules = rules
	return true
}

func (s *simplifier) renameEverywhere(from, to mcfg.Nonterminal) {
	renamed := make([]mcfg.Nonterminal, len(s.Names))
	for a := range renamed {
		renamed[a] = mcfg.Nonterminal(a)
	}
	renamed[from] = to
	for i := range s.Rules {
		s.Rules[i].Rename(renamed)
	}
	s.Start = renamed[s.Start]
}

func (s *simplifier) isMereRenaming(r *mcfg.Rule) bool {
	return isIdentity(r) && (!s.keepsDerivations() || r.Entry == 0)
}
