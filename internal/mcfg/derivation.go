package mcfg

import "slices"

// A Derivation is a tree of rules, in preorder.
type Derivation []RuleID

// Children returns for each node of d the indexes of its children.
func (d Derivation) Children(g *Grammar) [][]int {
	children := make([][]int, len(d))
	all := make([]int, len(d))
	var open []int // the nodes that still lack a child
	for node, id := range d {
		if last := len(open) - 1; last >= 0 {
			parent := open[last]
			children[parent] = append(children[parent], node)
			if len(children[parent]) == cap(children[parent]) {
				open = open[:last]
			}
		}
		rank := len(g.Rules[id].Body)
		children[node] = all[:0:rank]
		all = all[rank:]
		if rank > 0 {
			open = append(open, node)
		}
	}
	return children
}

// Spell returns the word of a derivation from the start symbol. It tells found, unless
// that is nil, where each component lies that is not erased.
func (d Derivation) Spell(g *Grammar, found func(node, component, start, end int)) (word []Symbol) {
	type visit struct {
		node, component, start int
		rest                   []Symbol
	}
	children := d.Children(g)
	for path := []visit{{rest: g.Rules[d[0]].Yield}}; len(path) > 0; {
		v := &path[len(path)-1]
		s := v.rest[0]
		v.rest = v.rest[1:]
		switch {
		case s.IsTerminal():
			word = append(word, s)
		case s.IsVariable():
			child := children[v.node][s.Child()]
			rest := g.Rules[d[child]].Yield
			for range s.Component() {
				rest = rest[slices.Index(rest, End)+1:]
			}
			path = append(path, visit{child, s.Component(), len(word), rest})
		default:
			if found != nil {
				found(v.node, v.component, v.start, len(word))
			}
			path = path[:len(path)-1]
		}
	}
	return word
}

// Word returns the text of some terminals.
func (g *Grammar) Word(terminals []Symbol) []string {
	word := make([]string, len(terminals))
	for i, s := range terminals {
		word[i] = g.Terminals[s]
	}
	return word
}
