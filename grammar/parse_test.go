package grammar_test

import (
	"errors"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/internal/tools/testkit"
)

const clean = `start S
S(x1 x2) <- A(x1, x2)
A("a" x1, "é" x2) <- A(x1, x2)
A("", "")
`

func TestSpellingsGiveTheCleanFile(t *testing.T) {
	replaced := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	utf16 := func(order unicode.Endianness) string {
		encoded, err := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(clean)
		testkit.NoError(t, err)
		return encoded
	}
	for name, spelling := range map[string]string{
		"no start line":       replaced("start S\n", ""),
		"left arrow":          replaced("<-", "←"),
		"Prolog":              replaced("<-", ":-", ")\n", ").\n"),
		"right arrow":         replaced("<-", "->"),
		"right arrow sign":    replaced("<-", "→"),
		"epsilon":             replaced(`A("", "")`, `A(ε, ε) -> ε`),
		"nothing":             replaced(`A("", "")`, `A(,) <-`),
		"after an arrow":      replaced("<- ", "<-\n  "),
		"inside brackets":     replaced(", ", ",\n  "),
		"bare terminals":      replaced(`"a"`, "a", `"é"`, "é"),
		"single quotes":       replaced(`"`, "'"),
		"curly quotes":        replaced(`"a"`, "“a”", `"é"`, "„é“", `""`, "“”"),
		"no-break spaces":     replaced(" ", "\u00a0"),
		"decomposed":          replaced("é", "e\u0301"),
		"escapes":             replaced("é", `e\u0301`, `"a"`, `"\x61"`),
		"CRLF":                replaced("\n", "\r\n"),
		"CR":                  replaced("\n", "\r"),
		"no last newline":     strings.TrimSpace(clean),
		"byte-order mark":     "\ufeff" + clean,
		"UTF-16 little ended": utf16(unicode.LittleEndian),
		"UTF-16 big ended":    utf16(unicode.BigEndian),
	} {
		g, err := grammar.Parse(t.Context(), name, []byte(spelling))
		testkit.NoError(t, err)
		testkit.Equal(t, name, g.String(), clean)
	}
}

func TestBodiesAndShorthand(t *testing.T) {
	for spelling, want := range map[string]string{
		`S(x y) <- A(x) A(y); A("a")`:           `S(x y) <- A(x), A(y); A("a")`,
		`S(x y) <- A(x),; A(y); A("a")`:         `S(x y) <- A(x), A(y); A("a")`,
		`S -> "(" S ")" S | ""`:                 `S("(" x ")" y) <- S(x), S(y); S("")`,
		`S -> a S b @ 0.5; | ε @ 1 / 2`:         `S("a" x "b") <- S(x) @ 0.5; S("") @ 1/2`,
		`A(X Y) -> B(X, Y); B(a X, c) -> A(X).`: `A(X Y) <- B(X, Y); B("a" X, "c") <- A(X)`,
		"`a b` -> \"x\" `start`; `start` -> ε":  "`a b`(\"x\" x) <- `start`(x); `start`(\"\")",
	} {
		_, rules, _ := strings.Cut(testkit.Grammar(t, spelling).String(), "\n")
		testkit.Equal(t, spelling, rules, strings.ReplaceAll(want, "; ", "\n")+"\n")
	}
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	for source, want := range map[string][]string{
		"S(\"a\"\nS(\"b\") <- A(x)":         {"test:1:6", `expected ")"`},
		`S("a) <- A(x)`:                     {"test:1:3", "never closed"},
		`S("a") <- (`:                       {"test:1:11", `unexpected "("`},
		`S -> a -> b`:                       {"test:1:8", `unexpected "->"`},
		`S | a`:                             {"test:1:3", `unexpected "|"`},
		`S("\q")`:                           {"test:1:4", "bad escape"},
		`S("a" y) <- A(x)`:                  {"test:1:7", "y is not a variable"},
		`S("a" x2) <- A(x1)`:                {"did you mean x1?"},
		"S(a X) <- A(X)\nA(a X)":            {"test:2:5", "a variable in another rule"},
		`S(x) <- A(x), B(x)`:                {"test:1:17", "bound twice"},
		`S(x) <- A(x y)`:                    {"test:1:13", "among the variables"},
		`S(x) <- A("a")`:                    {"test:1:11", "among the variables"},
		`S("a") @ heavy`:                    {"test:1:10", "not a weight"},
		`S -> "p"* "q"`:                     {"test:1:9", "no repetition"},
		`S(xxx "b") <- A(x, xx)`:            {"xxx is not a variable"},
		`S("a") @ 1/0`:                      {"not a weight"},
		"start S\nstart T":                  {"test:2:7", "a second start line"},
		`S -> "a" + "b"`:                    {"test:1:10", "no repetition"},
		"S -> a* b":                         {"test:1:7", "no repetition"},
		"S -> (a | b) c":                    {"test:1:6", "no partner"},
		`1 / 2 S -> "a"`:                    {"test:1:1", `write S -> "a" @ 1/2`},
		"S -> a ~ b":                        {"test:1:8", "put a terminal in"},
		"S -> a, b":                         {"test:1:7", "a comma could be"},
		"# nothing":                         {"no rules"},
		"S -> \"caf\xe9\"":                  {"test:1:10", "Windows-1252"},
		"S\x00 \x00-\x00>\x00":              {"UTF-16 without a byte-order mark"},
		"\xff\xfeS\x00\x00\xd8":             {"damaged UTF-16"},
		"\x1b[31mS -> \"a\"\x1b[0m":         {"colour code"},
		"\tS(\"語語\"\tx x) <- A(x)\nA(\"\")": {"\n    \t        \t  ^"},
	} {
		_, err := grammar.Parse(t.Context(), "test", []byte(source))
		testkit.Fails(t, err, want...)
	}
}

func TestOneRunReportsUpToTwentyErrors(t *testing.T) {
	for lines, want := range map[int]int{3: 3, 20: 20, 500: 20} {
		_, err := grammar.Parse(t.Context(), "test", []byte(strings.Repeat("S(x x) <- S(x)\n", lines)))
		bad, ok := errors.AsType[*grammar.InputError](err)
		if !ok || len(bad.Diagnostics) != want || bad.Truncated != (lines > want) {
			t.Errorf("%d bad lines gave %v", lines, err)
		}
	}
}

func TestWarnings(t *testing.T) {
	for rules, want := range map[string]string{
		`S -> "a" Nuon | ""; Noun -> "n"`:          "did you mean Noun?",
		`S -> "a"; T -> "b"`:                       "unreachable from the start symbol S: T",
		`S -> "a" | T; T -> T`:                     "unproductive (no derivation ends): T",
		`S -> S`:                                   "the language is empty",
		`S -> a Verb`:                              "read as a terminal: Verb",
		`S -> "a" | A B C D E F G H I J K L M N O`: "also undefined: F, G, H, I, J and 5 more",
	} {
		var all []string
		for _, w := range testkit.Grammar(t, rules).Warnings() {
			all = append(all, w.String())
		}
		if got := strings.Join(all, "\n"); !strings.Contains(got, want) || len(all) > 6 {
			t.Errorf("%s: the warnings are\n%s\nwant %q", rules, got, want)
		}
	}
}

func TestPrintingKeepsCommentsNamesAndOrder(t *testing.T) {
	g := testkit.Grammar(t, "# top; ; ; S(left  right)<-B(left,right)@ 1e-3 # beside; ; # above; B(\"b\",\"\"); S->\"a\"; # end; ; ")
	testkit.Equal(t, "text", g.String(), `# top

start S
S(left right) <- B(left, right) @ 1e-3  # beside

# above
B("b", "")
S("a")
# end
`)
}

func TestPrintedGrammarsReadBack(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Grammars().Draw(t, "grammar")
		back, err := grammar.Parse(t.Context(), "printed", []byte(g.String()))
		testkit.NoError(t, err)
		testkit.Equal(t, "rules", back.Rules(), g.Rules())
	})
}

func TestAnErrorInTheFirstRuleBringsNoOther(t *testing.T) {
	_, err := grammar.Parse(t.Context(), "test", []byte("S(u v) <- A(u, v))\nA(\"p\", \"q\")"))
	if bad, ok := errors.AsType[*grammar.InputError](err); !ok || len(bad.Diagnostics) != 1 {
		t.Errorf("got %v", err)
	}
}
