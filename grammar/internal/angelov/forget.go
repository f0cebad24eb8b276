package angelov

import "mcfc/internal/container/table"

// A verdict needs only what the items of the last column can still reach: their calls, the waiters
// of those calls, and the productions of categories that have components left. So a chart that
// needs no forest copies that now and then, and drops the rest. That costs constant time for
// each call, because it waits until the calls have doubled.
//
// Invariant: an entry's new number is recorded before the entries that it points to are copied.
//
// After "( ) ( ) (" of a grammar of brackets, only the calls for the last bracket and for the
// whole word are left.

// A chart with fewer calls or columns than these is not worth collecting.
const (
	leastCollected = 1 << 15
	leastColumns   = 256
)

// Forget makes the chart drop what it no longer needs, until the next Reset. It can then give no
// forest, and can take back only its last column. On a long SQL file, this saves half of the
// time and most of the memory.
func (c *Chart) Forget() {
	c.forgets = true
	c.collectAt = leastCollected
}

// A collector copies the live part of a chart.
type collector struct {
	old *Chart

	categories  table.List[category]
	calls       table.List[call]
	waiters     table.List[waiter]
	productions table.List[production]
	args        table.List[argument]
	// For each old entry, its new number plus one.
	newCategory, newCall, newArg []int32
}

func (c *Chart) collect() {
	k := collector{
		old:         c,
		newCategory: make([]int32, c.categories.Len()),
		newCall:     make([]int32, c.calls.Len()),
		newArg:      make([]int32, c.args.Len()),
	}
	for a := range c.Names {
		k.newCategory[a] = k.categories.Add(*c.categories.At(int32(a))) + 1
	}
	k.call(startCall)
	last := c.last()
	scans := 0
	lexicalCalls := 0
	for i := last.scans; i < c.scans.Len(); i++ {
		it := *c.scans.At(int32(i))
		it.args = k.arg(it.args)
		it.call = k.call(it.call)
		*c.scans.At(int32(scans)) = it
		scans++
	}
	for i := last.lexicalCalls; i < c.lexicalCalls.Len(); i++ {
		lexical := *c.lexicalCalls.At(int32(i))
		*c.lexicalCalls.At(int32(lexicalCalls)) = lexicalCall{k.call(lexical.call), lexical.slot}
		lexicalCalls++
	}
	k.follow()
	c.scans.Truncate(scans)
	c.lexicalCalls.Truncate(lexicalCalls)
	c.categories = k.categories
	c.calls = k.calls
	c.waiters = k.waiters
	c.productions = k.productions
	c.args = k.args

	goal := last.goal // only whether there is one matters
	c.dropped = c.position()
	c.columns.Truncate(0)
	c.columns.Add(column{categories: len(c.Names), goal: goal})
	c.collectAt = leastCollected + 2*(c.calls.Len()+c.waiters.Len()+c.productions.Len()+c.args.Len()+len(c.Names))
}

// The next three copy one entry, whose own numbers are old ones until follow reaches it.

func (k *collector) call(id int32) int32 {
	if k.newCall[id] == 0 {
		k.newCall[id] = k.calls.Add(*k.old.calls.At(id)) + 1
	}
	return k.newCall[id] - 1
}

func (k *collector) category(id Category) Category {
	if k.newCategory[id] == 0 {
		k.newCategory[id] = k.categories.Add(*k.old.categories.At(int32(id))) + 1
	}
	return Category(k.newCategory[id] - 1)
}

func (k *collector) arg(id int32) int32 {
	if id == none {
		return none
	}
	if k.newArg[id] == 0 {
		k.newArg[id] = k.args.Add(*k.old.args.At(id)) + 1
	}
	return k.newArg[id] - 1
}

// follow copies all that the copied entries point to.
func (k *collector) follow() {
	calls := 0
	categories := len(k.old.Names)
	args := 0 // so many are done
	for {
		switch {
		case calls < k.calls.Len():
			made := k.calls.At(int32(calls))
			made.lastWaiter = k.copyWaiters(made.lastWaiter)
			calls++
		case categories < k.categories.Len():
			cat := k.categories.At(int32(categories))
			cat.lastProduction = k.copyProductions(cat.lastProduction)
			categories++
		case args < k.args.Len():
			arg := k.args.At(int32(args))
			arg.category = k.category(arg.category)
			arg.earlier = k.arg(arg.earlier)
			args++
		default:
			return
		}
	}
}

// copyWaiters copies a linked list of waiters, in reverse.
func (k *collector) copyWaiters(id int32) (last int32) {
	last = none
	for id != none {
		w := *k.old.waiters.At(id)
		id = w.next
		w.args = k.arg(w.args)
		w.call = k.call(w.call)
		w.next = last
		last = k.waiters.Add(w)
	}
	return last
}

// copyProductions does the same for productions. It leaves their calls behind, as resuming replaces those.
func (k *collector) copyProductions(id int32) (last int32) {
	last = none
	for id != none {
		p := *k.old.productions.At(id)
		id = p.next
		p.args = k.arg(p.args)
		p.next = last
		last = k.productions.Add(p)
	}
	return last
}
