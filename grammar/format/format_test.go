package format_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/grammar/chart"
	"mcfc/grammar/format"
	"mcfc/grammar/language"
	"mcfc/internal/tools/testkit"
)

func Example() {
	ctx := context.Background()
	g, err := format.Parse(ctx, "list.ebnf", []byte(`List = "x" [ "," List ] .`), format.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := format.Write(ctx, os.Stdout, g, format.Rustomata); err != nil {
		log.Fatal(err)
	}
	// Output:
	// initial: [List]
	//
	// List → [[T "x", Var 0 0]] ("List.1")
	// "List.1" → [[]] ()
	// "List.1" → [[T ",", Var 0 0]] (List)
}

var twoWay = []format.Format{format.MCFG, format.Guillaumin, format.Rustomata, format.SRCG, format.JSON}

// roundTrip writes g and reads it back. It returns nil if the format refuses g.
func roundTrip(t testkit.T, g *grammar.Grammar, f format.Format) *grammar.Grammar {
	t.Helper()
	var b bytes.Buffer
	err := format.Write(context.Background(), &b, g, f)
	if errors.Is(err, format.ErrCannotHold) {
		testkit.Equal(t, "what a refusal wrote", b.String(), "")
		return nil
	}
	testkit.NoError(t, err)
	testkit.Equal(t, "the format of\n"+b.String(), format.Detect(b.Bytes()), f)
	back, err := format.Parse(context.Background(), string(f), b.Bytes(), format.Options{})
	testkit.NoError(t, err)
	return back
}

func TestRoundTripsKeepTheLanguage(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Grammars().Draw(t, "grammar")
		for _, f := range twoWay {
			testkit.Equal(t, string(f)+" of\n"+g.String(), testkit.Words(roundTrip(t, g, f), 6), testkit.Words(g, 6))
		}
	})
}

func TestAwkwardGrammarsSurviveOrAreRefused(t *testing.T) {
	for rules, refusedBy := range map[string]string{
		`start S`: "",
		"start `a b`; `a b` -> S S_1 `%` `initial` `ε`; S -> \"x\"; S_1 -> \"X1\"; `%` -> \"S\"; initial -> \"T\"; `ε` -> \"語\"": "",
		`S -> "#" | "%" | "*" | "&" | "[" | "“" | "a”b"`:                                                                         "",
		`S -> "<-" | "ε" | "," | "-->"`:      "srcg",
		`S -> "\"" | "a\"b" | "\\" | "\"\""`: "rustomata",
		`S -> "(" S ")" | "(*"`:              "guillaumin srcg",
		`S -> "New York"`:                    "guillaumin srcg",
		`S -> "a\nb"`:                        "guillaumin rustomata srcg",
	} {
		g := testkit.Grammar(t, rules)
		for _, f := range twoWay {
			back := roundTrip(t, g, f)
			testkit.Equal(t, fmt.Sprint(f, " refuses ", rules), back == nil, strings.Contains(refusedBy, string(f)))
			if back != nil {
				testkit.Equal(t, fmt.Sprint(f, " of ", rules), testkit.Words(back, 5), testkit.Words(g, 5))
			}
		}
	}
}

func TestGuillauminRulesAreBinaryWithLowFanOut(t *testing.T) {
	for rules, fanOut := range map[string]int{
		`S -> A "a" A "b" "c" A | ""; A -> "a"`:                                               1,
		`S(x1 y1 z1 u x2 y2 z2) <- A(x1, x2), A(z1, z2), A(y1, y2), S(u); A("a", "b"); S("")`: 2,
	} {
		g := testkit.Grammar(t, rules)
		back := roundTrip(t, g, format.Guillaumin)
		testkit.Equal(t, "rank and fan-out", [2]int{back.Rank(), back.FanOut()}, [2]int{2, fanOut})
		testkit.Equal(t, "words", testkit.Words(back, 12), testkit.Words(g, 12))
	}
}

func TestDerivationsKeepTheirWeights(t *testing.T) {
	for _, f := range []format.Format{format.MCFG, format.Guillaumin, format.Rustomata, format.JSON} {
		p, err := chart.NewParser(t.Context(), roundTrip(t, testkit.Example(t, "dutch"), f))
		testkit.NoError(t, err)
		forest, err := p.Parse(t.Context(), strings.Fields("dat ik hem haar zag leren zwemmen"))
		testkit.NoError(t, err)
		trees, err := forest.Best(t.Context(), 2)
		testkit.NoError(t, err)
		if len(trees) != 1 || math.Abs(trees[0].LogWeight-math.Log(0.6*0.3*0.7/8)) > 1e-9 {
			t.Errorf("%s: %v", f, trees)
		}
	}
}

func sample(name string) string { return testkit.Path("testdata", "formats", name) }

func TestSamples(t *testing.T) {
	want := testkit.Words(testkit.Load(t, sample("agreement.mcfg")), 6)
	for _, path := range testkit.Glob(t, sample("agreement.*")) {
		testkit.Equal(t, "format", "."+string(format.Detect(testkit.Read(t, path))), filepath.Ext(path))
		testkit.Equal(t, path, testkit.Words(testkit.Load(t, path), 6), want)
	}
	g, err := format.Parse(t.Context(), "rules", testkit.Read(t, sample("nonempty.discodop")),
		format.Options{Lexicon: testkit.Read(t, sample("nonempty.lexicon"))})
	testkit.NoError(t, err)
	testkit.Equal(t, "disco-dop", testkit.Words(g, 6), want[1:])
	lists := testkit.Load(t, sample("lists.ebnf"))
	testkit.Equal(t, "EBNF", testkit.Words(lists, 4), []string{"[ ]", "[ 0 ]", "[ 1 ]", "[ [ ] ]"})
	for _, path := range testkit.Glob(t, sample("lists.*")) {
		testkit.Equal(t, "format", "."+string(format.Detect(testkit.Read(t, path))), filepath.Ext(path))
		testkit.Equal(t, path, testkit.Words(testkit.Load(t, path), 7), testkit.Words(lists, 7))
	}
}

func TestDetectIsNotMisled(t *testing.T) {
	for source, want := range map[string]format.Format{
		`S -> "-->" | "[" | "="`:        format.MCFG,
		"S\t->\ta\t0\t1":                format.MCFG,
		"# S --> A\nstart S":            format.MCFG,
		"initial :- a":                  format.MCFG,
		`N = { "a" } . P = { N } .`:     format.EBNF,
		"S = S\nN = {S}\nP = {}":        format.SRCG,
		"start p\nfinal\nrestriction 1": format.TSA,
		`p "a" _ id -> p`:               format.TSA,
	} {
		testkit.Equal(t, source, format.Detect([]byte(source)), want)
	}
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	const header = `{"format": "mcfc-grammar", "version": 1, "start": "S", "rules": `
	for source, want := range map[string][]string{
		"S --> A [0,0;0,0]":                                {"test:1:14", "copies"},
		"S --> A [0,0\nA --> \"a":                          {"test:1:13", "test:2:7", "never closed"},
		"S --> A [1,0]":                                    {"test:1:10", "no child 1"},
		"A --> \"a\"":                                      {"no start symbol"},
		"S_1 --> \"a\"\nS_2 --> \"b\"":                     {"test:2:1", "S_1, S_2"},
		"initial: [S]\nS → [[X a]] ()":                     {"test:2:7", `"T" or "Var"`},
		"S → [[T a]] ()":                                   {"initial: [S]"},
		"S = S\nT = {a}\nP = {S(b) -> ε}":                  {"test:3:8", "neither T nor V"},
		"S = S\nV = {X}\nP = {S(X) -> A(X X)}":             {"test:3:14", "not a simple RCG"},
		"S\tA\t0\t1":                                       {"needs its lexicon"},
		`A = "\q" .`:                                       {"test:1:5", "escape"},
		`A = "\ud800" .`:                                   {"test:1:5", "escape"},
		"A = \"a\" .\nB = ( \"b\" .":                       {"test:2:11", "expected"},
		`A = "z" … "a" .`:                                  {"test:1:5", "range"},
		`{"format": "mcfc-grammar", "version": 2}`:         {"test:1:39", "version 1 only"},
		header + `[], "start": "T"}`:                       {"unknown or repeated"},
		header + `[]} x`:                                   {"text after"},
		header + `[{"head": "S"}]}`:                        {`"components" is missing`},
		header + `[{"head": "\ud800"}]}`:                   {"surrogate"},
		header + `[{"head": "S", "components": [[[0]]]}]}`: {"whole number"},
		header + `[]},,:`:                                  {"text after"},
		"[a]::[d,=n].": {
			"test:1:9", "=n cannot follow the category d", "guessed to be mg",
		},
		"[a]::[-k,d].":                          {"-k cannot stand before"},
		"[a]::[=n].":                            {"test:1:6", "no category"},
		"[a]::[D].":                             {"variable in Prolog"},
		"[a]::[d].":                             {"startCategory"},
		"a ::= [^b-a]":                          {"test:1:9", "a range goes"},
		"a ::= b - 'c'":                         {"an exception"},
		"a = b - 'c' ;":                         {"an exception"},
		"a = ? any letter ? ;":                  {"prose"},
		"a = 'b', c ;\nc = 'd' 'e' ;":           {"test:2:9", "guessed to be iso"},
		"S -> NP-SUBJ 'a'\nNP-SUBJ -> 'b":       {"test:2:12", "guessed to be nltk"},
		"A = \"a\"":                             {`expected ".",`},
		`list = "p" list / "q"`:                 {"ABNF"},
		"a::d\nb::d= v":                         {"test:2:4", "directional selector d="},
		"[a]::[d=,v].":                          {"test:1:7", "directional selector d="},
		"a::d\nb::=d v":                         {"no start symbol"},
		"a::c\nb::=d? v":                        {"test:2:4", "expected a feature"},
		"[a]::[c].\n:- op(1":                    {"test:2:3", "never ends"},
		"S --> a\nS --> b\nx S --> b":           {"test:3:1", "weight"},
		"1\tS\ta b\n2":                          {"test:2:1", "a head"},
		"% start S\nS -> NP[NUM=?n] VP[NUM=?n]": {"feature grammar"},
		"interpretation s: de.Algebra\nS! -> r\n[s] a": {"IRTG"},
		"initial: [S]\nS → [T a, Nt S]":                {"context-free grammar of rustomata"},
		"restriction 1":                                {"an automaton, not a grammar"},
	} {
		_, err := format.Parse(t.Context(), "test", []byte(source), format.Options{})
		testkit.Fails(t, err, want...)
	}
}

// withoutDashes renames the terminals that a simple RCG cannot hold.
func withoutDashes(t *testing.T, g *grammar.Grammar) *grammar.Grammar {
	return testkit.Grammar(t, strings.ReplaceAll(g.String(), `"-`, `"~`))
}

func TestRealGrammarsConvertAndComeBack(t *testing.T) {
	for _, pattern := range []string{"ccpc/*mcfg", "rustomata/*", "cl-toolbox/*"} {
		for _, path := range testkit.Glob(t, testkit.Real(t, pattern)) {
			for _, f := range twoWay {
				g := testkit.Load(t, path)
				maxLength := 8
				if strings.Contains(path, "larsonian") {
					maxLength = 3
					if f == format.SRCG && roundTrip(t, g, f) == nil {
						g = withoutDashes(t, g)
					}
				}
				result, err := language.Compare(t.Context(), g, roundTrip(t, g, f), maxLength)
				if err != nil || !result.Equal {
					t.Errorf("%s as %s: %+v, %v", path, f, result, err)
				}
			}
		}
	}
}
