package angelov

import (
	"cmp"
	"slices"

	"mcfc/internal/container/table"
	"mcfc/internal/mcfg"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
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

// An item is a rule with a dot in one of its components.
type item struct {
	dot  int32 // an index in places
	args int32 // its last argument, or none
	call int32
	left int32 // the rule's terminals that are yet to be read, in any component
}

// An argument gives a child of an item a category. It hides the earlier arguments for
// that child, and a child that has none is its nonterminal.
type argument struct {
	child    int32
	category Category
	earlier  int32
}

// A lexicalCall stands for the items of a call that start with a terminal. They are made
// only when that terminal is read.
type lexicalCall struct {
	call int32
	slot mcfg.Slot
}

// A waiter is an item that waits on a call.
type waiter struct {
	item
	owner int32     // that call
	next  int32     // its previous waiter
	after letterSet // what the input can have after the item's variable
}

// A production is one way in which a category was found.
type production struct {
	item
	owner      int32 // that category
	next       int32 // its previous production
	firstStart int32 // of its rule
}

// A call asks for a component of a category from a position on.
type call struct {
	of         Category
	component  int32
	position   int32
	lastWaiter int32
	unfound    int32    // the components that are left once it is answered
	link                // if it is a tail
	sibling    int32    // the previous call on the category, in the same column
	foundIn    int64    // the serial of the last column in which it ended
	found      Category // what it made there
}

type category struct {
	madeBy         int32 // a call, or none
	end            int32
	unfound        int32    // its components that are still to be found
	base           Category // if it is deferred, the one that it stems from; else 0
	lastProduction int32
	lastCall       int32
	calledIn       int64 // the serial of the column of lastCall
}

// A column records where each list stood before a position was filled.
type column struct {
	categories   int
	calls        int
	waiters      int
	productions  int
	scans        int
	lexicalCalls int
	args         int

	goal Category // the start symbol, found up to here; or none
}

// A Chart reads a word a terminal at a time, and can take terminals back. No item
// can be made twice, so the chart is plain lists, with no hashing.
type Chart struct {
	*Tables
	meter      *work.Meter
	perColumn  int64 // the head start that each column earns
	skipsTails bool
	// A chart that forgets has dropped so many columns, and collects again at so many calls.
	forgets   bool
	dropped   int32
	collectAt int
	missing   []int32 // for each rule; it is of use if this is 0

	categories   table.List[category]
	calls        table.List[call]
	waiters      table.List[waiter]
	productions  table.List[production]
	scans        table.List[item]
	lexicalCalls table.List[lexicalCall]
	args         table.List[argument]
	columns      table.List[column]
	agenda       []item

	serial  int64 // numbers the columns, and never repeats
	next    mcfg.Symbol
	nextSet letterSet

	// Scratch space.
	children   []Category
	unlinked   []int32
	expected   []mcfg.Symbol
	isExpected []bool
}

// NewChart returns a chart, which Reset must ready.
func (t *Tables) NewChart() *Chart {
	c := &Chart{Tables: t, missing: make([]int32, len(t.Rules)), isExpected: make([]bool, len(t.Terminals))}
	for _, fanOut := range t.FanOut {
		c.categories.Add(category{madeBy: none, lastProduction: none, unfound: int32(fanOut)})
	}
	return c
}

// Reset empties the chart.
func (c *Chart) Reset(m *work.Meter) {
	c.truncate(column{categories: len(c.Names)})
	c.columns.Truncate(0)
	c.forgets = false
	c.dropped = 0
	c.perColumn = 0
	c.SetMeter(m)
	clear(c.missing)
}

// SetMeter changes the meter that the chart charges.
func (c *Chart) SetMeter(m *work.Meter) {
	c.meter = m
	c.agenda = c.agenda[:0]
}

// Only rules out, until the next Reset, each rule that needs a terminal which
// word lacks.
func (c *Chart) Only(word []mcfg.Symbol) { c.Sieve.Sift(c.missing, word) }

// EarnPerColumn makes each column, until the next Reset, earn the chart a head start in its race.
func (c *Chart) EarnPerColumn(steps int64) { c.perColumn = steps }

// Begin fills the first column.
func (c *Chart) Begin(next mcfg.Symbol) {
	c.open(next)
	c.callOn(Category(c.Start), 0)
	c.fill()
}

// Advance reads a terminal, which the last column must have been told to expect
// unless it was told Anything.
func (c *Chart) Advance(terminal, next mcfg.Symbol) {
	if c.forgets && c.calls.Len() >= c.collectAt && c.columns.Len() >= leastColumns {
		c.collect()
	}
	from := c.last().scans
	to := c.scans.Len()
	firstLexical := c.last().lexicalCalls
	c.open(next)
	for i := firstLexical; i < c.last().lexicalCalls; i++ {
		lexical := c.lexicalCalls.At(int32(i))
		for _, dot := range c.startingWith(lexical.slot, terminal) {
			it := c.predicted(dot, lexical.call)
			it.dot++
			it.left--
			c.push(it)
		}
	}
	for i := from; i < to; i++ {
		if it := *c.scans.At(int32(i)); c.places[it.dot].symbol == terminal {
			it.dot++
			it.left--
			c.push(it)
		}
	}
	c.meter.Spend((to - from) / charge.ChartChecksPerStep)
	c.fill()
}

// Read feeds an empty chart as much of word as it can take, and returns how much that is.
// If it is the whole word, the last column is told to expect after.
func (c *Chart) Read(word []mcfg.Symbol, after mcfg.Symbol) (taken int) {
	for ; ; taken++ {
		next := after
		if taken < len(word) {
			next = word[taken]
		}
		c.Extend(word[:taken], next)
		if taken == len(word) || !c.CanRead() || c.meter.Err() != nil {
			return taken
		}
	}
}

// Extend adds the column for the end of prefix.
func (c *Chart) Extend(prefix []mcfg.Symbol, next mcfg.Symbol) {
	if len(prefix) == 0 {
		c.Begin(next)
	} else {
		c.Advance(prefix[len(prefix)-1], next)
	}
}

// Retreat takes back the last column.
func (c *Chart) Retreat() {
	c.truncate(*c.last())
	c.columns.Truncate(c.columns.Len() - 1)
}

func (c *Chart) truncate(last column) {
	c.categories.Truncate(last.categories)
	c.calls.Truncate(last.calls)
	c.waiters.Truncate(last.waiters)
	c.productions.Truncate(last.productions)
	c.scans.Truncate(last.scans)
	c.lexicalCalls.Truncate(last.lexicalCalls)
	c.args.Truncate(last.args)
}

// CanRead reports whether a terminal that the last column expects can come next.
func (c *Chart) CanRead() bool {
	return c.scans.Len() > c.last().scans || c.lexicalCalls.Len() > c.last().lexicalCalls
}

// Accepts reports whether what has been read is a word, if the input may end here.
func (c *Chart) Accepts() bool { return c.last().goal != none }

// Expected returns the terminals that can come next, in dictionary order. They are good
// until its next call.
func (c *Chart) Expected() []mcfg.Symbol {
	const sortingCost = 16 // for each terminal, against that of passing over one
	c.expected = c.expected[:0]
	expect := func(dot int32) {
		if s := c.places[dot].symbol; !c.isExpected[s] {
			c.isExpected[s] = true
			c.expected = append(c.expected, s)
		}
	}
	for i := c.last().scans; i < c.scans.Len(); i++ {
		expect(c.scans.At(int32(i)).dot)
	}
	for i := c.last().lexicalCalls; i < c.lexicalCalls.Len(); i++ {
		for _, dot := range c.lexical.Of(c.lexicalCalls.At(int32(i)).slot) {
			expect(dot)
		}
	}
	if sortingCost*len(c.expected) < len(c.sorted) {
		slices.SortFunc(c.expected, func(a, b mcfg.Symbol) int { return cmp.Compare(c.ranks[a], c.ranks[b]) })
	} else {
		c.expected = c.expected[:0]
		for _, s := range c.sorted {
			if c.isExpected[s] {
				c.expected = append(c.expected, s)
			}
		}
	}
	for _, s := range c.expected {
		c.isExpected[s] = false
	}
	return c.expected
}

func (c *Chart) last() *column   { return c.columns.At(int32(c.columns.Len() - 1)) }
func (c *Chart) position() int32 { return c.dropped + int32(c.columns.Len()-1) }

func (c *Chart) open(next mcfg.Symbol) {
	c.meter.Earn(c.perColumn)
	c.serial++
	c.next = next
	c.nextSet = c.setOf(next)
	c.columns.Add(column{
		categories:   c.categories.Len(),
		calls:        c.calls.Len(),
		waiters:      c.waiters.Len(),
		productions:  c.productions.Len(),
		scans:        c.scans.Len(),
		lexicalCalls: c.lexicalCalls.Len(),
		args:         c.args.Len(),
		goal:         none,
	})
}
