package testkit

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/internal/oracle"
)

// Weighed has for each word the weights of its derivations.
type Weighed map[oracle.Word][]*big.Rat

// Spell writes each word with its weights in order.
func (l Weighed) Spell() []string {
	lines := []string{}
	for w, all := range l {
		lines = append(lines, fmt.Sprintf("%q %v", w.Terminals(),
			slices.SortedFunc(slices.Values(all), (*big.Rat).Cmp)))
	}
	return slices.Sorted(slices.Values(lines))
}

// Total returns the sum over the words for which keep holds, and the entropy of their derivations.
func (l Weighed) Total(keep func(oracle.Word) bool) (total, entropy float64) {
	for w, all := range l {
		for _, exact := range all {
			if weight, _ := exact.Float64(); keep(w) && weight > 0 {
				total += weight
				entropy -= weight * math.Log2(weight)
			}
		}
	}
	return total, entropy/total + math.Log2(total)
}

type weighedTuple struct {
	parts  []oracle.Word
	weight *big.Rat
}

// Derivations lists those of g one by one, if there are at most so many. It reports whether there are.
func Derivations(g *grammar.Grammar, most int) (Weighed, bool) {
	byHead := map[string][]grammar.Rule{}
	known := map[string][]weighedTuple{}
	open := map[string]bool{}
	few := true
	for _, r := range g.Rules() {
		byHead[r.Head] = append(byHead[r.Head], r)
	}
	var derive func(head string) []weighedTuple
	derive = func(head string) []weighedTuple {
		if all, ok := known[head]; ok || open[head] {
			few = few && ok
			return all
		}
		open[head] = true
		var all []weighedTuple
		for _, r := range byHead[head] {
			choices := [][]weighedTuple{nil}
			for _, child := range r.Body {
				var longer [][]weighedTuple
				for _, tuple := range derive(child) {
					for i := 0; i < len(choices) && len(longer) <= most; i++ {
						longer = append(longer, append(slices.Clip(choices[i]), tuple))
					}
				}
				choices = longer
				few = few && len(longer) <= most
			}
			for i := 0; i < len(choices) && few; i++ {
				all = append(all, apply(r, choices[i]))
			}
		}
		known[head] = all
		return all
	}
	l := Weighed{}
	for _, tuple := range derive(g.Start()) {
		l[tuple.parts[0]] = append(l[tuple.parts[0]], tuple.weight)
	}
	return l, few && len(known[g.Start()]) <= most
}

func apply(r grammar.Rule, children []weighedTuple) weighedTuple {
	weight, _ := new(big.Rat).SetString(cmp.Or(string(r.Weight), "1"))
	result := weighedTuple{make([]oracle.Word, len(r.Components)), weight}
	for _, child := range children {
		weight.Mul(weight, child.weight)
	}
	for i, component := range r.Components {
		for _, s := range component {
			if s.Terminal != "" {
				result.parts[i] += oracle.NewWord(s.Terminal)
			} else {
				result.parts[i] += children[s.Child].parts[s.Component]
			}
		}
	}
	return result
}

// Finite makes weighted grammars that have some derivations, and at most so many. It unrolls
// the recursion of Weighted to a small depth.
func Finite(most int, weights ...string) *rapid.Generator[*grammar.Grammar] {
	return rapid.Custom(func(t *rapid.T) *grammar.Grammar {
		const deepest = 4
		source := Weighted(weights...).Draw(t, "grammar")
		var rules []grammar.Rule
		best := source
		for depth := range deepest {
			for _, r := range source.Rules() {
				r.Head += strconv.Itoa(depth)
				for i := range r.Body {
					r.Body[i] += strconv.Itoa(depth - 1)
				}
				if depth > 0 || len(r.Body) == 0 {
					rules = append(rules, r)
				}
			}
			g, err := grammar.New("S"+strconv.Itoa(depth), rules)
			NoError(t, err)
			if l, few := Derivations(g, most); few && len(l) > 0 {
				best = g
			}
		}
		if best == source {
			t.Skip("it has no derivation, or too many")
		}
		return best
	})
}
