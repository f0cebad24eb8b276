package closure_test

import (
	"context"
	"fmt"
	"log"
	"testing"

	"pgregory.net/rapid"

	"mcfc/automaton"
	"mcfc/automaton/analysis"
	"mcfc/closure"
	"mcfc/grammar/language"
	"mcfc/internal/oracle"
	"mcfc/internal/tools/testkit"
	"mcfc/translate"
)

// spelling is an automaton written by an embedder. It accepts one word, of distinct
// terminals, and never leaves the root.
type spelling []string

func (spelling) Restriction() int               { return 1 }
func (w spelling) Alphabet() []string           { return w }
func (spelling) Start() automaton.State         { return 0 }
func (w spelling) Final(s automaton.State) bool { return int(s) == len(w) }

func (w spelling) Moves(dst []automaton.Move, from automaton.State, _ automaton.Label) []automaton.Move {
	if w.Final(from) {
		return dst
	}
	return append(dst, automaton.Move{Letter: automaton.Letter(from + 1), Op: automaton.ID, To: from + 1})
}

func (spelling) DescribeState(s automaton.State) automaton.StateInfo {
	return automaton.StateInfo{Name: fmt.Sprint("read", s)}
}

func (spelling) DescribeLabel(automaton.Label) automaton.LabelInfo {
	return automaton.LabelInfo{Name: "@"}
}

func Example() {
	ctx := context.Background()
	shifts, err := closure.Permute(ctx, spelling{"a", "b", "c"}, 2)
	if err != nil {
		log.Fatal(err)
	}
	g, err := translate.ToGrammar(ctx, closure.Homomorphism(shifts, closure.Map{"a": {"x", "y"}}))
	if err != nil {
		log.Fatal(err)
	}
	for word, err := range language.Words(ctx, g, 9) {
		fmt.Println(word, err)
	}
	// Output:
	// [b c x y] <nil>
	// [c x y b] <nil>
	// [x y b c] <nil>
}

const maxLength = 4

func words(t testkit.T, m automaton.Automaton) oracle.Language {
	g, err := translate.ToGrammar(context.Background(), m)
	testkit.NoError(t, err)
	return testkit.Oracle().Words(g, maxLength)
}

// The operand is no grammar's automaton, and is not simplified on the way.
func TestPermuteOnRandomAutomata(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		m := testkit.Automata().Draw(t, "automaton")
		n := rapid.IntRange(1, 4).Draw(t, "n")
		permuted, err := closure.Permute(testkit.Quick(), m, n)
		testkit.SkipIfLarge(t, err)
		g, err := translate.ToGrammar(testkit.Quick(), permuted)
		testkit.SkipIfLarge(t, err)
		testkit.Equal(t, "words", testkit.Oracle().Words(g, maxLength), testkit.Oracle().Permute(words(t, m), n))
		testkit.Equal(t, "restriction", permuted.Restriction(), m.Restriction()+n+1)
	})
}

func TestMarkersAreNotTheUsersTerminals(t *testing.T) {
	m := spelling{"#", "#1", "#2", "#2'"}
	permuted, err := closure.Permute(t.Context(), m, 3)
	testkit.NoError(t, err)
	testkit.Equal(t, "words", words(t, permuted), testkit.Oracle().Permute(words(t, m), 3))
}

// faulty has one move, whatever that is.
type faulty struct {
	spelling
	move automaton.Move
}

func (f faulty) Moves(dst []automaton.Move, _ automaton.State, _ automaton.Label) []automaton.Move {
	return append(dst, f.move)
}

func TestAFaultyOperandGivesAnError(t *testing.T) {
	a := spelling{"a"}
	for want, m := range map[string]automaton.Automaton{
		"nil":                  nil,
		"repeated":             spelling{"a", "a"},
		"not in the alphabet":  faulty{a, automaton.Move{Letter: 2}},
		"no valid instruction": faulty{a, automaton.Move{Op: 9}},
		"the root's label":     faulty{a, automaton.Move{Op: automaton.Push, Child: 1}},
		"out of range":         faulty{a, automaton.Move{Op: automaton.Up}},
		"the DFA is nil":       closure.Intersect(a, nil),
		"cannot be empty":      closure.Homomorphism(a, closure.Map{"a": {""}}),
	} {
		wrapped := closure.InverseHomomorphism(closure.Union(a, closure.Homomorphism(m, nil)), closure.Map{"a": {"a"}})
		_, err := translate.ToGrammar(t.Context(), wrapped)
		testkit.Fails(t, err, want)
		_, err = analysis.FindRun(t.Context(), m, nil)
		testkit.Fails(t, err, want)
		_, err = closure.Permute(t.Context(), m, 2)
		testkit.Fails(t, err, want)
	}
}

// watched notes whether phase 3 ever has no move.
type watched struct {
	automaton.Automaton
	rejects bool
}

func (w *watched) Moves(dst []automaton.Move, from automaton.State, on automaton.Label) []automaton.Move {
	moves := w.Automaton.Moves(dst, from, on)
	w.rejects = w.rejects || len(moves) == len(dst) && w.DescribeState(from).Name == "verify"
	return moves
}

func permuteWatched(t testkit.T, m automaton.Automaton, n int) *watched {
	permuted, err := closure.Permute(context.Background(), m, n)
	testkit.NoError(t, err)
	return &watched{Automaton: permuted}
}

// In these a factor can leave a vertex otherwise than its history says.
func TestHistoriesAreChecked(t *testing.T) {
	const longest = 6
	for _, path := range testkit.Glob(t, testkit.Path("testdata", "cases", "history-*.tsa")) {
		m, err := automaton.Parse(t.Context(), path, testkit.Read(t, path))
		testkit.NoError(t, err)
		permuted := permuteWatched(t, m, 3)
		g, err := translate.ToGrammar(t.Context(), permuted)
		testkit.NoError(t, err)
		testkit.Equal(t, path, testkit.Words(g, longest),
			testkit.Spell(testkit.Oracle().Permute(testkit.SearchRuns(m, longest), 3)))
		testkit.Equal(t, "phase 3 rejects a run of "+path, permuted.rejects, true)
	}
}

func TestPushesAreChecked(t *testing.T) {
	for _, path := range testkit.Glob(t, testkit.Path("testdata", "cases", "push-*.tsa")) {
		m, err := automaton.Parse(t.Context(), path, testkit.Read(t, path))
		testkit.NoError(t, err)
		for n := 2; n <= 3; n++ {
			g, err := translate.ToGrammar(t.Context(), permuteWatched(t, m, n))
			testkit.NoError(t, err)
			testkit.Equal(t, path, testkit.Words(g, 5),
				testkit.Spell(testkit.Oracle().Permute(testkit.SearchRuns(m, 5), n)))
		}
	}
}

func TestPhase3RejectsNoRunOfAGrammarsAutomaton(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		m, err := translate.ToAutomaton(t.Context(), testkit.Grammars().Draw(t, "grammar"))
		testkit.NoError(t, err)
		permuted := permuteWatched(t, m, rapid.IntRange(2, 3).Draw(t, "n"))
		_, err = translate.ToGrammar(t.Context(), permuted)
		testkit.NoError(t, err)
		testkit.Equal(t, "rejects", permuted.rejects, false)
	})
}

func TestMarkPutsAMarkerBeforeEachLaterFactor(t *testing.T) {
	m, err := translate.ToAutomaton(t.Context(), testkit.Grammar(t, `S -> "a" "b"`))
	testkit.NoError(t, err)
	marked, err := closure.Mark(m, 3)
	testkit.NoError(t, err)
	g, err := translate.ToGrammar(t.Context(), marked)
	testkit.NoError(t, err)
	testkit.Equal(t, "words", testkit.Words(g, 6), []string{"a b", "#2 a #3 b"})
}
