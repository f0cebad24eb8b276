package angelov

import (
	"slices"

	"mcfc/internal/mcfg"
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

// argsOf returns the categories of an item's children.
func (c *Chart) argsOf(it item) []Category {
	return c.args[it.args:][:len(c.Rules[c.places[it.dot].rule].Body)]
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
	if isNonterminal := cat.madeBy == none; isNonterminal {
		rules := c.byHead.Of(mcfg.Nonterminal(of))
		for _, rule := range slices.Backward(rules) {
			if c.missing[rule] == 0 {
				c.predict(rule, component, id)
			}
		}
		cost += len(rules) / checksPerStep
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
	if foundEmpty := made.foundIn == c.serial; foundEmpty {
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
	c.meter.Spend(argumentCost * len(args))
}

func (c *Chart) complete(it item) {
	made := c.calls.At(it.call)
	if made.foundIn != c.serial {
		made.foundIn = c.serial
		made.found = Category(c.categories.Add(category{madeBy: it.call, end: c.position(), lastProduction: none}))
		for w := made.lastWaiter; w != none; w = c.waiters.At(w).next {
			c.pass(c.waiters.At(w).item, made.found)
		}
		if it.call == startCall {
			c.last().goal = made.found
		}
		c.meter.Spend(entryCost)
	}
	cat := c.categories.At(int32(made.found))
	cat.lastProduction = c.productions.Add(linked{it, int32(made.found), cat.lastProduction})
	if calledAlready := cat.calledIn == c.serial; calledAlready { // those calls have missed this production
		for id := cat.lastCall; id != none; id = c.calls.At(id).sibling {
			c.resume(it, id)
		}
	}
}
