package antlr

import (
	"slices"

	"golang.org/x/exp/ebnf"

	"mcfc/internal/container/graph"
)

// antlrStart returns the rule that starts. Of the rules that end in EOF, that is the one which
// reaches most rules. A rule that another one uses counts only if it reaches as many as the first
// rule does, because it may be no more than the end of a line. If none is left, the first rule starts.
func antlrStart(rules []*antlrRule) *antlrRule {
	const mostCandidates = 100 // each costs a walk through the grammar
	index := map[string]int32{}
	for i, rule := range rules {
		index[rule.Name.String] = int32(i)
	}
	uses := make([][]int32, len(rules))
	isUsed := make([]bool, len(rules))
	for i, rule := range rules {
		for _, symbol := range rule.symbols {
			name, isName := symbol.(*ebnf.Name)
			if !isName {
				continue
			}
			if j, isRule := index[name.String]; isRule && int(j) != i {
				uses[i] = append(uses[i], j)
				isUsed[j] = true
			}
		}
	}
	reach := func(from int) int {
		reached, _ := graph.Postorder(len(rules), []int32{int32(from)}, func(dst []int32, i int32) []int32 {
			return append(dst, uses[i]...)
		})
		return len(reached)
	}
	start, most, candidates, ofFirst := 0, 0, 0, reach(0)
	for i, rule := range rules {
		if !endsInEOF(rule.Expr) || candidates == mostCandidates {
			continue
		}
		candidates++
		if reached := reach(i); reached > most && (!isUsed[i] || reached >= ofFirst) {
			start, most = i, reached
		}
	}
	return rules[start]
}

// endsInEOF reports whether some way through an expression has EOF as its last symbol.
func endsInEOF(expression ebnf.Expression) bool {
	switch e := expression.(type) {
	case *ebnf.Name:
		return e.String == endOfInput
	case *ebnf.Group:
		return endsInEOF(e.Body)
	case *ebnf.Option:
		return endsInEOF(e.Body)
	case ebnf.Alternative:
		return slices.ContainsFunc(e, endsInEOF)
	case ebnf.Sequence:
		return len(e) > 0 && endsInEOF(e[len(e)-1])
	}
	return false
}
