package grammar_test

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"mcfc/grammar"
	"mcfc/internal/tools/testkit"
)

func TestAnOutlineDespiteErrors(t *testing.T) {
	const source = "\uFEFFS(uv) <- A(u), `B é`(v)  # two\r\nA(\"e\u0301\" oops)\r\nA -> \"a\" A @ 1/2 | \"\"\r\n`B é`(x <- A(x)\r\n`B é`(\"b\")"
	o, err := grammar.ParseOutline(t.Context(), "g", []byte(source))
	testkit.NoError(t, err)
	g, ranges, err := o.Grammar(t.Context())
	testkit.NoError(t, err)
	var faults, rules, names []string
	for _, d := range o.Diagnostics {
		faults = append(faults, fmt.Sprint(d.Code, " ", source[d.Range.Start:d.Range.End], " ", d.Position, " ", d.End))
	}
	for _, r := range ranges {
		rules = append(rules, source[r.Start:r.End])
	}
	for _, n := range o.Names {
		names = append(names, source[n.Range.Start:n.Range.End])
	}
	testkit.Equal(t, "errors", faults, []string{"unbound oops g:2:7 g:2:11", "syntax <- g:4:9 g:4:11"})
	testkit.Equal(t, "rules", rules, []string{"S(uv) <- A(u), `B é`(v)", `"a" A @ 1/2`, `""`, "`B é`(\"b\")"})
	testkit.Equal(t, "names", strings.Join(names, " "), "S u v A u `B é` v A oops A A `B é` x A x `B é`")
	testkit.Equal(t, "words", testkit.Words(g, 2), []string{"b", "a b"})
}

func FuzzOutline(f *testing.F) {
	f.Add("S(x y) <- A(x, y)\nA(\"a\", ε) @ 1/2\r\nB -> aBb | `c`\nstart S")
	f.Fuzz(func(t *testing.T, source string) {
		o, err := grammar.ParseOutline(testkit.Quick(), "g", []byte(source))
		if err != nil || !utf8.ValidString(source) {
			return
		}
		_, err = grammar.Parse(testkit.Quick(), "g", []byte(source))
		testkit.Equal(t, "has errors", len(o.Diagnostics) > 0 && !o.Diagnostics[0].Warning, err != nil)
		g, rules, err := o.Grammar(t.Context())
		testkit.NoError(t, err)
		testkit.Equal(t, "rules", len(rules), g.Len())
		end := 0
		for _, n := range o.Names {
			if n.Range.Start < end || n.Range.End < n.Range.Start || n.Range.End > len(source) {
				t.Fatalf("%+v after %d", n, end)
			}
			end = n.Range.End
		}
	})
}
