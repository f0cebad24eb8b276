package pipeline_test

import (
	"errors"
	"runtime"
	"sort"
	"testing"

	"mcfc/internal/tools/synthetic"
	"mcfc/internal/tools/testkit"
	"mcfc/pipeline"
)

func TestOutputAndBudgetDoNotDependOnTheCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	in := pipeline.Input{Grammar: testkit.Grammar(t, synthetic.Treebank(700))}
	for _, route := range []pipeline.Route{pipeline.RouteAutomaton, pipeline.RouteDirect} {
		// output is "" if the job is over the limit.
		output := func(limit int) string {
			options := pipeline.Options{Route: route, Stages: []pipeline.Stage{pipeline.Perm(3)}}
			result, err := pipeline.Compile(pipeline.WithLimit(t.Context(), int64(limit)), in, options)
			if _, isOver := errors.AsType[*pipeline.LimitError](err); isOver {
				return ""
			}
			testkit.NoError(t, err)
			return result.Grammar.String()
		}
		runtime.GOMAXPROCS(1)
		least := 1 + sort.Search(1<<22, func(limit int) bool { return output(limit+1) != "" })
		want := output(least)
		for _, cores := range []int{2, 7} {
			runtime.GOMAXPROCS(cores)
			testkit.Equal(t, "the same output", want != "" && output(least) == want, true)
			testkit.Equal(t, "the output with one step less", output(least-1), "")
		}
	}
}
