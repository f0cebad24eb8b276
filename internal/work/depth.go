package work

import "sync"

// A Depth counts the nested calls of a recursion whose depth the input chooses. Go ends the
// program if one stack grows past a gigabyte, so a deep recursion must move on to new stacks.
//
//	if depth.Enter() {
//		depth.OnNewStack(meter, func() { rest() })
//	} else {
//		rest()
//	}
//	depth.Leave()
type Depth int

const (
	callsPerStack = 1 << 14
	freeCalls     = 1 << 21 // their stacks take less memory than a default budget may
	callCost      = 128
)

// Enter counts a call, and reports whether it is time for a new stack.
func (d *Depth) Enter() bool {
	*d++
	return *d%callsPerStack == 0
}

// Leave ends a call.
func (d *Depth) Leave() { *d-- }

// OnNewStack calls f on another goroutine, and waits for it.
func (d *Depth) OnNewStack(m *Meter, f func()) {
	if *d > freeCalls {
		m.Spend(callCost * callsPerStack)
	}
	var wait sync.WaitGroup
	wait.Go(f)
	wait.Wait()
}
