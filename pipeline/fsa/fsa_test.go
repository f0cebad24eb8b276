package fsa_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"testing"

	"mcfc/grammar/format"
	"mcfc/internal/tools/testkit"
	"mcfc/pipeline"
	"mcfc/pipeline/fsa"
)

func Example() {
	ctx := context.Background()
	lattice, err := fsa.Parse(ctx, "lattice", []byte("0 1 a\n1 2 b\n1 2 <eps>\n2\n"))
	if err != nil {
		log.Fatal(err)
	}
	in, err := pipeline.Parse(ctx, "grammar", []byte(`S -> "a" S "b" | ""`), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	out, err := pipeline.Compile(ctx, in, pipeline.Options{Stages: []pipeline.Stage{pipeline.IntersectFSA(lattice)}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(out.Grammar)
	// Output:
	// start S
	// S("a" "b")
}

func TestParse(t *testing.T) {
	for source, want := range map[string]string{
		"":                                      "{0 [] map[]}",
		"3\t4\ta\ta\r\n4\t3\t<eps>\t<eps>\r\n4": "{3 [{3 4 a } {4 3  }] map[4:]}",
		"0 1 a 1\n\n1 -0":                       "{0 [{0 1 a 0.36787944117144233}] map[1:]}",
		"0 1 1 1\n1 2 b\n2 Infinity":            "{0 [{0 1 1 0.36787944117144233} {1 2 b }] map[]}",
		"0 1 1 1\n1 2 7 7 Infinity":             "{0 [{0 1 1 }] map[]}",
		"\xd6\xfd\xb2\x7e\x06\x00":              "fstprint",
		"0 1 a b":                               "f:1:7: the two labels differ",
		"0 x a":                                 "f:1:3: a state is a whole number",
		"0 1 a a 0\n1 2 b":                      "f:2:6: expected a second label",
		"0 1 a\n1 2 b b 0":                      "f:2:9: too many fields",
		"0 1 a\n1 NaN":                          "f:2:3: a cost is a number",
	} {
		a, err := fsa.Parse(t.Context(), "f", []byte(source))
		if err != nil {
			testkit.Fails(t, err, want)
		} else {
			testkit.Equal(t, source, fmt.Sprintf("{%v %v %v}", a.Start, a.Arcs, a.Finals), want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("0 1 a a 0.5\n1 0 <eps> <eps>\n1 2")
	g := testkit.Grammar(f, `S -> "a" S | ""`)
	f.Fuzz(func(t *testing.T, source string) {
		if a, err := fsa.Parse(testkit.Quick(), "f", []byte(source)); err == nil {
			_, err = pipeline.Compile(testkit.Quick(), pipeline.Input{Grammar: g}, pipeline.Options{
				Stages:  []pipeline.Stage{pipeline.IntersectFSA(a)},
				Weights: true,
			})
			if _, tooLarge := errors.AsType[*pipeline.LimitError](err); !tooLarge {
				testkit.NoError(t, err)
			}
		}
	})
}
