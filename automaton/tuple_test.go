package automaton_test

import (
	"strings"
	"testing"

	"mcfc/automaton"
	"mcfc/grammar/diagnostic"
	"mcfc/internal/tools/testkit"
)

const opening = "restriction 2\nstart q0\nfinal q1\n"

func TestTuplesAreTransitions(t *testing.T) {
	for tuples, want := range map[string]string{
		"σ1 = (q0, a, eq(@), push_1(*), q1).":                       `q0 "a" @ push 1 * -> q1`,
		"(q0, ε, true , push₁₂(#), q1)  # why":                      "q0 \"\" _ push 12 `#` -> q1  # why",
		`(q0, ",", equals(#), set(x), q1); s=(q0,b,true,up_{2},q1)`: "q0 \",\" `#` set x -> q1\nq0 \"b\" _ up 2 -> q1",
		`(q0 "a" _ id -> q1)`:                                       `(q0 "a" _ id -> q1)`, // names with brackets
	} {
		table, err := automaton.Parse(t.Context(), "m", []byte(opening+tuples))
		testkit.NoError(t, err)
		var printed strings.Builder
		testkit.NoError(t, table.Write(&printed))
		testkit.Equal(t, tuples, printed.String(), opening+want+"\n")
	}
}

func TestMalformedTuples(t *testing.T) {
	for tuples, want := range map[string]string{
		"(q0, a, true, q1)":                         `m:4:15: "q1" is not an action`,
		"(q0, a, eq(x, id, q1)":                     `m:4:13: expected ")"`,
		"(q0, a, maybe, id, q1)":                    `m:4:9: "maybe" is not a test`,
		"(q0, eps, true, id, q1)":                   `m:4:6: write ε`,
		"(q0, a, true, push(x), q1)":                `m:4:15: "push" is not an action`,
		"(q0, a, true, set(@), q1)":                 `m:4:19: only the root`,
		"(q0, a, true, up_0, q1)":                   `at least 1`,
		"(q0, a, true, id, q1":                      `but the line ends`,
		"(q0, a, true, id, q1) q2":                  `m:4:23: expected a transition`,
		"(q0, a, true, up_99999999999999999999, q)": `over the limit`,
		`q0 "a" _ push 1 # -> q1`:                   "in backquotes",
	} {
		_, err := automaton.Parse(t.Context(), "m", []byte(opening+tuples))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, and should give %s", tuples, err, want)
		}
	}
}

func TestTokens(t *testing.T) {
	const source = "start q0 # why\nq0 \"a\" x set y -> q1\n"
	var got []string
	for _, token := range automaton.Tokens(t.Context(), []byte(source)) {
		if token.Kind != diagnostic.Nonterminal {
			got = append(got, string(token.Kind)+" "+source[token.Range.Start:token.Range.End])
		}
	}
	testkit.Equal(t, "tokens", got, []string{"keyword start", "comment # why", `terminal "a"`, "keyword set"})
}
