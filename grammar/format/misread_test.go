package format_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/grammar/format"
	"mcfc/internal/mcfg"
	"mcfc/internal/tools/testkit"
)

func TestFilesGiveTheLanguageOfTheirOwnTool(t *testing.T) {
	const antlr, yacc = "grammar G; ", "%%\n"
	for _, c := range []struct{ source, words, warning string }{
		{"S → 'a::c%'", "a::c%", ""},
		{"start S\nS → 'a::c%'\n| 'b::c'", "a::c%, b::c", ""},
		{"<s> ::= \"!\" <b>\n<b> ::= yes | no", "! no, ! yes", "no angle brackets"},
		{"<s> ::= \"b ::= \" b", `"b ::= " b`, "no angle brackets"},
		{"<s> ::= <b> \"|\" <b>\n<b> ::= x", "x | x", "no angle brackets"},
		{"<s> ::= <b>\n  \"ab\"\n<b> ::= x", "x ab", "no angle brackets"},
		{"<q> ::= \" | x", `"\"", x`, "the file has no strings"},
		{"<s> ::= \"\"\" <t> \"\"\"\n<t> ::= \"a\"", `"\"" a "\""`, ""},
		{"1\tROOT\tN V\t3\n1\tN\towls\n1\tV\thoot", "owls hoot 3", "fourth column"},
		{"Grammar with 2 productions (start state = 'Top')\n Top -> A\n A -> 'a'", "a", ""},
		{"list\n= \"p\" { \"p\" \"p\" } .", "p, p p p", ""},
		{"list\n= 'p', 'q' ;", "p q", ""},
		{"0.5 S -> S S S\n0.5 S -> a", "a, a a a", ""},
		{"0.5\tS\t->\ta b", "a b", ""},
		{antlr + "file : line+ EOF ; line : ID (NL | EOF) ;", "ID, ID NL, ID NL ID, ID NL ID NL", ""},
		{antlr + "s : 'a' WS 'b' | 'c' ; WS : ' '+ -> skip ;", "c", "never sees these tokens"},
		{antlr + "s : 'a' ' '? ('b' | C)  ; WS : ' ' -> skip ; C : 'c' -> channel(HIDDEN) ;", "a b", "WS, C"},
		{antlr + "stmt : (view | 'go') EOF ; view : 'view' stmt ; hint : 'h' EOF ;", "go, view go, view view go, view view view go", "start symbol stmt: hint"},
		{antlr + "all : 'a' end 'b'? ; end : ';' | EOF ;", "a, a ;, a ; b", ""},
		{antlr + `s : 'a' { f("""x"); } | 'b' { f("""y"); } | 'c' ;`, "a, b, c", ""},
		{antlr + "s : 'a' { # `\n} | 'b' { # `\n} | 'c' ;", "a, b, c", ""},
		{antlr + "s : 'a' { let x: &'a str; } ;", "a", ""},
		{antlr + "e : e '*' e | N ;", "N, N * N", "precedence"},
		{antlr + "e : e '!' | N ;", "N, N !, N ! !, N ! ! !", ""},
		{antlr + "s : public t[4 // 2] ; public : 'p' ; private t[int x] : 't' ;", "p t", ""},
		{yacc + "s : 'a' { x = 1 ` 2; } | 'b' { x = 1 ` 2; } | 'c' { if (x) <% y; } } ;", "a, b, c", ""},
		{yacc + `s : "a" YYEOF | YYerror | YYUNDEF ;`, "YYUNDEF, a YYEOF", "error rules"},
		{"%token END 0\n%%\ns : t t ; t : 'a' | END ;", "END END, a END, a a", ""},
		{"#line 1 \"x.y\"\n%token A$B\n%%\n#line 3\ns : A$B ;", "A$B", ""},
	} {
		g := parse(t, c.source, format.Options{})
		testkit.Equal(t, c.source, strings.Join(testkit.Words(g, 4), ", "), c.words)
		warnings := fmt.Sprint(g.Warnings())
		if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "[]" {
			t.Errorf("%s: the warnings are %s", c.source, warnings)
		}
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	many := func(symbol string) string { return strings.Repeat(symbol, mcfg.MaxRank+1) }
	for source, want := range map[string]string{
		"%%\ns : '' | 'a' s ;":                                                       "%empty",
		"prog ::= expr(A) PLUS expr(B). { x = A - B; … }":                            "Lemon",
		"%token <int> INT\n%start <int> main\n%%\nmain:\n| e = INT { e }":            "Menhir",
		"{\nmodule Main where\n}\n%name calc\n%tokentype { Token }\n%%\nE : x { 1 }": "Happy",
		"class Calc\nrule\n  exp: exp '+' exp { result += val[2] }\nend":             "Racc",
		"S -> 'caf\xe9'":                      "test:1:10: byte 0xE9",
		"# \xe8\nS -> caf\xe9":                "test:2:9: byte 0xE9",
		"<s> ::= [a-\xe9]":                    "byte 0xE9",
		"grammar G; s : A ; A : 'caf\xe9' ;":  "byte 0xE9",
		"grammar G; s : " + many("A? ") + "$": "children in a rule",
		"s ::= " + many("a? ") + "$":          "children in a rule",
		"s = " + many("[a], ") + "$ ;":        "children in a rule",
		"s = " + many("[a] ") + "$ .":         "children in a rule",
	} {
		_, err := format.Parse(t.Context(), "test", []byte(source), format.Options{})
		testkit.Fails(t, err, want)
	}
}

func TestALegacyByteMayStandInAComment(t *testing.T) {
	for f, source := range map[format.Format]string{
		format.MCFG:       "# caf\xe9\nS -> 'a' # \xff\xe9",
		format.ANTLR:      "grammar G; // caf\xe9\ns : 'a' { \"\xe9\" } ;",
		format.Yacc:       "/* caf\xe9 */\n%%\ns : 'a' ;",
		format.BNF:        "; caf\xe9\n<s> ::= 'a'",
		format.EBNF:       "// caf\xe9\nS = \"a\" .",
		format.ISO:        "(* caf\xe9 *)\ns = 'a' ;",
		format.NLTK:       "# caf\xe9\nS -> 'a' [1.0]",
		format.Johnson:    "# caf\xe9\n1 S --> a",
		format.Eisner:     "1\tROOT\ta # caf\xe9",
		format.MG:         "% caf\xe9\n[a]::[c].\nstartCategory(c).",
		format.Guillaumin: "(* caf\xe9 *)\nS --> \"a\"",
		format.Rustomata:  "% caf\xe9\ninitial: [S]\nS → [[T a]] ()",
	} {
		g := parse(t, source, format.Options{})
		testkit.Equal(t, source, []string{string(format.Of(g)), fmt.Sprint(testkit.Words(g, 1))}, []string{string(f), "[a]"})
	}
	const formatted = "# caf\xe9\nstart S\nS(\"a\")  # \xff\n"
	testkit.Equal(t, "the comments", parse(t, formatted, format.Options{}).String(), formatted)
}

// A spelling is one way to write a context-free grammar.
type spelling struct {
	name                  func(string) string
	sign, joint, bar, end string
	quote                 string
}

func spellings() (all []spelling) {
	angled := func(name string) string { return "<" + name + ">" }
	bare := func(name string) string { return name }
	for _, quote := range []string{`"`, `'`} {
		for _, bar := range []string{" | ", "|", "\n  | "} {
			for _, end := range []string{"\n", " ;\n", " .\n", " /* it's so */\n\n"} {
				all = append(all, spelling{angled, " ::= ", " ", bar, end, quote}, spelling{bare, " ::= ", " ", bar, end, quote},
					spelling{angled, "::=", "\n  ", bar, end, quote}, spelling{angled, " -> ", " ", bar, end, quote},
					spelling{angled, " → ", "", bar, end, quote})
			}
			all = append(all, spelling{bare, " = ", ", ", bar, " ;\n", quote}, spelling{bare, "\n= ", ",\n", bar, " ;\n", quote})
		}
	}
	return append(all, spelling{bare, " = ", " ", " | ", " .\n", `"`}, spelling{bare, "\n= ", " ", "\n| ", " .\n", `"`})
}

// drawProductions returns some rules, and the same rules in a spelling.
func drawProductions(r *rand.Rand, s spelling) (rules []grammar.Rule, source string) {
	names := []string{"s", "item", "b2"}
	terminals := []string{"a", "item", "|", "||", "a|b", ";", "#", "//", "/*", "(*", "::=", "->", "<s>", "[", "]", "{", ")", "*", ".", ",", "=", "-", "a b", "'", `"`}
	for _, head := range names {
		var alternatives []string
		for i := range 1 + r.IntN(3) {
			rule := grammar.Rule{Head: head, Components: make([][]grammar.Symbol, 1)}
			var symbols []string
			for range 1 + r.IntN(3) {
				if i > 0 && r.IntN(2) == 0 {
					rule.Components[0] = append(rule.Components[0], grammar.Variable(len(rule.Body), 0))
					rule.Body = append(rule.Body, names[r.IntN(len(names))])
					symbols = append(symbols, s.name(rule.Body[len(rule.Body)-1]))
				} else if terminal := terminals[r.IntN(len(terminals))]; terminal != s.quote {
					rule.Components[0] = append(rule.Components[0], grammar.Terminal(terminal))
					symbols = append(symbols, s.quote+terminal+s.quote)
				}
			}
			rules = append(rules, rule)
			alternatives = append(alternatives, cmp.Or(strings.Join(symbols, s.joint), s.quote+s.quote))
		}
		source += s.name(head) + s.sign + strings.Join(alternatives, s.bar) + s.end
	}
	return rules, source
}

func TestEachSpellingOfARandomGrammarReadsBack(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))
		for _, s := range spellings() {
			rules, source := drawProductions(r, s)
			want, err := grammar.New("s", rules)
			testkit.NoError(t, err)
			got, err := format.Parse(t.Context(), "test", []byte(source), format.Options{})
			if err != nil {
				t.Fatalf("%s\n%v", source, err)
			}
			testkit.Equal(t, source, got.Rules(), want.Rules())
		}
	})
}
