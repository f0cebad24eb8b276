package work

import (
	"context"
	"errors"
	"iter"
	"runtime"
	"sync"
)

// An Outcome is a value that the work on an item has emitted, or else the error that ended it.
type Outcome[T, R any] struct {
	Item  T
	Value R
	Err   error
}

// A Task works on one item. It must emit the same values each time that it is given the item.
type Task[T, R any] func(ctx context.Context, item T, emit func(R)) error

// InOrder does a task for each item, on all cores. It yields the outcomes in the order of the
// items, each as soon as it can, and reads only a little ahead.
//
// The tasks share the memory allowance. When that is used up, they stop, and start again one at
// a time. A task that needs more than the allowance even then fails with a LimitError. So the
// outcomes do not depend on the number of cores.
func InOrder[T, R any](ctx context.Context, items iter.Seq[T], task Task[T, R]) iter.Seq[Outcome[T, R]] {
	return func(yield func(Outcome[T, R]) bool) {
		const itemsAheadPerCore = 16
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		cores := runtime.GOMAXPROCS(0)
		if _, shared := ctx.Value(meterKey{}).(*Meter); shared {
			cores = 1
		}
		b := &batch[T, R]{
			task:    task,
			running: make(chan struct{}, cores),
			streams: make(chan *stream[Outcome[T, R]], itemsAheadPerCore*cores),
		}
		go b.start(ctx, items)
		for s := range b.streams {
			for outcome := range s.all {
				if !yield(outcome) {
					return
				}
			}
		}
		if err := ctx.Err(); err != nil {
			yield(Outcome[T, R]{Err: err})
		}
	}
}

type batch[T, R any] struct {
	task    Task[T, R]
	running chan struct{} // holds a token for each task that has started
	streams chan *stream[Outcome[T, R]]
	alone   sync.RWMutex // is held for writing by a task that must run alone
}

func (b *batch[T, R]) start(ctx context.Context, items iter.Seq[T]) {
	defer close(b.streams)
	for item := range items {
		s := newStream[Outcome[T, R]]()
		select {
		case b.streams <- s:
		case <-ctx.Done():
			return
		}
		b.running <- struct{}{}
		go func() {
			b.run(ctx, item, s)
			s.close()
			<-b.running
		}()
	}
}

func (b *batch[T, R]) run(ctx context.Context, item T, s *stream[Outcome[T, R]]) {
	sent := 0
	attempt := func() error {
		emitted := 0
		return WithinMemory(ctx, func(ctx context.Context) error {
			return b.task(ctx, item, func(value R) {
				emitted++
				if emitted > sent {
					sent++
					s.add(Outcome[T, R]{Item: item, Value: value})
				}
			})
		})
	}
	b.alone.RLock()
	err := attempt()
	b.alone.RUnlock()
	limit, ok := errors.AsType[*LimitError](err)
	if ok && limit.What == memoryUsed {
		// Even on one core, the task may have taken an earlier one's memory from a pool.
		b.alone.Lock()
		emptyPools()
		err = attempt()
		b.alone.Unlock()
	}
	if err != nil {
		s.add(Outcome[T, R]{Item: item, Err: err})
	}
}

// A stream is a channel whose sender never waits.
type stream[V any] struct {
	mu      sync.Mutex
	changed sync.Cond
	values  []V
	closed  bool
}

func newStream[V any]() *stream[V] {
	s := &stream[V]{}
	s.changed.L = &s.mu
	return s
}

func (s *stream[V]) add(value V) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.values = append(s.values, value)
	s.changed.Signal()
}

func (s *stream[V]) close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	s.changed.Signal()
}

// take waits for values, and returns none only at the end.
func (s *stream[V]) take() []V {
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.values) == 0 && !s.closed {
		s.changed.Wait()
	}
	values := s.values
	s.values = nil
	return values
}

func (s *stream[V]) all(yield func(V) bool) {
	for values := s.take(); len(values) > 0; values = s.take() {
		for _, value := range values {
			if !yield(value) {
				return
			}
		}
	}
}
