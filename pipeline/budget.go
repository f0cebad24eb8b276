package pipeline

import (
	"context"

	"mcfc/internal/work"
)

// DefaultLimit is the work budget, in steps, of a call whose context sets none.
const DefaultLimit = work.DefaultLimit

// A LimitError says that a job is larger than a limit allows. Its fields are:
//
//	Stage  string // what was being done
//	What   string // the quantity that is limited
//	Limit  int64  // its greatest allowed value
//	Advice string // what to try instead
//	Remedy diagnostic.Remedy // the option that Advice speaks of, if any
//
// Its method OfBudget reports whether the limit is the work budget, which WithLimit can raise.
type LimitError = work.LimitError

// Progress tells how far a call has come. Its fields are:
//
//	Stage string // what is being done
//	Steps int64  // those spent so far
//	Limit int64  // the whole budget
type Progress = work.Progress

// WithLimit gives a budget of steps to each call, in any package of mcfc, that is
// made under the returned context. Steps are counted and never timed, so whether a
// job fits depends on its input alone.
func WithLimit(ctx context.Context, steps int64) context.Context { return work.WithLimit(ctx, steps) }

// WithProgress makes each call under the returned context report to f, many times
// a second and on the goroutine that does the work.
func WithProgress(ctx context.Context, f func(Progress)) context.Context {
	return work.WithProgress(ctx, f)
}

// WithMemoryWatch makes weights.Train stop with a LimitError if the live memory of the whole
// program grows past half of the Go runtime's memory limit. It then reads the size of the heap,
// and may force collections. Without it, no call in mcfc does either.
func WithMemoryWatch(ctx context.Context) context.Context { return work.WatchingMemory(ctx) }
