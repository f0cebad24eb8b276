package angelov_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar/internal/angelov"
	"mcfc/internal/mcfg"
	"mcfc/internal/oracle"
	"mcfc/internal/tools/testkit"
)

// One chart goes to and fro over all short words.
func TestRetreatLeavesNoTrace(t *testing.T) {
	const longest = 4
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Grammars().Draw(t, "grammar")
		o := testkit.Oracle()
		tables, err := angelov.Prepare(o.Meter, mcfg.Open(g))
		testkit.NoError(t, err)
		c := tables.NewChart()
		got := oracle.Language{}
		c.Reset(o.Meter)
		c.Begin(angelov.Anything)
		var walk func(prefix oracle.Word)
		walk = func(prefix oracle.Word) {
			if c.Accepts() {
				got[prefix] = true
			}
			for _, next := range slices.Clone(c.Expected()) {
				if prefix.Len() < longest {
					c.Advance(next, angelov.Anything)
					walk(prefix + oracle.NewWord(tables.Terminals[next]))
					c.Retreat()
				}
			}
		}
		walk("")
		testkit.Equal(t, "words", testkit.Spell(got), testkit.Words(g, longest))
	})
}
