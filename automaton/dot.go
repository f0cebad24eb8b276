package automaton

import (
	"io"
	"strings"

	"mcfc/internal/container/table"
	"mcfc/internal/text"
)

// WriteDOT draws the finite control for Graphviz: a node for each state, and an
// edge for the transitions between each two.
func (t *Table) WriteDOT(w io.Writer) error {
	out := text.NewWriter(w)
	out.Print("digraph control {\n  rankdir=LR;\n  edge [fontsize=10];\n  start [shape=point];\n  start -> n0;\n")
	for id, name := range t.states.Keys() {
		rings := 1
		if t.final[State(id)] {
			rings = 2
		}
		out.Printf("  n%d [label=%s, peripheries=%d];\n", id, text.DOTLabel(name), rings)
	}
	var edges table.Interner[int32, [2]State]
	labels := map[int32][]string{}
	for _, tr := range t.transitions {
		from, _ := t.states.Find(tr.From)
		to, _ := t.states.Find(tr.To)
		edge := edges.ID([2]State{from, to})
		labels[edge] = append(labels[edge], tr.middle())
	}
	for edge, ends := range edges.Keys() {
		out.Printf("  n%d -> n%d [label=%s];\n", ends[0], ends[1], text.DOTLabel(labels[int32(edge)]...))
	}
	out.Print("}\n")
	return out.Flush()
}

// WriteDOT draws the final tree stack for Graphviz, with the root at the bottom
// as in the paper. Special vertices are filled.
func (r *Run) WriteDOT(w io.Writer) error {
	out := text.NewWriter(w)
	out.Print("digraph stack {\n  rankdir=BT;\n  node [shape=box, style=rounded];\n  edge [arrowhead=none, fontsize=10];\n")
	for id, v := range r.Vertices {
		style := ""
		if v.Special {
			style = `, style=filled, fillcolor="#ffd966"`
		}
		out.Printf("  n%d [label=%s%s];\n", id, text.DOTLabel(wrapped(v.Label)...), style)
		if id > 0 {
			out.Printf("  n%d -> n%d [label=\" %d\"];\n", v.Parent, id, v.Child)
		}
	}
	out.Print("}\n")
	return out.Flush()
}

// wrapped puts each field of a label such as A{plan=1;history=…} on its own line.
func wrapped(label string) []string {
	at := strings.IndexByte(label, '{')
	if at <= 0 {
		return []string{label}
	}
	return append([]string{label[:at]}, strings.SplitAfter(label[at:], ";")...)
}
