package work_test

import (
	"context"
	"errors"
	"runtime"
	"sync/atomic"
	"testing"

	"pgregory.net/rapid"

	"mcfc/internal/tools/testkit"
	"mcfc/internal/work"
)

// taking returns a way that spends so many steps, and then gives that number.
func taking(steps int) work.Way[int] {
	return work.Way[int]{Run: func(m *work.Meter) int {
		for left := steps; left > 0 && m.Spend(min(left, 100)); {
			left -= 100
		}
		return steps
	}}
}

func meterOf(limit int64) *work.Meter {
	return work.From(work.WithLimit(context.Background(), limit), "testing")
}

// onCores runs a test with one core and with several.
func onCores(t *testing.T, test func()) {
	t.Helper()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 4} {
		runtime.GOMAXPROCS(cores)
		test()
	}
}

func TestTheWayWithTheEarliestClockWins(t *testing.T) {
	onCores(t, func() {
		testkit.Check(t, func(t *rapid.T) {
			var (
				ways  []work.Way[int]
				steps []int
			)
			want, earliest := 0, int64(1<<62)
			for i := range rapid.IntRange(1, 4).Draw(t, "ways") {
				steps = append(steps, 1000*rapid.IntRange(0, 60).Draw(t, "steps"))
				way := taking(steps[i])
				way.Delay = 1000 * rapid.Int64Range(0, 60).Draw(t, "delay")
				way.Weight = rapid.Int64Range(1, 3).Draw(t, "weight")
				ways = append(ways, way)
				if clock := way.Delay + way.Weight*int64(steps[i]); clock < earliest {
					want, earliest = i, clock
				}
			}
			m := meterOf(1e6)
			result, winner := work.Race(m, ways...)
			testkit.Equal(t, "winner, result and charge", []int{winner, result, int(m.Spent())},
				[]int{want, steps[want], steps[want]})
		})
	})
}

func TestATieGoesToTheFirstWay(t *testing.T) {
	_, winner := work.Race(meterOf(1e6), taking(50_001), taking(50_000), taking(50_000))
	testkit.Equal(t, "winner", winner, 1)
}

func TestAWayWithALongDelayNeverStarts(t *testing.T) {
	late := work.Way[int]{Delay: 200_000, Run: func(*work.Meter) int {
		t.Error("the late way has started")
		return 0
	}}
	_, winner := work.Race(meterOf(1e6), taking(100_000), late)
	testkit.Equal(t, "winner", winner, 0)
}

func TestAWayThatEarnsItsStepsKeepsItsHeadStart(t *testing.T) {
	const parts, stepsPerPart = 100, 10_000
	earning := func(perPart int64) work.Way[int] {
		return work.Way[int]{Run: func(m *work.Meter) int {
			for range parts {
				m.Earn(perPart)
				taking(stepsPerPart).Run(m)
			}
			return 0
		}}
	}
	rival := taking(1000)
	rival.Delay = 400_000
	onCores(t, func() {
		m := meterOf(1e7)
		_, winner := work.Race(m, earning(stepsPerPart), rival)
		testkit.Equal(t, "winner and charge", []int{winner, int(m.Spent())}, []int{0, parts * stepsPerPart})
		_, winner = work.Race(meterOf(1e7), earning(stepsPerPart/2), rival)
		testkit.Equal(t, "winner against a way that falls behind", winner, 1)
	})
}

func TestEachWayHasTheWholeBudget(t *testing.T) {
	second := taking(99_000)
	second.Delay = 1 << 40
	m := meterOf(100_000)
	_, winner := work.Race(m, taking(100_100), second)
	testkit.Equal(t, "winner", winner, 1)
	testkit.NoError(t, m.Err())
}

func TestAWayThatMeetsALimitDropsOut(t *testing.T) {
	tooWide := work.Way[int]{Run: func(m *work.Meter) int {
		m.Exceed("the fan-out", 64, "use less")
		return 0
	}}
	_, winner := work.Race(meterOf(1e6), tooWide, taking(500_000))
	testkit.Equal(t, "winner", winner, 1)

	m := meterOf(1000)
	_, winner = work.Race(m, tooWide, taking(500_000))
	testkit.Equal(t, "winner", winner, work.NoWinner)
	testkit.Fails(t, m.Err(), "the number of steps")
}

func TestAnyOtherErrorEndsTheRace(t *testing.T) {
	m := meterOf(1e6)
	fault := errors.New("bad input")
	work.Race(m, taking(500_000), work.Way[int]{Run: func(m *work.Meter) int {
		m.Fail(fault)
		return 0
	}})
	testkit.Fails(t, m.Err(), fault.Error())
}

func TestLosersAndCancelledWaysHaveReturnedWhenTheRaceEnds(t *testing.T) {
	var running atomic.Int32
	endless := work.Way[int]{Run: func(m *work.Meter) int {
		running.Add(1)
		defer running.Add(-1)
		return taking(1 << 30).Run(m)
	}}
	before := runtime.NumGoroutine()
	work.Race(meterOf(1e9), endless, taking(100_000), endless)
	testkit.Equal(t, "running after a win", running.Load(), 0)

	ctx, cancel := context.WithCancel(t.Context())
	m := work.From(work.WithProgress(ctx, func(work.Progress) { cancel() }), "testing")
	_, winner := work.Race(m, endless, endless)
	testkit.Equal(t, "winner and running", []int{winner, int(running.Load())}, []int{work.NoWinner, 0})
	testkit.Fails(t, m.Err(), context.Canceled.Error())
	for range 1_000_000 { // a goroutine that has done its work may still have to exit
		if runtime.NumGoroutine() <= before {
			return
		}
		runtime.Gosched()
	}
	t.Error("a goroutine is left behind")
}

func TestParallelChargesTheSameOnAnyCores(t *testing.T) {
	onCores(t, func() {
		for limit, fits := range map[int64]bool{1_000_000: true, 999_999: false} {
			m := meterOf(limit)
			done := make([]bool, 1000)
			work.Parallel(m, len(done), func(own *work.Meter) func(int) {
				return func(task int) { done[task] = own.Spend(1000) }
			})
			testkit.Equal(t, "fits", m.Err() == nil, fits)
			testkit.Equal(t, "the first task is done", done[0], true)
		}
	})
}

func TestADeferredValueIsBuiltOnce(t *testing.T) {
	builds := 0
	d := work.Defer(meterOf(1e6), 0, func(context.Context) (int, error) {
		builds++
		return 7, nil
	})
	testkit.Equal(t, "builds before it is needed", builds, 0)
	first, _ := d.Get(meterOf(1))
	second, _ := d.Get(meterOf(1))
	testkit.Equal(t, "values and builds", []int{first, second, builds}, []int{7, 7, 1})
}
