package crossing_test

import (
	"fmt"
	"testing"

	"mcfc/automaton"
	"mcfc/internal/tools/testkit"
	"mcfc/internal/tsa/crossing"
)

// The child is entered three times, and reads a, nothing, and b.
const thrice = `restriction %d
start p
final f
p "" @ push 2 x -> q
q "a" x set y -> d
d "" _ down -> r
r "" @ up 2 -> s
s "" y down -> u
u "" @ up 2 -> v
v "b" y down -> f
`

func analyse(t *testing.T, restriction int) (*automaton.Table, *crossing.Analysis) {
	m, err := automaton.Parse(t.Context(), "thrice", fmt.Appendf(nil, thrice, restriction))
	testkit.NoError(t, err)
	a, err := crossing.Analyse(testkit.Oracle().Meter, m)
	testkit.NoError(t, err)
	return m, a
}

func TestACrossingHasEachVisit(t *testing.T) {
	m, a := analyse(t, 3)
	children := a.Children(nil, a.Accepting[0])
	testkit.Equal(t, "the child's number", children[0].Number, 2)
	var visits []string
	for c := children[0].Crossing; a.Visits(c) > 0; {
		before, entry, exit := a.LastVisit(c)
		c = before
		visits = append(visits, m.DescribeState(entry).Name+m.DescribeState(exit).Name)
	}
	testkit.Equal(t, "visits, from the last", visits, []string{"vf", "su", "qr"})
	testkit.Equal(t, "the last label", m.DescribeLabel(a.Label(a.Rests(children[0].Crossing)[0])).Name, "y")
}

func TestARunOverTheRestrictionDoesNotCount(t *testing.T) {
	_, a := analyse(t, 2)
	testkit.Equal(t, "accepting nodes", len(a.Accepting), 0)
}
