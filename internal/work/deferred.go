package work

import (
	"context"
	"sync"
)

// A Deferred is something that a way in a race needs, and that is costly to build. It is built
// when it is first needed, and only once. It is safe for concurrent use.
type Deferred[T any] struct {
	// Steps is what building is predicted to cost. It is the fair Delay of a way that needs
	// the value, and does not change once the value is built, so that no winner depends on
	// what other races have done.
	Steps int64

	limit int64
	build func(context.Context) (T, error)

	mu    sync.Mutex
	built bool
	value T
	err   error
}

// Defer returns a Deferred whose building has the same limit as m.
func Defer[T any](m *Meter, steps float64, build func(context.Context) (T, error)) *Deferred[T] {
	const neverDue = 1 << 50
	return &Deferred[T]{Steps: int64(min(steps, neverDue)), limit: m.limit, build: build}
}

// Get returns the value, or fails m. Building is not charged to m, but stops if m's context is
// cancelled. In that case a later call starts again.
func (d *Deferred[T]) Get(m *Meter) (value T, ok bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.built {
		d.value, d.err = d.build(WithLimit(context.WithValue(m.ctx, meterKey{}, nil), d.limit))
		d.built = d.err == nil || m.ctx.Err() == nil
	}
	if d.err != nil {
		m.Fail(d.err)
	}
	return d.value, d.err == nil
}
