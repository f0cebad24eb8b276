package format_test

import (
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"mcfc/grammar/format"
	"mcfc/internal/tools/testkit"
)

// besideFiles are what the ANTLR grammars below can import.
var besideFiles = map[string]string{
	"Lex.g4":      `lexer grammar Lex; import Base; PLUS : '+' ; WS : ' ' -> channel(HIDDEN) ; mode M; INNER : '+' ;`,
	"Base.g4":     `lexer grammar Base; PLUS : '-' ; ID : [a-z]+ ;`,
	"One.g4":      `parser grammar One; import Deep, T; a : 'one' ;`,
	"Two.g4":      `parser grammar Two; a : 'two' ; b : 'two' ; s : 'two' ;`,
	"Deep.g4":     `parser grammar Deep; b : 'deep' ;`,
	"T.g4":        `grammar T; import One;`,
	"Broken.g4":   "grammar Broken;\nx : ( ;",
	"List.tokens": "EQ=1\nID=2\n'='=1\n",
}

var withFiles = format.Options{ReadImport: func(name string) ([]byte, error) {
	if content, found := besideFiles[name]; found {
		return []byte(content), nil
	}
	return nil, fs.ErrNotExist
}}

func TestYaccAndANTLRMeanWhatTheirToolsDo(t *testing.T) {
	for _, c := range []struct{ source, words, warning string }{
		{"%%\ns : 'a' t t : | '\\x62' '\\143' ; | '\\'' ;", "a, a ', a b c", ""},
		{"%token <a<b>> A 300 \"x\", B\n%start t\n%%\ns : A ; t : s \"x\" B %empty", "x x B", ""},
		{"%token N _(\"number\")\n%%\ns : N \"number\"", "N N", ""},
		{"%token PLUS \"+\"\n%%\ns : PLUS '+'", "PLUS +", "another token has the same string: PLUS"},
		{"%token ID K \"ID\"\n%%\ns : K ID \"K\"", `K ID "\"K\""`, "another token has the same string"},
		{
			"%left A \"b\"\n%%\ns : A \"b\" %prec C | error ';' | %?{ ok } 'c'", "c, A b",
			"precedence, predicates, error rules",
		},
		{
			"%define x {\"}\"}\n%%\ns : 'a' { '}'; \"}\\\"\"; `\n}`; /*}*/ // }\n } <t>{}[m] B = { 1'0 }\n%token B ;\n%%\n{ '",
			"a B", "",
		},
		{"%%\ns : 'a' | t ; t : error ;", "a", "unproductive"},

		{"grammar G; a : 'x' ; s : a b=A*? EOF {x} ; A : 'y' ;", "x, x y, x y y", ""},
		{"grammar G; a : 'x' | s ; s : 'y' EOF ;", "x, y", ""},
		{
			"grammar G; s[int x] returns [a[] b] locals [c] @init {'}'} : t[\"]\"]+ ; catch [e] {} t : (: 'a') ;",
			"a, a a, a a a", "",
		},
		{"grammar G; s : {p}?<fail='x'> 'a' | <assoc=right> 'b' ;", "a, b", "predicates, precedence"},
		{
			"grammar G; tokens {T} s : . ; A : 'a' ; B : 'b' -> skip ; C : 'c' -> type(A) ; fragment D : 'd' ;",
			"A, T", "",
		},
		{
			"grammar G; s : ~A | ~(A | 'b' | EOF) 'b' ; A : 'a' ; C : F [c] ; fragment F : '\\u{63}' ;",
			"b, cc, cc b", "",
		},
		{"grammar G; s : ID 'ID' K ; K : 'ID' ; ID : [A-Z]+ ;", "ID K K", "same string: K"},
		{"grammar G; s : S ; Q : '\"' -> more, mode(M) ; mode M; S : '\"' -> mode(DEFAULT_MODE) ;", "S", ""},
		{"grammar G; s : A options ; options : '\\uD83D\\uDE00' ; A : 'a' A | ;", "A 😀", ""},
		{
			"parser grammar G; options { tokenVocab = Lex; } s : '+' PLUS . ;", "+ + +, + + ID, + + INNER",
			"same string: INNER",
		},
		{"parser grammar G; options { tokenVocab = List; } s : EQ '=' ~EQ ;", "= = ID", ""},
		{
			"parser grammar G; options { tokenVocab = Lost; } s : A '+' ;", "A +",
			"test:1:42: warning: there is no Lost.g4",
		},
		{"grammar G; import One, x = Two; s : a b ;", "one deep", ""},
	} {
		g := parse(t, c.source, withFiles)
		testkit.Equal(t, c.source, strings.Join(testkit.Words(g, 3), ", "), c.words)
		warnings := fmt.Sprint(g.Warnings())
		if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "[]" {
			t.Errorf("%s: the warnings are %s", c.source, warnings)
		}
	}
}

func TestErrorsInYaccAndANTLR(t *testing.T) {
	for source, want := range map[string][]string{
		"%token A":                                    {"test:1:9", `"%%"`, "guessed to be yacc"},
		"/* c */\n%token A\n%%\ns : ) 'ab' ;":         {"test:4:5", "guessed to be yacc"},
		"%token A\n%%":                                {"no rules"},
		"%token A\n%%\nA : 'a'":                       {"test:3:1", "is a token"},
		"%token A\n%%\ns : A { {} ":                   {"test:3:7", "never closed"},
		"%token A\n%%\ns : A ; t A":                   {"test:3:11", `expected ":"`},
		"%token A\n%%\ns : 'a":                        {"test:3:5", "never closed"},
		"lexer grammar L; A : 'a' ;":                  {"a lexer grammar"},
		"grammar G; A : 'a' ;":                        {"only lexer rules"},
		"grammar G; import Lost;":                     {"test:1:19", "cannot import Lost.g4"},
		"grammar G; import Broken;":                   {"Broken.g4:2:7", `expected ")"`},
		"grammar G; s : 'a'":                          {"test:1:19", "the file ends"},
		"grammar G; s : ; s : ;":                      {"test:1:18", "defined again"},
		"grammar G; s : ~s ;":                         {"test:1:17", "only a token"},
		"grammar G; s : " + strings.Repeat("(", 2000): {"the depth of brackets"},
	} {
		_, err := format.Parse(t.Context(), "test", []byte(source), withFiles)
		testkit.Fails(t, err, want...)
	}
}

func TestOnlyFilesOfTheSameFolderAreAskedFor(t *testing.T) {
	options := format.Options{ReadImport: func(name string) ([]byte, error) {
		t.Errorf("asked for %s", name)
		return nil, fs.ErrNotExist
	}}
	g := parse(t, "grammar G; options { tokenVocab = '../L'; } s : A ;", options)
	testkit.Equal(t, "warnings", len(g.Warnings()), 1)
}
