// Package work meters long computations. A Meter counts steps against a
// budget, watches for cancellation and reports progress.
//
// Steps are counted, never timed, so whether a job fits depends on its input
// alone. Callers charge about one step for each word of memory that they keep
// or for each few dozen instructions that they run.
package work

import (
	"context"
	"errors"
	"fmt"
)

// DefaultLimit is the budget of a call whose context sets none.
const DefaultLimit = 300_000_000

// pollEvery is the number of steps between two looks at the context.
const pollEvery = 1 << 14

// A LimitError says that a job is larger than a limit allows.
type LimitError struct {
	Stage  string // what was being done
	What   string // the quantity that is limited
	Limit  int64  // its greatest allowed value
	Advice string // a way on
}

func (e *LimitError) Error() string {
	return fmt.Sprintf("%s: %s is over the limit of %d; %s", e.Stage, e.What, e.Limit, e.Advice)
}

// Progress tells how far a call has come.
type Progress struct {
	Stage        string // what is being done
	Steps, Limit int64  // those spent, and the whole budget
}

type (
	limitKey    struct{}
	progressKey struct{}
	meterKey    struct{}
)

// WithLimit gives each call made under the returned context a budget of steps.
func WithLimit(ctx context.Context, steps int64) context.Context {
	return context.WithValue(ctx, limitKey{}, steps)
}

// Unlimited is the context of work that is linear in what the caller already holds.
func Unlimited() context.Context { return WithLimit(context.Background(), 1<<62) }

// WithProgress makes calls under the returned context report to f.
func WithProgress(ctx context.Context, f func(Progress)) context.Context {
	return context.WithValue(ctx, progressKey{}, f)
}

// A Meter accounts for one call. Once it has failed it stays failed, so a loop
// can stop on Spend and leave the error to a later Err.
type Meter struct {
	ctx           context.Context
	progress      func(Progress)
	stage, advice string
	spent, limit  int64
	nextPoll      int64
	shared        bool
	err           error
}

// From returns the meter that Share put in ctx, or else a new one for stage.
func From(ctx context.Context, stage string) *Meter {
	if m, ok := ctx.Value(meterKey{}).(*Meter); ok {
		return m
	}
	m := &Meter{ctx: ctx, stage: stage, limit: DefaultLimit, err: ctx.Err()}
	if limit, ok := ctx.Value(limitKey{}).(int64); ok {
		m.limit = limit
	}
	m.progress, _ = ctx.Value(progressKey{}).(func(Progress))
	return m
}

// Share returns a context under which all calls draw on one meter. Those calls
// must not run at the same time.
func Share(ctx context.Context, stage string) (context.Context, *Meter) {
	m := From(ctx, stage)
	m.shared = true
	return context.WithValue(ctx, meterKey{}, m), m
}

// Apart returns a meter with a budget of its own, for a trial that may fail.
func Apart(ctx context.Context, steps int64) *Meter {
	return &Meter{ctx: ctx, limit: steps, err: ctx.Err()}
}

// Limit returns the whole budget.
func (m *Meter) Limit() int64 { return m.limit }

// Try gives f a meter with at most so many of the steps that are left, and reports
// whether f kept within its limits. Only then are its steps charged.
func (m *Meter) Try(steps int64, f func(*Meter)) bool {
	if m.err != nil {
		return false
	}
	trial := &Meter{ctx: m.ctx, progress: m.progress, stage: m.stage, limit: min(steps, m.limit-m.spent)}
	f(trial)
	if _, overLimit := errors.AsType[*LimitError](trial.err); overLimit {
		return false
	}
	if trial.err != nil {
		m.Fail(trial.err)
	}
	m.spent += trial.spent
	return m.err == nil
}

// Enter names the stage that follows, and what to try if it is over budget.
func (m *Meter) Enter(stage, advice string) { m.stage, m.advice = stage, advice }

// Spend charges steps and reports whether the work may go on.
func (m *Meter) Spend(steps int) bool {
	m.spent += int64(steps)
	return m.spent < m.nextPoll || m.poll()
}

func (m *Meter) poll() bool {
	if m.err == nil {
		m.err = m.ctx.Err()
	}
	if m.err == nil && m.spent > m.limit {
		m.err = m.overBudget("the number of steps")
	}
	if m.err != nil {
		m.nextPoll = 0
		return false
	}
	if m.progress != nil {
		m.progress(Progress{Stage: m.stage, Steps: m.spent, Limit: m.limit})
	}
	m.nextPoll = m.spent + min(pollEvery, m.limit-m.spent)
	return true
}

func (m *Meter) overBudget(what string) error {
	advice := "raise the work budget"
	if m.advice != "" {
		advice = m.advice + ", or " + advice
	}
	return &LimitError{Stage: m.stage, What: what, Limit: m.limit, Advice: advice}
}

// Predict fails the meter now if work of the given size cannot fit the budget.
func (m *Meter) Predict(steps float64) bool {
	if steps > float64(m.limit) {
		m.Fail(m.overBudget("the predicted number of steps"))
	}
	return m.err == nil
}

// Exceed fails the meter on a fixed limit.
func (m *Meter) Exceed(what string, limit int, advice string) {
	m.Fail(&LimitError{Stage: m.stage, What: what, Limit: int64(limit), Advice: advice})
}

// Fail stops the work with err, unless it has stopped already.
func (m *Meter) Fail(err error) {
	if m.err == nil {
		m.err, m.nextPoll = err, 0
	}
}

// Renew restores the whole budget, unless it is shared. A stream calls it after
// each result.
func (m *Meter) Renew() {
	if m.nextPoll = 0; !m.shared {
		m.spent = 0
	}
}

// Err returns why the work stopped, or nil.
func (m *Meter) Err() error { return m.err }
