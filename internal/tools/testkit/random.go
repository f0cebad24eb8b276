package testkit

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"mcfc/automaton"
	"mcfc/grammar"
)

// Alphabet has the terminals of random grammars and automata.
func Alphabet() []string { return []string{"a", "b", "c"} }

// seeded returns a generator that draws evenly. The draws of rapid itself favour
// small numbers, which gives mostly trivial languages.
func seeded[V any](draw func(*rand.Rand) V) *rapid.Generator[V] {
	return rapid.Custom(func(t *rapid.T) V {
		seed := rapid.SliceOfN(rapid.Uint64(), 4, 4).Draw(t, "seed")
		return draw(rand.New(rand.NewPCG(seed[0]+seed[1]<<20, seed[2]+seed[3]<<20)))
	})
}

func pick[V any](r *rand.Rand, from ...V) V { return from[r.IntN(len(from))] }

// Grammars makes grammars of fan-out 1 to 3, with empty, erasing, swapping and
// cyclic rules. Most have several short words.
func Grammars() *rapid.Generator[*grammar.Grammar] {
	return seeded(func(r *rand.Rand) *grammar.Grammar {
		for {
			g, err := grammar.New("S", randomRules(r))
			if err != nil {
				panic(err)
			}
			if len(Oracle().Words(g, 5)) > 2 || r.IntN(20) == 0 {
				return g
			}
		}
	})
}

// Weighted is Grammars with one of some weights on each rule.
func Weighted(weights ...string) *rapid.Generator[*grammar.Grammar] {
	return rapid.Custom(func(t *rapid.T) *grammar.Grammar {
		rules := Grammars().Draw(t, "grammar").Rules()
		return seeded(func(r *rand.Rand) *grammar.Grammar {
			for i := range rules {
				rules[i].Weight = grammar.Weight(pick(r, weights...))
			}
			g, err := grammar.New("S", rules)
			NoError(t, err)
			return g
		}).Draw(t, "weights")
	})
}

func randomRules(r *rand.Rand) (rules []grammar.Rule) {
	names := []string{"S", "A", "B"}[:2+r.IntN(2)]
	fanOut := map[string]int{"S": 1, "A": 1 + r.IntN(3), "B": 1 + r.IntN(2)}
	for _, head := range names {
		for i := range 1 + r.IntN(3) {
			rule := grammar.Rule{Head: head, Components: make([][]grammar.Symbol, fanOut[head])}
			var symbols []grammar.Symbol
			for child := range pick(r, 0, 1, 1, 1, 2) {
				if i == 0 && head != "S" {
					break
				}
				rule.Body = append(rule.Body, pick(r, append(names[1:], names...)...))
				for component := range fanOut[rule.Body[child]] {
					if r.IntN(8) > 0 {
						symbols = append(symbols, grammar.Variable(child, component))
					}
				}
			}
			for range pick(r, 0, 1, 1, 2) {
				symbols = append(symbols, grammar.Terminal(pick(r, Alphabet()...)))
			}
			for _, at := range r.Perm(len(symbols)) {
				component := &rule.Components[r.IntN(fanOut[head])]
				*component = append(*component, symbols[at])
			}
			rules = append(rules, rule)
		}
	}
	return rules
}

// WideGrammars makes grammars with hundreds of terminals, in many parts of speech. It
// puts a nonterminal with a lexicon of its own in place of each terminal of Grammars.
func WideGrammars() *rapid.Generator[*grammar.Grammar] {
	return seeded(func(r *rand.Rand) *grammar.Grammar {
		rules := randomRules(r)
		for i := range rules {
			rule := &rules[i]
			for _, component := range rule.Components {
				for at, s := range component {
					if s.Terminal != "" {
						component[at] = grammar.Variable(len(rule.Body), 0)
						rule.Body = append(rule.Body, "Any"+s.Terminal)
					}
				}
			}
		}
		for i := range 100 + r.IntN(200) {
			tag := fmt.Sprint("Tag", i)
			word := grammar.Terminal(fmt.Sprint("w", i))
			rules = append(rules, grammar.Rule{Head: tag, Components: [][]grammar.Symbol{{word}}},
				grammar.Rule{
					Head:       "Any" + pick(r, Alphabet()...),
					Components: [][]grammar.Symbol{{grammar.Variable(0, 0)}},
					Body:       []string{tag},
				})
		}
		g, err := grammar.New("S", rules)
		if err != nil {
			panic(err)
		}
		return g
	})
}

// Automata makes automata that may accept away from the root, skip child numbers,
// loop without moving, read on any move, and be held back by their restriction.
func Automata() *rapid.Generator[*automaton.Table] {
	return seeded(func(r *rand.Rand) *automaton.Table {
		for {
			states := []string{"p", "q", "r", "s"}[:2+r.IntN(3)]
			transitions := make([]automaton.Transition, 4+r.IntN(5))
			for i := range transitions {
				transitions[i] = randomTransition(r, states)
			}
			m, err := automaton.NewTable(1+r.IntN(4), "p", []string{pick(r, states...)}, transitions)
			if err != nil {
				panic(err)
			}
			climbs := slices.ContainsFunc(transitions, func(t automaton.Transition) bool {
				return t.Op == automaton.Up
			})
			if climbs && len(SearchRuns(m, 3)) > 2 || r.IntN(100) == 0 {
				return m
			}
		}
	})
}

func randomTransition(r *rand.Rand, states []string) automaton.Transition {
	t := automaton.Transition{
		From:  pick(r, states...),
		To:    pick(r, states...),
		Input: pick(r, "", "a", "b", "c"),
		Op: pick(r, automaton.ID, automaton.Set, automaton.Push, automaton.Push, automaton.Up,
			automaton.Down, automaton.Down),
		Test: pick(r, automaton.Test{}, automaton.Test{}, automaton.Test{Root: true},
			automaton.Test{Label: "x"}, automaton.Test{Label: "y"}),
	}
	if t.Op == automaton.Set || t.Op == automaton.Down {
		t.Test.Root = false
	}
	if t.Op == automaton.Set || t.Op == automaton.Push {
		t.Label = pick(r, "x", "y")
	}
	if t.Op == automaton.Push || t.Op == automaton.Up {
		t.Child = pick(r, 1, 1, 3)
	}
	return t
}

// Expressions makes the arguments of -intersect.
func Expressions() *rapid.Generator[string] {
	return seeded(func(r *rand.Rand) string { return randomExpression(r, 3) })
}

func randomExpression(r *rand.Rand, depth int) string {
	if depth == 0 {
		return pick(r, "a", "b", "c", ".", ".", ".*", "[a b]", "[^a]", `""`)
	}
	x := randomExpression(r, depth-1)
	y := randomExpression(r, r.IntN(depth))
	return pick(r, x+" "+y, x+" "+y, "("+x+" | "+y+")",
		"("+x+")"+pick(r, "*", "*", "+", "?", "{2}", "{0,2}", "{1,}", "{0}"))
}

// Maps makes the arguments of -hom and -invhom.
func Maps(erasing bool) *rapid.Generator[string] {
	return seeded(func(r *rand.Rand) string {
		var entries []string
		for _, terminal := range Alphabet()[:1+r.IntN(3)] {
			images := []string{"a", "b", "c", "a b", "c c", "b a", `""`}
			if !erasing {
				images = images[:len(images)-1]
			}
			entries = append(entries, terminal+" -> "+pick(r, images...))
		}
		return strings.Join(entries, ", ") + pick(r, "", ", *")
	})
}
