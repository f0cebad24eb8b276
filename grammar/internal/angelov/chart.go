package angelov

import (
	"slices"

	"mcfc/internal/mcfg"
	"mcfc/internal/table"
	"mcfc/internal/work"
)

// What a chart can be told of the next terminal, besides the terminal itself.
const (
	End      mcfg.Symbol = -1 // the input ends
	Anything mcfg.Symbol = -2 // it is not known
)

// A Category is a nonterminal with some components found. The first categories
// are the nonterminals themselves, with none found.
type Category int32

const none = -1

// startCall is the first call: for the start symbol, at the start of the word.
const startCall = 0

// What the chart charges, in steps.
const (
	entryCost     = 8 // for each thing that it keeps
	argumentCost  = 2 // for each child of an item
	checksPerStep = 4 // of things that it looks at and passes over
)

// An item is a rule with a dot in one of its components.
type item struct {
	dot  int32 // an index in places
	args int32 // where the categories of its children start in Chart.args
	call int32
	left int32 // the rule's terminals that are yet to be read, in any component
}

// A linked item waits on a call, or is a production of a category.
type linked struct {
	item
	owner int32 // that call or category
	next  int32 // its previous one
}

// A call asks for a component of a category from a position on.
type call struct {
	of         Category
	component  int32
	position   int32
	lastWaiter int32
	sibling    int32    // the previous call on the category, in the same column
	foundIn    int64    // the serial of the last column in which it ended
	found      Category // what it made there
}

type category struct {
	madeBy         int32 // a call, or none
	end            int32
	lastProduction int32
	lastCall       int32
	calledIn       int64 // the serial of the column of lastCall
}

// A column records where each list stood before a position was filled.
type column struct {
	categories, calls, waiters, productions, scans, args int
	goal                                                 Category // the start symbol, found up to here; or none
}

// A Chart reads a word a terminal at a time, and can take terminals back. No item
// can be made twice, so the chart is plain lists, with no hashing.
type Chart struct {
	*Tables
	meter   *work.Meter
	missing []int32 // for each rule; it is of use if this is 0

	categories           table.List[category]
	calls                table.List[call]
	waiters, productions table.List[linked]
	scans                table.List[item]
	args                 []Category
	columns              []column
	agenda               []item

	serial  int64 // numbers the columns, and never repeats
	next    mcfg.Symbol
	nextSet letterSet
}

// NewChart returns a chart, which Reset must ready.
func (t *Tables) NewChart() *Chart {
	c := &Chart{Tables: t, missing: make([]int32, len(t.Rules))}
	for range t.Names {
		c.categories.Add(category{madeBy: none, lastProduction: none})
	}
	return c
}

// Reset empties the chart.
func (c *Chart) Reset(m *work.Meter) {
	for len(c.columns) > 0 {
		c.Retreat()
	}
	c.meter, c.agenda = m, c.agenda[:0]
	clear(c.missing)
}

// Only rules out, until the next Reset, each rule that needs a terminal which
// word lacks.
func (c *Chart) Only(word []mcfg.Symbol) {
	var found []mcfg.Nonterminal
	seen := make([]bool, len(c.Names))
	supply := func(id mcfg.RuleID, n int32) {
		if c.missing[id] += n; c.missing[id] == 0 && !seen[c.Rules[id].Head] {
			seen[c.Rules[id].Head], found = true, append(found, c.Rules[id].Head)
		}
	}
	for id := range c.Rules {
		supply(mcfg.RuleID(id), c.terminals[id]+int32(len(c.Rules[id].Body)))
	}
	for _, terminal := range slices.Compact(slices.Sorted(slices.Values(word))) {
		for _, id := range c.byTerminal.Of(terminal) {
			supply(id, -1)
		}
	}
	for i := 0; i < len(found); i++ {
		for _, id := range c.byChild.Of(found[i]) {
			supply(id, -1)
		}
	}
}

// Begin fills the first column.
func (c *Chart) Begin(next mcfg.Symbol) {
	c.open(next)
	c.callOn(Category(c.Start), 0)
	c.fill()
}

// Advance reads a terminal, which the last column must have been told to expect
// unless it was told Anything.
func (c *Chart) Advance(terminal, next mcfg.Symbol) {
	from, to := c.last().scans, c.scans.Len()
	c.open(next)
	for i := from; i < to; i++ {
		if it := *c.scans.At(int32(i)); c.places[it.dot].symbol == terminal {
			it.dot, it.left = it.dot+1, it.left-1
			c.push(it)
		}
	}
	c.meter.Spend((to - from) / checksPerStep)
	c.fill()
}

// Retreat takes back the last column.
func (c *Chart) Retreat() {
	last := c.last()
	c.categories.Truncate(last.categories)
	c.calls.Truncate(last.calls)
	c.waiters.Truncate(last.waiters)
	c.productions.Truncate(last.productions)
	c.scans.Truncate(last.scans)
	c.args, c.columns = c.args[:last.args], c.columns[:len(c.columns)-1]
}

// CanRead reports whether a terminal that the last column expects can come next.
func (c *Chart) CanRead() bool { return c.scans.Len() > c.last().scans }

// Accepts reports whether what has been read is a word, if the input may end here.
func (c *Chart) Accepts() bool { return c.last().goal != none }

// Expected returns the terminals that can come next.
func (c *Chart) Expected() []mcfg.Symbol {
	var next []mcfg.Symbol
	for i := c.last().scans; i < c.scans.Len(); i++ {
		next = append(next, c.places[c.scans.At(int32(i)).dot].symbol)
	}
	slices.Sort(next)
	return slices.Compact(next)
}

func (c *Chart) last() *column   { return &c.columns[len(c.columns)-1] }
func (c *Chart) position() int32 { return int32(len(c.columns) - 1) }

func (c *Chart) open(next mcfg.Symbol) {
	c.serial, c.next, c.nextSet = c.serial+1, next, c.setOf(next)
	c.columns = append(c.columns, column{
		c.categories.Len(), c.calls.Len(), c.waiters.Len(), c.productions.Len(), c.scans.Len(), len(c.args), none,
	})
}
