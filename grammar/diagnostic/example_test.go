package diagnostic_test

import (
	"context"
	"errors"
	"fmt"

	"mcfc/grammar"
)

func Example() {
	source := `S("a" x) <- A(y)`
	_, err := grammar.Parse(context.Background(), "example", []byte(source))
	if bad, ok := errors.AsType[*grammar.InputError](err); ok {
		d := bad.Diagnostics[0]
		fmt.Println(d.Position, d.Code, source[d.Range.Start:d.Range.End])
	}
	// Output: example:1:7 unbound x
}
