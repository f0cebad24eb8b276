package oracle_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/internal/oracle"
	"mcfc/internal/tools/testkit"
)

func language(words string) oracle.Language {
	l := oracle.Language{}
	for word := range strings.FieldsSeq(words) {
		l[oracle.NewWord(strings.Split(strings.Trim(word, "ε"), "")...)] = true
	}
	return l
}

// These are worked out from the definitions, with no program.
func TestSmallLanguages(t *testing.T) {
	o := testkit.Oracle()
	h := map[string][]string{"a": {"b", "b"}, "c": {}}
	for want, got := range map[string]oracle.Language{
		"ε abc bca cab":           o.Permute(language("ε abc"), 2),
		"abc acb bac bca cab cba": o.Permute(language("abc"), 3),
		"abcd bcda cdab dabc":     o.Permute(language("abcd"), 2),
		"bbb ε":                   o.Image(language("abc c aa"), h, 3),
		"a ac ca":                 o.Preimage(language("bb b"), h, 2),
		"ab":                      o.Filter(language("ab b"), func(w []string) bool { return w[0] == "a" }),
		"abcd aabccd abbcdd":      o.Words(testkit.Example(t, "cross"), 7),
		"b":                       o.Words(testkit.Grammar(t, `S(y) <- A(x, y); A("a" "a" "a", "b")`), 1),
	} {
		testkit.Equal(t, want, testkit.Spell(got), testkit.Spell(language(want)))
	}
}

// naiveWords applies every rule to all tuples so far, with no pruning, a few times over.
func naiveWords(g *grammar.Grammar, rounds int) (words oracle.Language) {
	tuples := map[string][][]oracle.Word{}
	for range rounds {
		next := map[string][][]oracle.Word{}
		for _, r := range g.Rules() {
			for _, children := range choices(tuples, r.Body) {
				next[r.Head] = append(next[r.Head], apply(r, children))
			}
		}
		tuples = next
	}
	words = oracle.Language{}
	for _, tuple := range tuples[g.Start()] {
		words[tuple[0]] = true
	}
	return words
}

func choices(tuples map[string][][]oracle.Word, body []string) (all [][][]oracle.Word) {
	if len(body) == 0 {
		return [][][]oracle.Word{nil}
	}
	for _, rest := range choices(tuples, body[1:]) {
		for _, first := range tuples[body[0]] {
			all = append(all, append([][]oracle.Word{first}, rest...))
		}
	}
	return all
}

func apply(r grammar.Rule, children [][]oracle.Word) []oracle.Word {
	tuple := make([]oracle.Word, len(r.Components))
	for i, component := range r.Components {
		for _, s := range component {
			if s.Terminal != "" {
				tuple[i] += oracle.NewWord(s.Terminal)
			} else {
				tuple[i] += children[s.Child][s.Component]
			}
		}
	}
	return tuple
}

func TestPruningLosesNoWord(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Grammars().Draw(t, "grammar")
		for w := range naiveWords(g, 3) {
			if w.Len() <= 6 && !testkit.Oracle().Words(g, w.Len())[w] {
				t.Fatalf("%q is missing from\n%v", w.Terminals(), g)
			}
		}
	})
}
