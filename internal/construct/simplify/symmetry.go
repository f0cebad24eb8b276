package simplify

import (
	"slices"

	"mcfc/internal/mcfg"
)

// A nonterminal is symmetric in two components if swapping them gives the same tuples. A use of it
// can then take the two in either order. Making all uses take them from left to right lets rules,
// and so nonterminals, turn out to be equal:
//
//	R("a", "b")      A(y "c" x) <- R(x, y)   becomes   A(x "c" y) <- R(x, y)
//	R("b", "a")
//
// All neighbouring components of equal colour are first taken for symmetric. A guess is dropped
// if the swap changes the nonterminal's rules, even with the other guesses applied to their
// children. Invariant: no true guess that can be checked so is dropped. Those that are left are
// true, by induction on the height of a derivation.

// symmetries has, for each nonterminal, bit i set if components i−1 and i can be swapped.
type symmetries []uint64

func (s *simplifier) useSymmetries(byHead mcfg.Index, guesses symmetries) {
	const mostRounds = 8 // if guesses are still being dropped then, none is used
	for range mostRounds {
		if slices.Max(guesses) == 0 || s.meter.Err() != nil {
			return
		}
		if s.dropFalseGuesses(byHead, guesses) {
			continue
		}
		s.editRules(func(_ *editor, from, to int) {
			for i := from; i < to; i++ {
				guesses.apply(&s.Rules[i])
			}
		})
		return
	}
}

func (s *simplifier) dropFalseGuesses(byHead mcfg.Index, guesses symmetries) (dropped bool) {
	for a, guessed := range guesses {
		if guessed == 0 {
			continue
		}
		rules := byHead.Of(mcfg.Nonterminal(a))
		s.seen.Reset()
		for _, id := range rules {
			s.seen.ID(s.keyAfterSwap(&s.Rules[id], 0, guesses))
		}
		for i := 1; i < s.FanOut[a]; i++ {
			isChanged := func(id mcfg.RuleID) bool {
				_, same := s.seen.Find(s.keyAfterSwap(&s.Rules[id], i, guesses))
				return !same
			}
			if guessed>>i&1 != 0 && slices.ContainsFunc(rules, isChanged) {
				guesses[a] &^= 1 << i
				dropped = true
			}
		}
	}
	return dropped
}

// keyAfterSwap returns the key of a rule whose components i−1 and i are swapped, unless i is 0.
func (s *simplifier) keyAfterSwap(r *mcfg.Rule, i int, guesses symmetries) []int32 {
	s.parts = r.Split(s.parts)
	if i > 0 {
		s.parts[i-1], s.parts[i] = s.parts[i], s.parts[i-1]
	}
	swapped := mcfg.Rule{Body: slices.Clone(r.Body), Yield: s.yield[:0]}
	for _, part := range s.parts {
		swapped.Yield = append(swapped.Yield, part...)
		swapped.Yield = append(swapped.Yield, mcfg.End)
	}
	s.yield = swapped.Yield
	s.sortBody(&swapped)
	guesses.apply(&swapped)
	s.meter.Spend(len(s.yield) / 8)
	s.key = appendRule(s.key[:0], &swapped, itself)
	return s.key
}

// apply makes a rule use each run of swappable components from left to right.
func (y symmetries) apply(r *mcfg.Rule) {
	if !slices.ContainsFunc(r.Body, func(child mcfg.Nonterminal) bool { return y[child] != 0 }) {
		return
	}
	used := make([]uint64, len(r.Body)) // the components of each child
	for at, symbol := range r.Yield {
		if !symbol.IsVariable() {
			continue
		}
		child := symbol.Child()
		component := symbol.Component()
		for y[r.Body[child]]>>component&1 != 0 { // to the start of its run
			component--
		}
		for used[child]>>component&1 != 0 {
			component++
		}
		used[child] |= 1 << component
		r.Yield[at] = mcfg.Variable(child, component)
	}
}
