package angelov

import (
	"mcfc/internal/mcfg"
)

// Without look-ahead, S -> "a" S | "" completes every open S after each terminal, which takes
// quadratic time. A chart that needs no forest can skip such chains, as in Leo's form of
// Earley's parser (TCS 1991).
//
// A call is a tail if its one waiter has nothing left after it, in a rule of fan-out 1. To
// complete a tail is then just to complete that waiter, and nothing will ask what it found.
// Invariant: a call of an earlier column gets no more waiters, so the end of its chain stays.

// SkipTails makes the chart skip them from now on. It can then give no forest.
func (c *Chart) SkipTails() { c.skipsTails = true }

// tailWaiter returns the waiter of a tail, or else none.
func (c *Chart) tailWaiter(id int32) int32 {
	made := c.calls.At(id)
	if id == startCall || made.position == c.position() {
		return none
	}
	w := c.waiters.At(made.lastWaiter)
	if after := c.places[w.dot+1]; w.next != none || after.symbol != mcfg.End || c.FanOut[c.Rules[after.rule].Head] > 1 {
		return none
	}
	return made.lastWaiter
}

// chainEnd returns the item that a complete item completes in the end.
func (c *Chart) chainEnd(it item) item {
	last, passed := int32(none), 0
	for id := it.call; c.tailWaiter(id) != none; id, passed = c.waiters.At(last).call, passed+1 {
		if last = c.calls.At(id).chainEnd; last == none {
			last = c.tailWaiter(id)
		}
	}
	for id := it.call; last != none && c.tailWaiter(id) != none && c.calls.At(id).chainEnd != last; {
		made := c.calls.At(id)
		made.chainEnd, id = last, c.waiters.At(made.lastWaiter).call
	}
	if c.meter.Spend(passed); last != none {
		it = c.waiters.At(last).item
		it.dot++
	}
	return it
}
