package testkit

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"mcfc/automaton"
	"mcfc/internal/oracle"
)

// A configuration is the whole state of an automaton, as the paper defines it.
type configuration struct {
	state   string
	pointer string // an address: a character for each child's number
	tree    map[string]vertex
	read    oracle.Word
}

type vertex struct {
	label  string
	visits int
}

func initial(m *automaton.Table) configuration {
	return configuration{state: m.DescribeState(m.Start()).Name, tree: map[string]vertex{}}
}

// take returns the configuration after a transition, if that can be taken.
func (c configuration) take(t automaton.Transition, restriction int) (configuration, bool) {
	onRoot := c.pointer == ""
	child := c.pointer + string(rune('0'+t.Child))
	if t.From != c.state || t.Test.Root && !onRoot || t.Test.Label != "" && c.tree[c.pointer].label != t.Test.Label {
		return c, false
	}
	c.state = t.To
	c.tree = maps.Clone(c.tree)
	if t.Input != "" {
		c.read += oracle.NewWord(t.Input)
	}
	switch v, exists := c.tree[child]; {
	case t.Op == automaton.ID:
	case t.Op == automaton.Set && !onRoot:
		c.tree[c.pointer] = vertex{t.Label, c.tree[c.pointer].visits}
	case t.Op == automaton.Down && !onRoot:
		c.pointer = c.pointer[:len(c.pointer)-1]
	case t.Op == automaton.Push && !exists:
		c.pointer = child
		c.tree[child] = vertex{t.Label, 1}
	case t.Op == automaton.Up && exists && v.visits < restriction:
		c.pointer = child
		c.tree[child] = vertex{v.label, v.visits + 1}
	default:
		return c, false
	}
	return c, true
}

// finals returns the names on an automaton's final line.
func finals(m *automaton.Table) []string {
	var b strings.Builder
	if err := m.Write(&b); err != nil {
		panic(err)
	}
	_, rest, _ := strings.Cut(b.String(), "\nfinal")
	line, _, _ := strings.Cut(rest, "\n")
	return strings.Fields(line)
}

// SearchRuns returns the short words that m accepts with at most four vertices over
// the root, by trying every transition in every configuration.
func SearchRuns(m *automaton.Table, maxLength int) oracle.Language {
	const mostVertices = 4
	words := oracle.Language{}
	seen := map[string]bool{}
	final := finals(m)
	transitions := m.Transitions()
	for pending := []configuration{initial(m)}; len(pending) > 0; pending = pending[1:] {
		if slices.Contains(final, pending[0].state) {
			words[pending[0].read] = true
		}
		for _, t := range transitions {
			c, ok := pending[0].take(t, m.Restriction())
			if !ok || len(c.tree) > mostVertices || c.read.Len() > maxLength {
				continue
			}
			if key := fmt.Sprint(c); !seen[key] {
				seen[key] = true
				pending = append(pending, c)
			}
		}
	}
	return words
}

// Accepts reports whether some start of run is an accepting run of m on a word.
func Accepts(m *automaton.Table, run *automaton.Run, word oracle.Word) bool {
	c := initial(m)
	final := finals(m)
	for _, step := range run.Steps {
		if c.read == word && slices.Contains(final, c.state) {
			break
		}
		var ok bool
		c, ok = c.take(step.Transition, m.Restriction())
		if !ok || !slices.Contains(m.Transitions(), step.Transition) {
			return false
		}
	}
	return c.read == word && slices.Contains(final, c.state)
}
