package angelov

import (
	"mcfc/internal/mcfg"
	"mcfc/internal/work/charge"
)

// The inference rules. An item is a rule with a dot, a category for each child, and
// the call that it answers. A call asks for component i of a category C from here on.
//
//	predict   a call on a nonterminal       an item for each of its rules, at component i
//	resume    a call on a found category    an item for each of its productions, at component i
//	scan      dot before a terminal         the dot moves on, in the next column
//	wait      dot before a variable         a call on that child's category
//	complete  dot at a component's end      a category "C, with i found from there to here",
//	                                        of which the item is a production
//	pass      a waiter, and that category   the dot moves on; the child has the new category
//
// On "a c", with S(x y) <- A(x, y), A("a", "c") and A("b", "d"): the call for component 1
// of A predicts both rules. Only the first completes, and makes a category A′. The call
// for component 2 is then on A′, so it expects "c" and not "d".
//
// Invariant: a call is made once in a column, and completes to one category in each.

// argOf returns the category of the child whose variable is at an item's dot.
func (c *Chart) argOf(it item) Category {
	at := &c.places[it.dot]
	if !at.isWide { // its one component cannot have been found yet
		return at.child
	}
	child := int32(at.symbol.Child())
	for id, passed := it.args, 1; id != none; passed++ {
		arg := c.args.At(id)
		if arg.child == child {
			return arg.category
		}
		if passed%charge.ChartChecksPerStep == 0 {
			c.meter.Spend(1)
		}
		id = arg.earlier
	}
	return at.child
}

// argsOf returns the categories of all its children, which are good until its next call.
func (c *Chart) argsOf(it item) []Category {
	c.children = c.children[:0]
	for _, a := range c.Rules[c.places[it.dot].rule].Body {
		c.children = append(c.children, Category(a))
	}
	for id := it.args; id != none; id = c.args.At(id).earlier {
		arg := c.args.At(id)
		c.children[arg.child] = max(c.children[arg.child], arg.category) // a later category has a greater number
	}
	return c.children
}

// fits reports whether the next terminal can stand at a dot.
func (c *Chart) fits(dot int32) bool { return c.places[dot].expect&c.nextSet != 0 }

func (c *Chart) push(it item) {
	if c.fits(it.dot) {
		c.agenda = append(c.agenda, it)
	}
}

// fill draws all conclusions from the agenda.
func (c *Chart) fill() {
	for len(c.agenda) > 0 && c.meter.Spend(charge.ChartEntry) {
		it := c.agenda[len(c.agenda)-1]
		c.agenda = c.agenda[:len(c.agenda)-1]
		s := c.places[it.dot].symbol
		switch {
		case s == mcfg.End:
			c.complete(it)
		case s.IsVariable():
			c.wait(it, c.callOn(c.argOf(it), int32(s.Component())))
		case s == c.next || c.next == Anything:
			c.scans.Add(it)
		}
	}
}

// callOn returns the call for a component here, and predicts its items if it is new.
func (c *Chart) callOn(of Category, component int32) int32 {
	cat := c.categories.At(int32(of))
	if cat.calledIn != c.serial {
		cat.calledIn = c.serial
		cat.lastCall = none
	}
	for id := cat.lastCall; id != none; id = c.calls.At(id).sibling {
		if c.calls.At(id).component == component {
			return id
		}
	}
	id := c.calls.Add(call{
		of:         of,
		component:  component,
		position:   c.position(),
		lastWaiter: none,
		sibling:    cat.lastCall,
		unfound:    cat.unfound - 1,
	})
	cat.lastCall = id
	cost := charge.ChartEntry
	for p := cat.lastProduction; p != none; p = c.productions.At(p).next {
		c.resume(c.productions.At(p), id, component)
		cost++
	}
	if isDeferred := cat.base != 0; isDeferred {
		c.resume(new(c.productionOf(c.unfold(cat))), id, component)
	}
	if isNonterminal := cat.madeBy == none; isNonterminal {
		cost += c.predict(c.slots.At(mcfg.Nonterminal(of), int(component)), id) / charge.ChartChecksPerStep
	}
	c.meter.Spend(cost)
	return id
}

// predict starts the rules for a call, and returns how many it has looked at.
func (c *Chart) predict(slot mcfg.Slot, on int32) (checked int) {
	var lexical []int32
	if c.next.IsTerminal() {
		lexical = c.startingWith(slot, c.next)
	} else if c.next == Anything && len(c.lexical.Of(slot)) > 0 {
		c.lexicalCalls.Add(lexicalCall{on, slot})
	}
	for _, dot := range lexical {
		if c.missing[c.places[dot].rule] == 0 {
			c.agenda = append(c.agenda, c.predicted(dot, on))
		}
	}
	phrasal := c.phrasal.Of(slot)
	for _, o := range phrasal {
		if o.expect&c.nextSet != 0 && c.missing[o.rule] == 0 {
			c.agenda = append(c.agenda, item{dot: o.dot, args: none, call: on, left: c.terminals[o.rule]})
		}
	}
	return len(lexical) + len(phrasal)
}

// predicted returns the item that starts a rule at a dot.
func (c *Chart) predicted(dot, on int32) item {
	return item{dot: dot, args: none, call: on, left: c.terminals[c.places[dot].rule]}
}

// productionOf returns the production for an item that has come to the end of a component.
func (c *Chart) productionOf(it item) production {
	return production{item: it, firstStart: c.firstStart[c.places[it.dot].rule]}
}

// resume goes on with a production in the component that a call asks for.
func (c *Chart) resume(p *production, on, component int32) {
	start := p.firstStart + component
	if c.startExpects[start]&c.nextSet != 0 {
		c.agenda = append(c.agenda, item{dot: c.starts[start], args: p.args, call: on, left: p.left})
	}
}

func (c *Chart) wait(it item, on int32) {
	made := c.calls.At(on)
	made.lastWaiter = c.waiters.Add(waiter{it, on, made.lastWaiter, c.places[it.dot+1].expect})
	if foundEmpty := made.foundIn == c.serial; foundEmpty {
		c.pass(it, made.found)
	}
}

// pass moves a waiter's dot over its variable.
func (c *Chart) pass(it item, found Category) {
	if !c.meter.Spend(1) || !c.fits(it.dot+1) {
		return
	}
	c.agenda = append(c.agenda, c.passed(it, found))
	c.meter.Spend(charge.ChartArgument)
}

func (c *Chart) passWaiters(made *call) {
	cost := 0
	for id := made.lastWaiter; id != none; cost++ {
		w := c.waiters.At(id)
		if w.after&c.nextSet != 0 {
			c.agenda = append(c.agenda, c.passed(w.item, made.found))
			cost += charge.ChartArgument
		}
		id = w.next
	}
	c.meter.Spend(cost)
}

func (c *Chart) passed(it item, found Category) item {
	if at := &c.places[it.dot]; at.isWide || !c.forgets {
		it.args = c.args.Add(argument{int32(at.symbol.Child()), found, it.args})
	}
	it.dot++
	return it
}

func (c *Chart) complete(it item) {
	made := c.calls.At(it.call)
	if made.foundIn != c.serial {
		made.foundIn = c.serial
		made.found = Category(c.categories.Add(category{
			madeBy:         it.call,
			end:            c.position(),
			lastProduction: none,
			unfound:        made.unfound,
		}))
		skipped := c.skipsTails && c.skip(made.found)
		if !skipped {
			c.passWaiters(made)
		}
		if it.call == startCall {
			c.last().goal = made.found
		}
		c.meter.Spend(charge.ChartEntry)
	}
	cat := c.categories.At(int32(made.found))
	if c.forgets && cat.unfound == 0 { // nothing will call on it
		return
	}
	p := c.productionOf(it)
	p.owner = int32(made.found)
	p.next = cat.lastProduction
	cat.lastProduction = c.productions.Add(p)
	if calledAlready := cat.calledIn == c.serial; calledAlready { // those calls have missed this production
		for id := cat.lastCall; id != none; id = c.calls.At(id).sibling {
			c.resume(&p, id, c.calls.At(id).component)
		}
	}
}
