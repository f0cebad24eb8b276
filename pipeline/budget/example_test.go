package budget_test

import (
	"context"
	"errors"
	"fmt"

	"mcfc/grammar"
	"mcfc/pipeline"
	"mcfc/pipeline/budget"
)

func Example() {
	ctx := pipeline.WithLimit(context.Background(), 10)
	_, err := grammar.Parse(ctx, "example", []byte(`S -> "a" S | ""`))
	if over, ok := errors.AsType[*budget.LimitError](err); ok {
		fmt.Println(over.Stage, over.Limit)
	}
	// Output: reading example 10
}
