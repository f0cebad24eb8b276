package work_test

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"testing"

	"mcfc/internal/tools/testkit"
	"mcfc/internal/work"
)

// Each task holds so many megabytes, and emits a value at every tenth. The allowance is 45.
func TestTasksThatCrowdEachOtherGiveTheOutcomesOfOneCore(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(90 << 20))
	hold := func(ctx context.Context, megabytes int, emit func(int)) error {
		meter := work.From(ctx, "holding")
		var held [][]byte
		for len(held) < megabytes && meter.Spend(20_000) {
			held = append(held, make([]byte, 1<<20))
			if len(held)%10 == 0 {
				emit(len(held))
			}
			runtime.Gosched()
		}
		runtime.KeepAlive(held)
		return meter.Err()
	}
	onCores(t, func() {
		var got []string
		for outcome := range work.InOrder(work.WatchingMemory(t.Context()), slices.Values([]int{30, 31, 90, 12}), hold) {
			got = append(got, fmt.Sprint(outcome.Item, outcome.Value, outcome.Err != nil))
		}
		testkit.Equal(t, "outcomes", got, []string{
			"30 10 false", "30 20 false", "30 30 false", "31 10 false", "31 20 false", "31 30 false",
			"90 10 false", "90 20 false", "90 30 false", "90 40 false", "90 0 true", "12 10 false",
		})
	})
}

// Each task holds 30 megabytes, and leaves them in a pool, as a parser leaves its chart. The
// next one takes them, and has no use for them. The allowance is 45.
func TestWhatATaskLeavesInAPoolDoesNotStopTheNext(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(90 << 20))
	onCores(t, func() {
		var pool sync.Pool
		hold := func(ctx context.Context, megabytes int, _ func(int)) error {
			meter := work.From(ctx, "holding")
			taken := pool.Get()
			var held [][]byte
			for len(held) < megabytes && meter.Spend(20_000) {
				held = append(held, make([]byte, 1<<20))
			}
			runtime.KeepAlive(taken)
			if meter.Err() == nil {
				pool.Put(&held)
			}
			return meter.Err()
		}
		for outcome := range work.InOrder(work.WatchingMemory(t.Context()), slices.Values([]int{30, 30, 30, 30}), hold) {
			testkit.NoError(t, outcome.Err)
		}
	})
}
