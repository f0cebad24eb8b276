package simplify_test

import (
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/internal/construct/simplify"
	"mcfc/internal/mcfg"
	"mcfc/internal/tools/testkit"
)

func simplified(t testkit.T, g *grammar.Grammar) *grammar.Grammar {
	simple, err := simplify.Of(testkit.Oracle().Meter, mcfg.Open(g))
	testkit.NoError(t, err)
	return mcfg.Seal[grammar.Grammar](simple)
}

func TestKeepsTheLanguageAndRaisesNothing(t *testing.T) {
	check := func(t testkit.T, g *grammar.Grammar) {
		before := g.String()
		simple := simplified(t, g)
		testkit.Equal(t, "words", testkit.Words(simple, 6), testkit.Words(g, 6))
		testkit.Equal(t, "the input", g.String(), before)
		if simple.Rank() > g.Rank() || simple.FanOut() > g.FanOut() {
			t.Fatalf("%v became\n%v", g, simple)
		}
	}
	check(t, testkit.Grammar(t, `S -> A B | "s"; A -> S B "a"; B -> "b" B | "c"`))
	// The components of R have one colour, as they can be rotated. No two can be swapped.
	check(t, testkit.Grammar(t, `S(x y z) <- R(x, y, z); S(y x z "d") <- R(x, y, z); R("a", "b", "c"); R("b", "c", "a"); R("c", "a", "b")`))
	testkit.Check(t, func(t *rapid.T) { check(t, testkit.Grammars().Draw(t, "grammar")) })
}

func TestEachPassDoesItsJob(t *testing.T) {
	for pass, c := range map[string]struct{ rules, want string }{
		"empty components": {
			`S(x "a" y) <- A(x, y); A("b" x, y) <- A(x, y); A("", "")`,
			`S(x "a") <- A(x); A("b" x) <- A(x); A("")`,
		},
		"merging in another order": {
			`S(x "c" y) <- A(x, y); S(y "d" x) <- B(x, y); A("a" x, "b" y) <- A(x, y); A("", ""); B("b" x, "a" y) <- B(x, y); B("", "")`,
			`S(x1 "c" x2) <- A(x1, x2); S(x1 "d" x2) <- A(x1, x2); A("a" x1, "b" x2) <- A(x1, x2); A("", "")`},
		"a symmetric child": {
			`S(x "c" y) <- R(x, y); S(y "c" x) <- R(x, y); R("a" x, "b" y) <- R(x, y); R("b" x, "a" y) <- R(x, y); R("", "")`,
			`S(x1 "c" x2) <- R(x1, x2); R("a" x1, "b" x2) <- R(x1, x2); R("b" x1, "a" x2) <- R(x1, x2); R("", "")`},
		"a single rule": {`S -> A A; A -> "a"`, `S("a" "a")`},
		"a single use":  {`S -> A | "s"; A -> "a" | "b"`, `S("a"); S("b"); S("s")`},
		"fusing":        {`S(x y) <- A(x, y); A("a" x, y "b") <- A(x, y); A("", "")`, `S("a" x "b") <- S(x); S("")`},
		"repeats":       {`S -> "a" | "a" | S`, `S("a")`},
	} {
		testkit.Equal(t, pass, simplified(t, testkit.Grammar(t, c.rules)).String(), testkit.Grammar(t, c.want).String())
	}
}
