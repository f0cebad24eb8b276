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

// What the chart charges, in steps, for each thing that it keeps.
const entryCost = 8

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
	c.meter.Spend((to - from) / 4)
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

func (c *Chart) argsOf(it item) []Category {
	return c.args[it.args:][:len(c.Rules[c.places[it.dot].rule].Body)]
}

func (c *Chart) fits(dot int32) bool { return c.places[dot].expect&c.nextSet != 0 }

func (c *Chart) push(it item) {
	if c.fits(it.dot) {
		c.agenda = append(c.agenda, it)
	}
}

func (c *Chart) fill() {
	for len(c.agenda) > 0 && c.meter.Spend(entryCost) {
		it := c.agenda[len(c.agenda)-1]
		c.agenda = c.agenda[:len(c.agenda)-1]
		switch s := c.places[it.dot].symbol; {
		case s == mcfg.End:
			c.complete(it)
		case s.IsVariable():
			c.wait(it, c.callOn(c.args[int(it.args)+s.Child()], int32(s.Component())))
		case s == c.next || c.next == Anything:
			c.scans.Add(it)
		}
	}
}

// callOn returns the call for a component here, and predicts its items if it is new.
func (c *Chart) callOn(of Category, component int32) int32 {
	cat := c.categories.At(int32(of))
	if cat.calledIn != c.serial {
		cat.calledIn, cat.lastCall = c.serial, none
	}
	for id := cat.lastCall; id != none; id = c.calls.At(id).sibling {
		if c.calls.At(id).component == component {
			return id
		}
	}
	id := c.calls.Add(call{of: of, component: component, position: c.position(), lastWaiter: none, sibling: cat.lastCall})
	cat.lastCall = id
	cost := entryCost
	for p := cat.lastProduction; p != none; p = c.productions.At(p).next {
		c.resume(c.productions.At(p).item, id)
		cost++
	}
	if cat.madeBy == none {
		rules := c.byHead.Of(mcfg.Nonterminal(of))
		for _, rule := range slices.Backward(rules) {
			if c.missing[rule] == 0 {
				c.predict(rule, component, id)
			}
		}
		cost += len(rules) / 4
	}
	c.meter.Spend(cost)
	return id
}

func (c *Chart) predict(rule mcfg.RuleID, component, on int32) {
	dot := c.starts[c.firstStart[rule]+component]
	if !c.fits(dot) {
		return
	}
	c.agenda = append(c.agenda, item{dot: dot, args: int32(len(c.args)), call: on, left: c.terminals[rule]})
	for _, child := range c.Rules[rule].Body {
		c.args = append(c.args, Category(child))
	}
	c.meter.Spend(len(c.Rules[rule].Body))
}

// resume goes on with a production in the component that a call asks for.
func (c *Chart) resume(production item, on int32) {
	production.dot = c.starts[c.firstStart[c.places[production.dot].rule]+c.calls.At(on).component]
	production.call = on
	c.push(production)
}

func (c *Chart) wait(it item, on int32) {
	made := c.calls.At(on)
	made.lastWaiter = c.waiters.Add(linked{it, on, made.lastWaiter})
	if made.foundIn == c.serial {
		c.pass(it, made.found)
	}
}

// pass moves a waiter's dot over its variable.
func (c *Chart) pass(it item, found Category) {
	if !c.meter.Spend(1) || !c.fits(it.dot+1) {
		return
	}
	args, start := c.argsOf(it), len(c.args)
	c.args = append(c.args, args...)
	c.args[start+c.places[it.dot].symbol.Child()] = found
	it.dot, it.args = it.dot+1, int32(start)
	c.agenda = append(c.agenda, it)
	c.meter.Spend(2 * len(args))
}

func (c *Chart) complete(it item) {
	made := c.calls.At(it.call)
	if made.foundIn != c.serial {
		made.foundIn = c.serial
		made.found = Category(c.categories.Add(category{madeBy: it.call, end: c.position(), lastProduction: none}))
		for w := made.lastWaiter; w != none; w = c.waiters.At(w).next {
			c.pass(c.waiters.At(w).item, made.found)
		}
		if it.call == 0 {
			c.last().goal = made.found
		}
		c.meter.Spend(entryCost)
	}
	cat := c.categories.At(int32(made.found))
	cat.lastProduction = c.productions.Add(linked{it, int32(made.found), cat.lastProduction})
	if cat.calledIn == c.serial {
		for id := cat.lastCall; id != none; id = c.calls.At(id).sibling {
			c.resume(it, id)
		}
	}
}
