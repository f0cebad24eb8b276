package product

import (
	"cmp"
	"slices"

	"mcfc/internal/construct/normal"
	"mcfc/internal/container/graph"
	"mcfc/internal/container/heap"
	"mcfc/internal/container/table"
	"mcfc/internal/derive/forest"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
)

// The guide is a context-free approximation, with a symbol for each component of each
// nonterminal. Each component of a rule is a rule of its own, with a share of the cost:
//
//	A("a" x, y z) <- A(x, y), B(z)   at cost 6      A.1 → "a" A.1   at cost 3
//	                                                A.2 → A.2 B.1   at cost 3
//
// Invariant: if A derives a tuple at some cost, each A.i derives its component, and
// their least costs add up to no more.
//
// A longer right side is a pair of its first symbol and the rest, and equal pairs are one
// symbol. So the guide has only pairs, which cost nothing, and unit rules.

// A symbol is nothing, a slot, a terminal or a pair, and is numbered in that order.
type symbol int32

// nothing derives the empty word.
const nothing symbol = 0

// A bound is a cost that has been rounded down to fewer bits.
type bound int32

const (
	boundShift       = 22      // a unit of a bound is 2^22 units of a cost
	maxBound   bound = 1 << 28 // greater ones are lowered to it, so sums do not overflow
	never      bound = 1 << 30
)

// A Grammar is prepared for products. It never changes.
type Grammar struct {
	*normal.Form
	sieve  *analyse.Sieve
	byHead mcfg.Index
	slots  mcfg.Slots

	isContextFree bool
}

// Prepare takes a non-erasing form, and its sieve.
func Prepare(form *normal.Form, sieve *analyse.Sieve) *Grammar {
	return &Grammar{form, sieve, form.ByHead(), form.Slots(), form.MaxFanOut() == 1}
}

// A liveRule is one that the automaton's terminals can make productive.
type liveRule struct {
	cost       int64
	id         mcfg.RuleID
	components int32 // where its symbols start in Guide.components
	places     int32 // and in Guide.suffixes
	children   int32 // where its children start in Guide.widest
}

// The live rules of one head. A lexical one has a lone terminal as its first component.
type liveRules struct {
	plain, lexical []liveRule
}

// A unit rule derives its head from one symbol.
type unit struct {
	head symbol
	cost bound
}

// A pairUse is a pair, as seen from its first symbol.
type pairUse struct {
	pair, rest symbol
}

// A Guide is that approximation, parsed. It knows which spans of one automaton each component can have. It never changes.
type Guide struct {
	*Grammar
	sorted
	finals []State

	rules      []liveRules // of each nonterminal
	components []symbol    // the symbol for each component of each live rule
	suffixes   []symbol    // for each place in its yield, that for the rest of the component
	widest     []int32     // the indexes of its children, by falling fan-out

	empty []bound // for each symbol, the bound on deriving the empty word
	rows  []rows  // for each state, the bounds on other words
}

// An approximation is the rules of the guide.
type approximation struct {
	firstPair symbol
	pairs     table.Flat[symbol, table.Pair[symbol, symbol]]
	unitList  []table.Keyed[symbol, unit]
	units     table.Groups[symbol, unit]    // those of unitList, by their right side
	uses      table.Groups[symbol, pairUse] // by their first symbol
}

func (s *approximation) addUnit(right symbol, u unit) {
	s.unitList = append(s.unitList, table.Keyed[symbol, unit]{Key: right, Value: u})
}

// groupUses groups the pairs by their first symbols, or by both their symbols.
func (s *approximation) groupUses(symbols int, byBoth bool) table.Groups[symbol, pairUse] {
	return table.Group(symbols, func(yield func(symbol, pairUse) bool) {
		for id := range symbol(s.pairs.Len()) {
			pair := s.pairs.Key(id)
			if !yield(pair.First, pairUse{s.firstPair + id, pair.Second}) {
				return
			}
			if byBoth && !yield(pair.Second, pairUse{s.firstPair + id, pair.First}) {
				return
			}
		}
	})
}

// cheapestUnits keeps the cheapest unit rule for each head.
func cheapestUnits(units []unit) []unit {
	slices.SortFunc(units, func(a, b unit) int {
		return cmp.Or(cmp.Compare(a.head, b.head), cmp.Compare(a.cost, b.cost))
	})
	return slices.CompactFunc(units, func(a, b unit) bool { return a.head == b.head })
}

// NewGuide fills the guide for an automaton. Costs are those of the source's rules, finite and
// not negative. Without costs all bounds are 0.
func (g *Grammar) NewGuide(m *work.Meter, a *Automaton, costs []forest.Cost) *Guide {
	guide := &Guide{Grammar: g, sorted: sortStates(a), finals: a.Finals, rules: make([]liveRules, len(g.Names))}
	m.Spend(charge.GuideArc*(a.States+len(a.Arcs)) + len(g.Rules))
	s := &approximation{firstPair: g.terminal(mcfg.Symbol(len(g.Terminals)))}
	guide.addRules(m, s, costs)
	guide.addEmptyWords(m, s)
	guide.fill(m, s)
	return guide
}

func (g *Grammar) slot(a mcfg.Nonterminal, component int) symbol {
	return 1 + symbol(g.slots.At(a, component))
}

func (g *Grammar) terminal(t mcfg.Symbol) symbol { return 1 + symbol(g.slots.Len()) + symbol(t) }

func (g *Grammar) symbolOf(r *mcfg.Rule, s mcfg.Symbol) symbol {
	if s.IsTerminal() {
		return g.terminal(s)
	}
	return g.slot(r.Body[s.Child()], s.Component())
}

// addRules adds the live rules that the start symbol leads to.
func (g *Guide) addRules(m *work.Meter, s *approximation, costs []forest.Cost) {
	terminals := make([]mcfg.Symbol, len(g.arcs))
	missing := make([]int32, len(g.Rules))
	for i, arc := range g.arcs {
		terminals[i] = arc.Terminal
	}
	g.sieve.Sift(missing, terminals)
	var (
		memory table.Arena[liveRule]
		own    liveRules
	)
	graph.Postorder(len(g.Names), []mcfg.Nonterminal{g.Start},
		func(children []mcfg.Nonterminal, head mcfg.Nonterminal) []mcfg.Nonterminal {
			own = liveRules{own.plain[:0], own.lexical[:0]}
			for _, id := range g.byHead.Of(head) {
				r, cost := &g.Rules[id], forest.Cost(0)
				if costs != nil {
					cost = costs[g.Origin[id]]
				}
				if missing[id] > 0 || !m.Spend(charge.GuideSymbol*(1+len(r.Yield))) {
					continue
				}
				children = append(children, r.Body...)
				live := g.addRule(s, id, int64(cost))
				if len(r.Yield) > 1 && r.Yield[0].IsTerminal() && r.Yield[1] == mcfg.End {
					own.lexical = append(own.lexical, live)
				} else {
					own.plain = append(own.plain, live)
				}
			}
			slices.SortStableFunc(own.lexical, func(x, y liveRule) int {
				return cmp.Compare(g.firstSymbol(x), g.firstSymbol(y))
			})
			g.rules[head] = liveRules{memory.Copy(own.plain), memory.Copy(own.lexical)}
			return children
		})
}

func (g *Guide) firstSymbol(r liveRule) symbol { return g.components[r.components] }

func (g *Guide) addRule(s *approximation, id mcfg.RuleID, cost int64) liveRule {
	r := &g.Rules[id]
	live := liveRule{cost, id, int32(len(g.components)), int32(len(g.suffixes)), int32(len(g.widest))}
	g.suffixes = append(g.suffixes, make([]symbol, len(r.Yield))...)
	suffixes := g.suffixes[live.places:]
	for at, x := range slices.Backward(r.Yield) {
		if x == mcfg.End {
			continue
		}
		suffixes[at] = g.symbolOf(r, x)
		if suffixes[at+1] != nothing {
			suffixes[at] = s.firstPair + s.pairs.ID(table.PairOf(suffixes[at], suffixes[at+1]))
		}
	}
	for i, component := range r.Components() {
		share := bound(min(cost/int64(g.FanOut[r.Head])>>boundShift, int64(maxBound)))
		s.addUnit(suffixes[0], unit{g.slot(r.Head, i), share})
		g.components = append(g.components, suffixes[0])
		suffixes = suffixes[len(component)+1:]
	}
	for child := range r.Body {
		g.widest = append(g.widest, int32(child))
	}
	slices.SortStableFunc(g.widest[live.children:], func(x, y int32) int {
		return cmp.Compare(g.FanOut[r.Body[y]], g.FanOut[r.Body[x]])
	})
	return live
}

// addEmptyWords finds the bounds on the empty word, least first. A pair with one side
// that can be empty then gets a unit rule for the other, so that the rest of the work
// sees no empty word.
func (g *Guide) addEmptyWords(m *work.Meter, s *approximation) {
	symbols := int(s.firstPair) + s.pairs.Len()
	s.uses = s.groupUses(symbols, false)
	s.units = table.GroupPairs(symbols, s.unitList)
	sides := s.groupUses(symbols, true)
	g.empty = slices.Repeat([]bound{never}, symbols)
	offers := heap.New(func(a, b unit) bool { return a.cost < b.cost })
	offer := func(x symbol, cost bound) {
		if cost < g.empty[x] {
			g.empty[x] = min(cost, maxBound)
			offers.Push(unit{x, g.empty[x]})
		}
	}
	offer(nothing, 0)
	for offers.Len() > 0 && m.Spend(1) {
		found := offers.Pop()
		if found.cost > g.empty[found.head] {
			continue
		}
		for _, u := range s.units.Of(found.head) {
			offer(u.head, found.cost+u.cost)
		}
		for _, side := range sides.Of(found.head) {
			offer(side.pair, found.cost+g.empty[side.rest])
			s.addUnit(side.rest, unit{side.pair, found.cost})
		}
	}
	s.units = table.GroupPairs(symbols, s.unitList)
	s.units.Shorten(cheapestUnits)
}
