package work

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Parallel does the tasks from 0 up to count on all cores. Each core calls newWorker once,
// with a meter of its own, and then gives the function that it gets one task after another.
//
// m is charged for all tasks. If a task's steps do not depend on its worker, then whether
// the tasks fit the budget does not depend on the number of cores.
func Parallel(m *Meter, count int, newWorker func(*Meter) func(task int)) {
	if m.Err() != nil || count == 0 {
		return
	}
	c := crew{leader: m, count: int64(count), newWorker: newWorker}
	c.spent.Store(m.spent)
	meters := make([]*Meter, min(runtime.GOMAXPROCS(0), count))
	for i := range meters {
		meters[i] = m.branch()
	}
	var helpers sync.WaitGroup
	for _, meter := range meters[1:] {
		helpers.Go(func() { c.work(meter, false) })
	}
	c.work(meters[0], true)
	helpers.Wait()
	m.spent = c.spent.Load()
	for _, meter := range meters {
		if meter.err != nil {
			m.Fail(meter.err)
		}
	}
	m.Spend(0)
}

// Ranges is Parallel for tasks that are too small to be handed out one at a time. It splits
// them into ranges of a size, the last of which may be shorter.
func Ranges(m *Meter, count, size int, newWorker func(*Meter) func(from, to int)) {
	Parallel(m, (count+size-1)/size, func(own *Meter) func(int) {
		do := newWorker(own)
		return func(i int) { do(i*size, min(count, (i+1)*size)) }
	})
}

// A crew is what the workers of Parallel share.
type crew struct {
	leader    *Meter // only the calling goroutine uses it
	count     int64
	newWorker func(*Meter) func(int)

	next    atomic.Int64 // the first task that no worker has taken
	spent   atomic.Int64
	failure atomic.Pointer[error]
}

func (c *crew) work(m *Meter, isCaller bool) {
	reported := m.spent
	report := func() (total int64) {
		total = c.spent.Add(m.spent - reported)
		reported = m.spent
		return total
	}
	m.pause = func() error {
		total := report()
		if isCaller { // it reports progress, and pauses if it is a way in a race
			c.leader.spent = total
			if !c.leader.poll() {
				return c.leader.err
			}
		}
		if failure := c.failure.Load(); failure != nil {
			return *failure
		}
		if total > m.limit {
			return m.overBudget(stepsSpent)
		}
		m.pauseAt = m.clock() + pollEvery
		return nil
	}
	m.pauseAt = m.clock() + pollEvery
	do := c.newWorker(m)
	for m.Err() == nil {
		task := c.next.Add(1) - 1
		if task >= c.count {
			break
		}
		do(int(task))
	}
	report()
	if err := m.Err(); err != nil {
		c.failure.CompareAndSwap(nil, &err)
	}
}
