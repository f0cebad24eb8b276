// Package synthetic generates large grammars for tests and measurements.
package synthetic

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

func pick(r *rand.Rand, from ...int) int { return from[r.IntN(len(from))] }

// Treebank returns the text of a grammar shaped like one read from a treebank: most
// of its rules are lexical, and a few have a rank up to 14 or a fan-out up to 13.
func Treebank(rules int) string {
	const tags, phrases, widest, longest = 40, 12, 13, 14
	r := rand.New(rand.NewPCG(1, 2))
	var b strings.Builder
	b.WriteString("start P0_1\n")
	rule := func(head string, fanOut int, children []string, fanOuts []int) {
		var variables, body []string
		for i, child := range children {
			own := make([]string, fanOuts[i])
			at := len(variables)
			for j := range own { // a child's components stay in order
				own[j] = fmt.Sprintf("x%d_%d", i, j)
				if fanOuts[i] > 1 {
					at = max(at, min(2*j, len(variables)))
				}
				variables, at = slices.Insert(variables, at, own[j]), at+1
			}
			body = append(body, child+"("+strings.Join(own, ", ")+")")
		}
		for _, at := range r.Perm(len(variables) - 1)[:fanOut-1] {
			variables[at] += ","
		}
		fmt.Fprintf(&b, "%s(%s) <- %s\n", head, strings.Join(variables, " "), strings.Join(body, ", "))
	}
	phrasal := rules / 4
	for i := range phrasal {
		head, fanOut, rank := r.IntN(phrases), pick(r, 1, 1, 1, 2), pick(r, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6)
		children, fanOuts := make([]string, longest), slices.Repeat([]int{1}, longest)
		for j := range children {
			if children[j] = fmt.Sprint("T", r.IntN(tags)); r.IntN(3) == 0 {
				fanOuts[j] = pick(r, 1, 1, 1, 2)
				children[j] = fmt.Sprintf("P%d_%d", r.IntN(phrases), fanOuts[j])
			}
		}
		switch wide := 3 + i/2; {
		case wide > widest:
		case i%2 == 0:
			head, fanOut, rank = 0, wide, wide+1
		default:
			fanOut, rank, children[rank-1], fanOuts[rank-1] = 1, rank+2, fmt.Sprintf("P0_%d", wide), wide
		}
		rule(fmt.Sprintf("P%d_%d", head, fanOut), fanOut, children[:rank], fanOuts)
	}
	for i := range rules - phrasal {
		fmt.Fprintf(&b, "T%d(\"w%d\")\n", i%tags, i)
	}
	return b.String()
}

// Family returns the text of a grammar with seven rules for each unit of size, and
// one nonterminal with so many lexical rules.
func Family(size, lexical int) string {
	var b strings.Builder
	for i := range size {
		next := (i + 1) % size
		fmt.Fprintf(&b, "S(x1 y1 x2 y2) <- A%d(x1, x2), B%d(y1, y2)\n", i, i)
		fmt.Fprintf(&b, "A%d(\"a%d\" x1, \"c\" x2) <- A%d(x1, x2)\nA%d(x, \"c%d\") <- N(x)\n", i, i, next, i, i)
		fmt.Fprintf(&b, "B%d(x y1, \"d\" y2) <- C%d(x), B%d(y1, y2)\nB%d(\"b\", \"d%d\")\n", i, i, i, i, i)
		fmt.Fprintf(&b, "C%d(\"e%d\")\nC%d(x \"f\") <- C%d(x)\n", i, i, i, i)
	}
	for i := range lexical {
		fmt.Fprintf(&b, "N(\"n%d\")\n", i)
	}
	return b.String()
}
