package inside

import (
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
	var (
		seen     table.Pairs[int32, symbol, symbol]
		distinct []unit
	)
	for _, u := range units {
		if int(seen.ID(u.from, u.to)) == len(distinct) {
			distinct = append(distinct, u)
		}
	}
	return groupBy(g.symbols(), distinct, func(u unit) (symbol, symbol) { return u.from, u.to })
}

func (g *Grammar) findNullable(units []unit, joins []join) {
	heads := groupBy(g.symbols(), units, func(u unit) (symbol, symbol) { return u.from, u.to })
	byFirst := groupBy(g.symbols(), joins, func(j join) (symbol, join) { return j.first, j })
	g.nullable = make([]bool, g.symbols())
	var found []symbol
	add := func(x symbol) {
		if !g.nullable[x] {
			g.nullable[x] = true
			found = append(found, x)
		}
	}
	addJoins := func(joins []join) {
		for _, j := range joins {
			if g.nullable[j.first] && g.nullable[j.rest] {
				add(j.to)
			}
		}
	}
	add(nothing)
	for i := 0; i < len(found); i++ {
		for _, head := range heads.Of(found[i]) {
			add(head)
		}
		addJoins(byFirst.Of(found[i]))
		addJoins(g.byRest.Of(found[i]))
	}
}
