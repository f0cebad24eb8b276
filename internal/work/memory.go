package work

import (
	"context"
	"errors"
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const memoryUsed = "the memory in use, in bytes,"

type memoryKey struct{}

// WatchingMemory lets the calls under the returned context keep to the memory allowance. They then
// read the size of the whole program's heap, and may force collections.
func WatchingMemory(ctx context.Context) context.Context {
	return context.WithValue(ctx, memoryKey{}, true)
}

// allowance returns the most live memory that work may hold. It is half of the Go runtime's
// memory limit, because a table that grows needs its old and its new memory at once.
func allowance() (bytes int64, limited bool) {
	limit := debug.SetMemoryLimit(-1) // a negative argument only reads the limit
	return limit / 2, limit != math.MaxInt64
}

// WithinMemory makes a call, and stops it with a LimitError if the program's live memory
// grows past the allowance. It does so only under WatchingMemory.
//
// It looks whenever a meter reports progress, and those points depend on the input alone. It
// collects the garbage before it decides, so the decision does not depend on when the collector
// happened to run.
func WithinMemory(ctx context.Context, call func(context.Context) error) error {
	if ctx.Value(memoryKey{}) == nil {
		return call(ctx)
	}
	allowed, limited := allowance()
	if !limited {
		return call(ctx)
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	report, _ := ctx.Value(progressKey{}).(func(Progress))
	err := call(WithProgress(ctx, func(p Progress) {
		if report != nil {
			report(p)
		}
		if ctx.Err() == nil && liveMemoryExceeds(allowed) {
			stop(&LimitError{
				Stage:  p.Stage,
				What:   memoryUsed,
				Limit:  allowed,
				Advice: "use a shorter sentence, or allow the program more memory",
			})
		}
	}))
	if errors.Is(err, context.Canceled) {
		return context.Cause(ctx)
	}
	return err
}

// poolLifetime is the number of collections after which a sync.Pool has lost its contents.
const poolLifetime = 2

func emptyPools() {
	for range poolLifetime {
		runtime.GC()
	}
}

func liveMemoryExceeds(allowed int64) bool {
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	for collected := 0; ; collected++ {
		metrics.Read(heap)
		if heap[0].Value.Uint64() <= uint64(allowed) {
			return false
		}
		if collected == poolLifetime {
			return true
		}
		runtime.GC()
	}
}
