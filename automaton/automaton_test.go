package automaton_test

import (
	"errors"
	"log"
	"os"
	"strings"
	"testing"

	"mcfc/automaton"
	"mcfc/internal/tools/testkit"
	"mcfc/internal/work"
)

func ExampleNewTable() {
	m, err := automaton.NewTable(1, "p", []string{"q"}, []automaton.Transition{
		{From: "p", Input: "a", Op: automaton.Push, Child: 1, Label: "x", To: "p"},
		{From: "p", Input: "b", Test: automaton.Test{Label: "x"}, Op: automaton.Down, To: "q"},
	})
	if err != nil {
		log.Fatal(err)
	}
	if err := m.Write(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// restriction 1
	// start p
	// final q
	// p "a" _ push 1 x -> p
	// p "b" x down -> q
}

func printed(t testkit.T, m *automaton.Table) string {
	var b strings.Builder
	testkit.NoError(t, m.Write(&b))
	return b.String()
}

func TestThePapersAutomatonIsCanonical(t *testing.T) {
	data := testkit.Read(t, testkit.Path("testdata", "examples", "paper.tsa"))
	m, err := automaton.Parse(t.Context(), "paper", data)
	testkit.NoError(t, err)
	testkit.Equal(t, "transitions", len(m.Transitions()), 17)
	testkit.Equal(t, "text, with its comments", printed(t, m), string(data))
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	const header = "restriction 1\nstart p\nfinal p\n"
	for source, want := range map[string][]string{
		header + `p "" @ down -> p`:       {"test:4:8", "nothing is below the root"},
		header + `p "" @ set x -> p`:      {"test:4:8", "cannot be relabelled"},
		header + `p "" _ pop -> p`:        {"test:4:8", "not an action"},
		header + `p "" _ push x -> p`:     {"push N LABEL"},
		header + `p "" _ up 0 -> p`:       {"at least 1"},
		header + `p "" _ up one -> p`:     {"test:4:11", "whole number"},
		header + `p a _ id -> p`:          {"test:4:3", `unexpected "a"`},
		header + `p "a" _ id`:             {"test:4:11", "expected an arrow"},
		header + "start q\nrestriction 2": {"test:4:7", "test:5:13"},
		"start p\nfinal p":                {"no restriction line"},
		"restriction 0\nstart p\nfinal p": {"test:1:13", "at least 1"},
	} {
		_, err := automaton.Parse(t.Context(), "test", []byte(source))
		testkit.Fails(t, err, want...)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(testkit.Read(f, testkit.Path("testdata", "examples", "paper.tsa")))
	f.Add([]byte("final `a b`, _x # one\n\n# two\nstart final\nrestriction 3\nfinal\nfinal ε `@` set `->` → start # three\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := automaton.Parse(t.Context(), "fuzz", data)
		_, bad := errors.AsType[*automaton.InputError](err)
		if _, large := errors.AsType[*work.LimitError](err); bad || large {
			return
		}
		testkit.NoError(t, err)
		back, err := automaton.Parse(t.Context(), "printed", []byte(printed(t, m)))
		testkit.NoError(t, err)
		testkit.Equal(t, "transitions", back.Transitions(), m.Transitions())
		testkit.Equal(t, "text", printed(t, back), printed(t, m))
	})
}
