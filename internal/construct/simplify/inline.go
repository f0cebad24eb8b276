package simplify

import (
	"slices"

	"mcfc/internal/construct/normal"
	"mcfc/internal/container/graph"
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
	r := s.Copy(s.substituter.Substitute(s.Ledger, host, func(child int) *mcfg.Rule { return with(host.Body[child]) }))
	s.meter.Spend(len(r.Yield) + len(r.Body))
	s.sortBody(&r)
	return r
}

// onlyUses returns for each nonterminal the rule that uses it, or nil unless it has just one use.
func (s *simplifier) onlyUses() []*mcfg.Rule {
	only := make([]*mcfg.Rule, len(s.Names))
	used := make([]bool, len(s.Names))
	for i := range s.Rules {
		for _, child := range s.Rules[i].Body {
			only[child] = nil
			if !used[child] {
				only[child] = &s.Rules[i]
				used[child] = true
			}
		}
	}
	return only
}

// inlineSingleRules replaces each nonterminal that has one small rule by that
// rule, where no rule gets more children than the two had.
func (s *simplifier) inlineSingleRules() (changed bool) {
	byHead := s.ByHead()
	onlyUse := s.onlyUses()
	inlined := make([]*mcfg.Rule, len(s.Names))
	with := func(a mcfg.Nonterminal) *mcfg.Rule { return inlined[a] }
	isInlined := func(a mcfg.Nonterminal) bool { return inlined[a] != nil }
	isSingle := func(a mcfg.Nonterminal) bool { return a != s.Start && len(byHead.Of(a)) == 1 }
	childrenFirst, _ := graph.Postorder(len(s.Names), graph.All[mcfg.Nonterminal](len(s.Names)),
		func(dst []mcfg.Nonterminal, a mcfg.Nonterminal) []mcfg.Nonterminal {
			if isSingle(a) {
				dst = append(dst, s.Rules[byHead.Of(a)[0]].Body...)
			}
			return dst
		})
	for _, head := range childrenFirst {
		if !isSingle(head) {
			continue
		}
		r := s.substitute(s.Rules[byHead.Of(head)[0]], with)
		use := onlyUse[head]
		small := r.Terminals() <= fewTerminals || use != nil && r.Terminals() <= manyTerminals
		keepsRank := len(r.Body) <= 1 || use != nil && len(use.Body) == 1
		if small && keepsRank {
			inlined[head] = &r
			changed = true
		}
	}
	if !changed {
		return false
	}
	for i, r := range s.Rules {
		if inlined[r.Head] == nil && slices.ContainsFunc(r.Body, isInlined) {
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
	byHead := s.ByHead()
	if only := byHead.Of(s.Start); len(only) == 1 && s.isMereRenaming(&s.Rules[only[0]]) {
		child := s.Rules[only[0]].Body[0]
		s.Names[child] = s.Names[s.Start]
		s.Rules = slices.Delete(s.Rules, int(only[0]), int(only[0])+1)
		s.renameEverywhere(s.Start, child)
		if !s.keepsDerivations {
			s.dropRepeats()
		}
		return true
	}
	moved := make([]bool, len(s.Names))
	for a, host := range s.onlyUses() {
		if host != nil && mcfg.Nonterminal(a) != s.Start {
			moved[a] = len(host.Body) == 1 && host.Terminals() == 0
			changed = changed || moved[a]
		}
	}
	if !changed {
		return false
	}
	// The rules that are moved are set aside, and the others close up. That needs no second list of them all.
	guests := map[mcfg.Nonterminal][]mcfg.Rule{}
	hosts := len(s.Rules)
	for _, r := range slices.Backward(s.Rules) {
		if moved[r.Head] {
			guests[r.Head] = append(guests[r.Head], r)
		} else {
			hosts--
			s.Rules[hosts] = r
		}
	}
	rules := s.Rules[:0]
	var pending []mcfg.Rule
	for _, r := range s.Rules[hosts:] {
		pending = append(pending, r)
		for len(pending) > 0 {
			host := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if len(host.Body) != 1 || !moved[host.Body[0]] {
				rules = append(rules, host)
				continue
			}
			for _, guest := range guests[host.Body[0]] {
				pending = append(pending, s.substitute(host, func(mcfg.Nonterminal) *mcfg.Rule { return &guest }))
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
	normal.Rename(s.Grammar, renamed)
	s.Start = renamed[s.Start]
}

func (s *simplifier) isMereRenaming(r *mcfg.Rule) bool {
	return isIdentity(r) && (!s.keepsDerivations || r.Entry == 0)
}
