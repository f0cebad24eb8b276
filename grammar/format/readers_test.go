package format_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/grammar/format"
	"mcfc/grammar/language"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/tools/testkit"
)

func parse(t *testing.T, source string, options format.Options) *grammar.Grammar {
	t.Helper()
	g, err := format.Parse(t.Context(), "test", []byte(source), options)
	testkit.NoError(t, err)
	return g
}

func TestFilesMeanWhatTheirAuthorsDo(t *testing.T) {
	const start = " startCategory(c)."
	for _, c := range []struct{ source, words, warning string }{
		{"S -> xSy | ε", `"", x y, x x y y`, "a symbol for each character"},
		{"S -> AB\nA -> ab\nB -> 0B1 | eps", "a b, a b 0 1", "a symbol for each character"},
		{"S -> xSy | a b", "xSy, a b", "read as one terminal"},
		{"S -> yes | no", "no, yes", ""},
		{`S -> "xSy" | "eps"`, "eps, xSy", ""},
		{"S -> x S y | eps", `"", x y, x x y y`, "read as the empty word"},
		{"S(X Y) -> A(X, Y)\nA(a, epsilon)", "a", "read as the empty word"},
		{"S -> eps b", "eps b", ""},
		{"S(uv) -> A(u) B(v)\nA(a)\nB(b)", "a b", ""},
		{`S = "a" letter . letter = /* any letter */ .`, "a", "only by a comment, so read as the empty word: letter"},
		{"S --> \"\u00a0\"", `"\u00a0"`, ""},
		{"1.0 S --> A A\n0.5 A --> \"a\"", "a a", ""},
		{"initial: [S]\nS → [[Var 0 0 T a Var 1 0]] (A A)\nA → [[T b]] ()", "b a b", ""},
		{"N = {S A}\nT = {\" b}\nV = {}\nP = {S(\" b) -> ε}\nS = S", `"\"" b`, ""},
		{"S -> S/NP 'b'\nS/NP -> 'a' |", "b, a b", ""},
		{"S -> 'a' [1.0] | 'b'", "a, b", "has 0, as in NLTK"},
		{"<e> ::= <e> + x | ( x ) | x", "x, ( x ), x + x", "the file has no strings"},
		{"<e> ::= <d>+\n<d> ::= 0", "0, 0 0, 0 0 0, 0 0 0 0", "read as an operator"},
		{"[1] a ::= b? [x#x79] [ WFC: none ]\n[2] b ::= 'c'..'d' 'e' 'f' 'g' 'h';", "x, y", ""},
		{"<a> ::= IF { '+' '+' '+' }", "IF, IF + + +", "no angle brackets"},
		{"a = 2 * ('b' | ), {'c', 'c', 'c'}- ;", "c c c, b c c c", ""},
		{"[a]::[=x,c]. [b,d]::[x]." + start, "a b d", ""},
		{"[a]::[=>x,c]. [b]::[=y,=y,x]. [y]::[y]." + start, "b a y y", ""},
		{"[a]::[x<=,c]. [b]::[=y,=y,x]. [y]::[y]." + start, "a b y y", ""},
		{"[a]::[x==>,c]. [b]::[=y,=y,x]. [y]::[y]." + start, "y b a y", ""},
		{"[a]::[<==x,c]. [b]::[=y,=y,x]. [y]::[y]." + start, "y a b y", ""},
		{"[a]::[=x,=x,+k,+k,c]. [b]::[x,-k]." + start, "", "the language is empty"},
		{"[a]::[=x,+k,=y,+q,c]. [b]::[x,-k,-q]. [y]::[y]." + start, "b y a", ""},
		{"[a]::[c]. [l,l]::[p]. [r,r]::[q]. [p]>>[c]. [c]<<[q]." + start, "a, a r r, l l a", ""},
		{":- op(500, xfy, ::).\n:- write('a. b').\n[Otto]::[d]. [-s]::[=d,c]." + start, "-s Otto", ""},
		{"hoot::=d v\nowls :: d  % birds\nε::=v c\n:: =v +k c\nbats::d −k", "bats hoot, hoot owls", ""},
		{"1.0 S --> N V\n1.0 N --> owls\n1.0 V --> hoot", "owls hoot", ""},
		{"S --> N \"\nN --> owls", `owls "\""`, ""},
		{"# birds\n1\tROOT\tN V # a rule\n1\tN\towls\n1\tV\thoot", "owls hoot", ""},
		{"1\tROOT\tS\n1\tS\towls", "owls", ""},
		{"S -> 'a' [0.99999] | 'b' [1e-05]", "a, b", ""},
		{"S -> 'a' S|<B-C>\nS|<B-C> -> 'b'|'c'", "a b, a c", ""},
		{
			"Grammar with 3 productions (start state = S)\n    PRP$ -> 'a\\\\b'\n    S -> PRP$ ''\n    '' -> \"'\"",
			`a\b '`, "",
		},
		{"<s> ::= \"a\" | \"b\" ; it's a comment\n  | <t> ; <t> ::= \"c\" ; /* so\nis this */", "a, b, c", ""},
		{"<s> -> <n> \"hoot\"\n<n> -> \"owls\"", "owls hoot", ""},
		{"<s> ::= <n> -> <n>\n<n> ::= x", "x -> x", ""},
		{"E -> E+a | a", "a, a + a", "a symbol for each character"},
		{"E -> E-a | a", "a, a - a", "a symbol for each character"},
		{"E -> E * id\n  | (E) | id", "id, ( id ), id * id", "a symbol for each character"},
		{"S -> (SS) | ε", `"", ( ), ( ( ) )`, "a symbol for each character"},
		{"[a]::[c]. ['it''s']::[=nn,c]." + start, "a", "test:1:23: warning: nothing can check =nn"},
	} {
		g := parse(t, c.source, format.Options{})
		testkit.Equal(t, c.source, strings.Join(testkit.Words(g, 4), ", "), c.words)
		warnings := fmt.Sprint(g.Warnings())
		if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "[]" {
			t.Errorf("%s: the warnings are %s", c.source, warnings)
		}
	}
}

func TestTreebankNumbersAreCounts(t *testing.T) {
	const lexicon, want = "w\tA 1\tB 9\nv\tB 90", `%[1]s(x) <- A(x) @ 3/4; %[1]s(x) <- B(x) @ 1/4; A("w") @ 1; B("w") @ 9/99; B("v") @ 90/99`
	for rules, start := range map[string]string{
		"ROOT\tA\t0\t3\nROOT\tB\t0\t1":   "ROOT",
		"3\tTOP\tA\n1\tTOP\tB":           "TOP",
		"X=1\tA\t0\t3/7\nX=1\tB\t0\t1/2": "`X=1`",
		"%\tA\t0\t3\n%\tB\t0\t1":         "`%`",
		"\"\tA\t0\t3\n\"\tB\t0\t1":       "`\"`",
	} {
		testkit.Equal(t, rules, parse(t, rules, format.Options{Lexicon: []byte(lexicon)}).Rules(),
			testkit.Grammar(t, fmt.Sprintf(want, start)).Rules())
	}
	const rules = "NP\tA\t0\t1\nS\tNP\tB\t01\t1\nVROOT\tS\t0\t1"
	testkit.Equal(t, "the start", parse(t, rules, format.Options{Lexicon: []byte(lexicon)}).Start(), "VROOT")
	testkit.Equal(t, "the start given", parse(t, rules, format.Options{
		Lexicon: []byte(lexicon),
		Start:   "S",
	}).Start(), "S")
}

func TestWritersKeepToTheOtherToolsAssumptions(t *testing.T) {
	back := roundTrip(t, testkit.Grammar(t,
		`S(y x) <- A(x, y); A(x, y) <- B(x, y); B("a", "b"); S(x) <- Lost(x)`), format.Rustomata)
	testkit.Equal(t, "rustomata", back.Rules(),
		testkit.Grammar(t, `S(x y) <- A(x, y); A(x, y) <- B(x, y); B("b", "a")`).Rules())
	testkit.Equal(t, "the clauses of the empty language",
		roundTrip(t, testkit.Grammar(t, "start S"), format.SRCG).Len(), 1)
	for _, weight := range []string{"1e-310", "3e-500", strings.Repeat("1", 400) + "/" + strings.Repeat("3", 400)} {
		for _, f := range []format.Format{format.Guillaumin, format.Rustomata} {
			g := testkit.Grammar(t, `S("a") @ `+weight)
			testkit.Equal(t, string(f), mcfg.Open(roundTrip(t, g, f)).Value(0).Text(12), mcfg.Open(g).Value(0).Text(12))
		}
	}
}

func TestNLTKHoldsContextFreeGrammars(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Grammars().Draw(t, "grammar")
		if back := roundTrip(t, g, format.NLTK); back != nil || g.FanOut() == 1 {
			testkit.Equal(t, "words", testkit.Words(back, 6), testkit.Words(g, 6))
		}
	})
	testkit.Equal(t, "weights that NLTK refuses are refused",
		roundTrip(t, testkit.Grammar(t, `S -> "a" @ 0.5`), format.NLTK) == nil, true)
}

func TestGzip(t *testing.T) {
	pack := func(repeats int, content []byte) []byte {
		var b bytes.Buffer
		w := gzip.NewWriter(&b)
		_, err := w.Write(content)
		testkit.NoError(t, errors.Join(err, w.Close()))
		return bytes.Repeat(b.Bytes(), repeats)
	}
	packed := pack(1, testkit.Read(t, sample("lists.bnf")))
	testkit.Equal(t, "rules", parse(t, string(packed), format.Options{}).Rules(),
		testkit.Load(t, sample("lists.bnf")).Rules())
	_, err := format.Parse(t.Context(), "cut", packed[:len(packed)-9], format.Options{})
	testkit.Fails(t, err, "damaged gzip")
	_, err = format.Parse(t.Context(), "large", pack(text.MaxSize>>20+1, bytes.Repeat([]byte(" "), 1<<20)),
		format.Options{})
	testkit.Fails(t, err, "over the limit")
}

func TestALineOfAMillionAlternatives(t *testing.T) {
	const n = 1<<20 + 1
	testkit.Equal(t, "rules", parse(t, `S -> "b" @ 1`+strings.Repeat(`|"a"`, n-1), format.Options{}).Len(), n)
}

func TestARealMinimalistGrammarAgreesWithItsTranslation(t *testing.T) {
	ours := testkit.Load(t, testkit.Real(t, "ccpc/larsonian1.pl"))
	found, err := language.Compare(t.Context(), ours, testkit.Load(t, testkit.Real(t, "ccpc/larsonian1.mcfg")), 4)
	if err != nil || !found.Equal || ours.Len() > 1200 {
		t.Errorf("%d rules, %+v, error %v", ours.Len(), found, err)
	}
}

func TestAPCFGOfCCPCMayListItsTerminalsLast(t *testing.T) {
	g := parse(t, strings.Repeat("1 S --> A A\n", 2000)+`1 A --> "a"`, format.Options{})
	testkit.Equal(t, "words", testkit.Words(g, 2), []string{"a a"})
}

func TestEisnersNumbersAreOdds(t *testing.T) {
	g := parse(t, "3\tROOT\ta b\n1\tROOT\tc", format.Options{})
	testkit.Equal(t, "rules", g.Rules(), testkit.Grammar(t, `ROOT -> "a" "b" @ 3/4 | "c" @ 1/4`).Rules())
}

func TestAFileSavedOnWindowsReadsLikeACleanOne(t *testing.T) {
	for _, path := range testkit.Glob(t, sample("lists.*")) {
		clean := string(testkit.Read(t, path))
		saved := "\uFEFF" + strings.ReplaceAll(clean, "\n", "\r\n")
		testkit.Equal(t, path, parse(t, saved, format.Options{}).Rules(), parse(t, clean, format.Options{}).Rules())
	}
}
