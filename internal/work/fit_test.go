package work_test

import (
	"context"
	"fmt"
	"runtime/debug"
	"testing"

	"mcfc/internal/tools/testkit"
	"mcfc/internal/work"
)

func TestAJobThatFitsABudgetFitsEveryGreaterOne(t *testing.T) {
	costing := func(steps int, delay int64) work.Way[int] {
		return work.Way[int]{Delay: delay, Run: func(m *work.Meter) int {
			m.Spend(steps)
			return steps
		}}
	}
	job := func(_ context.Context, m *work.Meter) (int, error) {
		for range 2 {
			work.Race(m, costing(2800, 0), costing(2000, 100_000))
			m.Spend(400)
		}
		return 0, m.Err()
	}
	for limit := int64(100); limit < 8000; limit += 100 {
		_, err := work.Fit(work.WithLimit(t.Context(), limit), "testing", job)
		testkit.Equal(t, fmt.Sprint("fits ", limit), err == nil, limit >= 5600)
		if err != nil {
			testkit.Fails(t, err, fmt.Sprint("over the limit of ", limit))
		}
	}
}

func TestARecursionMayBeDeeperThanAStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(8 << 20))
	m := work.From(t.Context(), "testing")
	var (
		depth work.Depth
		down  func(left int)
	)
	deepest := 0
	down = func(left int) {
		deepest = max(deepest, int(depth))
		if left == 0 {
			return
		}
		if depth.Enter() {
			depth.OnNewStack(m, func() { down(left - 1) })
		} else {
			down(left - 1)
		}
		depth.Leave()
	}
	down(1_000_000)
	testkit.Equal(t, "the greatest and the last depth", []int{deepest, int(depth)}, []int{1_000_000, 0})
}
