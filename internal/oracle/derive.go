package oracle

import (
	"strings"

	"mcfc/grammar"
)

// A demand is a nonterminal and the components that the word will keep. The others
// are taken as empty, since they may be long in a short word's derivation.
type demand struct {
	name string
	kept uint64
}

// A supply holds the tuples found for a demand.
type supply struct {
	seen     map[string]bool
	byLength [][][]Word // those that have been combined with all earlier ones
	users    []use
	// The least length of its tuples, and the greatest that fits in a short word.
	least, room int
}

// An instance is a rule under a demand.
type instance struct {
	head       *supply
	components [][]grammar.Symbol
	children   []*supply
	terminals  int
}

type use struct {
	*instance
	child int
}

type finding struct {
	of     *supply
	tuple  []Word
	length int
}

type deriver struct {
	Oracle
	instances []*instance
	agenda    []finding
}

// Words returns the words of g of at most maxLength terminals, by deriving every
// tuple that is short enough.
func (o Oracle) Words(g *grammar.Grammar, maxLength int) Language {
	d := deriver{Oracle: o}
	start := d.instantiate(g)
	words := Language{}
	start.room = min(maxLength, unknown-1)
	d.findRoom()
	for _, in := range d.instances {
		if len(in.children) == 0 {
			d.combine(in, nil, 0, in.terminals)
		}
	}
	for len(d.agenda) > 0 && o.Err() == nil {
		f := d.agenda[len(d.agenda)-1]
		d.agenda = d.agenda[:len(d.agenda)-1]
		for len(f.of.byLength) <= f.length {
			f.of.byLength = append(f.of.byLength, nil)
		}
		f.of.byLength[f.length] = append(f.of.byLength[f.length], f.tuple)
		if f.of == start {
			words[f.tuple[0]] = true
		}
		for _, u := range f.of.users {
			chosen := make([][]Word, len(u.children))
			chosen[u.child] = f.tuple
			d.combine(u.instance, chosen, 0, u.terminals+f.length)
		}
	}
	return words
}

// instantiate finds the demands that the start makes, and returns its supply.
func (d *deriver) instantiate(g *grammar.Grammar) *supply {
	rules := map[string][]grammar.Rule{}
	for _, r := range g.Rules() {
		rules[r.Head] = append(rules[r.Head], r)
	}
	var pending []demand
	supplies := map[demand]*supply{}
	supplyOf := func(wanted demand) *supply {
		if supplies[wanted] == nil {
			supplies[wanted] = &supply{seen: map[string]bool{}, least: unknown, room: -1}
			pending = append(pending, wanted)
		}
		return supplies[wanted]
	}
	start := supplyOf(demand{g.Start(), 1})
	for i := 0; i < len(pending) && d.Err() == nil; i++ {
		for _, r := range rules[pending[i].name] {
			in, kept := d.keep(r, pending[i].kept)
			in.head = supplies[pending[i]]
			for child, name := range r.Body {
				s := supplyOf(demand{name, kept[child]})
				in.children = append(in.children, s)
				s.users = append(s.users, use{in, child})
			}
			d.instances = append(d.instances, in)
		}
	}
	return start
}

// unknown is the least length of what derives nothing.
const unknown = 1 << 30

// findRoom works out how long a tuple can be, given the least that must stand
// around it. Without this, most tuples derived would be in no short word.
func (d *deriver) findRoom() {
	for changed := true; changed && d.Spend(4*len(d.instances)); {
		changed = false
		for _, in := range d.instances {
			least := in.terminals
			for _, child := range in.children {
				least = min(least, unknown-child.least) + child.least
			}
			if least < in.head.least {
				in.head.least = least
				changed = true
			}
			for _, child := range in.children {
				room := in.head.room - least + child.least
				if least <= in.head.room && room > child.room {
					child.room = room
					changed = true
				}
			}
		}
	}
}

// keep returns r with only some components, and those that it keeps of each child.
func (d *deriver) keep(r grammar.Rule, components uint64) (*instance, []uint64) {
	in := &instance{components: make([][]grammar.Symbol, len(r.Components))}
	kept := make([]uint64, len(r.Body))
	for c, component := range r.Components {
		d.Spend(16 + len(component))
		if components>>c&1 == 0 {
			continue
		}
		in.components[c] = component
		for _, s := range component {
			if s.Terminal != "" {
				in.terminals++
			} else {
				kept[s.Child] |= 1 << s.Component
			}
		}
	}
	return in, kept
}

// combine chooses a tuple for each child from next on that has none yet.
func (d *deriver) combine(in *instance, chosen [][]Word, next, length int) {
	switch {
	case length > in.head.room || !d.Spend(2):
	case next == len(chosen):
		d.apply(in, chosen, length)
	case chosen[next] != nil:
		d.combine(in, chosen, next+1, length)
	default:
		byLength := in.children[next].byLength
		for more, tuples := range byLength[:min(len(byLength)-1, in.head.room-length)+1] {
			for _, chosen[next] = range tuples {
				d.combine(in, chosen, next+1, length+more)
			}
		}
		chosen[next] = nil
	}
}

func (d *deriver) apply(in *instance, children [][]Word, length int) {
	const between = "\xfe"
	var b strings.Builder
	for _, component := range in.components {
		for _, s := range component {
			if s.Terminal != "" {
				b.WriteString(s.Terminal + terminator)
			} else {
				b.WriteString(string(children[s.Child][s.Component]))
			}
		}
		b.WriteString(between)
	}
	d.Spend(8 + b.Len()/4)
	if in.head.seen[b.String()] {
		return
	}
	in.head.seen[b.String()] = true
	tuple := make([]Word, 0, len(in.components))
	for part := range strings.SplitSeq(b.String()[:b.Len()-1], between) {
		tuple = append(tuple, Word(part))
	}
	d.agenda = append(d.agenda, finding{in.head, tuple, length})
	d.Spend(32 + 4*len(tuple))
}
