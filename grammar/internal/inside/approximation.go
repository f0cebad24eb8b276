package inside

import (
	"mcfc/internal/container/graph"
	"mcfc/internal/container/table"
)

// These are the rules of the guide. A binary rule needs no pair, as it is a join of its own.

// A unit derives a symbol from one other.
type unit struct {
	from, to symbol
}

// A join derives a symbol from two others in a row.
type join struct {
	first, rest, to symbol
}

func (g *Grammar) prepareGuide() {
	var (
		units []unit
		joins []join
	)
	hasJoin := make([]bool, g.pairs.Len())
	for id, r := range g.rules {
		head := g.Rules[id].Head
		if r.isBinary {
			joins = append(joins, join{r.steps[0].first, r.steps[1].first, g.slot(head, 0)})
			continue
		}
		for component, x := range r.components {
			units = append(units, unit{x, g.slot(head, component)})
			for x >= g.firstPair && !hasJoin[x-g.firstPair] {
				hasJoin[x-g.firstPair] = true
				pair := g.pairs.Key(x - g.firstPair)
				joins = append(joins, join{pair.First, pair.Second, x})
				x = pair.Second
			}
		}
	}
	g.byRest = groupBy(g.symbols(), joins, func(j join) (symbol, join) { return j.rest, j })
	g.findNullable(units, joins)

	var openOnly []unit // the rest of the join is in the future
	for _, j := range joins {
		if g.nullable[j.first] {
			units = append(units, unit{j.rest, j.to})
		}
		if g.nullable[j.rest] {
			units = append(units, unit{j.first, j.to})
		} else {
			openOnly = append(openOnly, unit{j.first, j.to})
		}
	}
	g.closedUnits = g.indexUnits(units)
	g.openUnits = g.indexUnits(append(openOnly, units...))
}

func groupBy[T, V any](symbols int, items []T, split func(T) (symbol, V)) table.Groups[symbol, V] {
	return table.Group(symbols, func(yield func(symbol, V) bool) {
		for _, item := range items {
			if !yield(split(item)) {
				return
			}
		}
	})
}

// indexUnits leaves out repeats.
func (g *Grammar) indexUnits(units []unit) table.Groups[symbol, symbol] {
	var distinct table.Interner[int32, unit]
	for _, u := range units {
		distinct.ID(u)
	}
	return groupBy(g.symbols(), distinct.Keys(), func(u unit) (symbol, symbol) { return u.from, u.to })
}

func (g *Grammar) findNullable(units []unit, joins []join) {
	heads := []symbol{nothing}
	missing := []int32{0}
	var uses []table.Keyed[symbol, int32]
	add := func(head symbol, children ...symbol) {
		for _, child := range children {
			uses = append(uses, table.Keyed[symbol, int32]{Key: child, Value: int32(len(heads))})
		}
		heads = append(heads, head)
		missing = append(missing, int32(len(children)))
	}
	for _, u := range units {
		add(u.to, u.from)
	}
	for _, j := range joins {
		add(j.to, j.first, j.rest)
	}
	g.nullable = make([]bool, g.symbols())
	users := table.GroupPairs(g.symbols(), uses)
	for _, e := range graph.Derivable(g.symbols(), missing, func(e int32) symbol { return heads[e] }, users.Of) {
		g.nullable[heads[e]] = true
	}
}
