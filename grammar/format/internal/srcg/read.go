// Package srcg reads and writes the simple range concatenation grammars of CL-Toolbox.
package srcg

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"mcfc/grammar/format/internal/reading"
	"mcfc/grammar/internal/draft"
	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work/charge"
)

const (
	srcgStops   = "{}(),|=<>→"
	srcgEpsilon = "ε"
)

// An srcgReader reads these declarations, in any order:
//
//	N = {S, A}
//	T = {a, b}
//	V = {X, Y}
//	P = {S(X Y) -> A(X,Y), A(a X,b Y) -> A(X,Y), A(ε,ε) -> ε}
//	S = S
type srcgReader struct {
	*draft.Draft
	*text.Cursor
	sets map[string]map[string]bool // N, T and V
}

// A predicate is a nonterminal and its arguments.
type predicate struct {
	reading.Mention
	arguments [][]reading.Mention
}

type clause struct {
	head predicate
	body []predicate
}

// Read reads the file of a draft.
func Read(d *draft.Draft) (*mcfg.Grammar, error) {
	r := srcgReader{d, text.Whole(d.File), map[string]map[string]bool{}}
	var (
		start   reading.Mention
		clauses = -1 // where they start. They are read twice, as T and V may follow them.
		size    int
	)
	for seen := map[string]bool{}; r.More(); {
		key := r.symbol()
		err := error(nil)
		switch {
		case seen[key.Name] || !slices.Contains([]string{"G", "N", "T", "V", "P", "S"}, key.Name):
			err = d.File.Errorf(key.At, "expected one of N, T, V, P and S, each once").Err()
		case !r.Take("="):
			err = r.Expected(`"="`)
		case key.Name == "G":
			r.While(func(r rune) bool { return r != '>' && r != '\n' })
			r.Take(">")
		case key.Name == "S":
			start = r.symbol()
		case !r.Take("{"):
			err = r.Expected(`"{"`)
		case key.Name == "P":
			clauses = r.At
			err = r.clauses(func(c clause) {
				size += charge.SRCGClause + len(c.head.arguments) + len(c.body)
				d.Meter.Predict(float64(size))
			})
		default:
			err = r.set(key.Name)
		}
		seen[key.Name] = true
		if err != nil {
			return nil, err
		}
	}
	if start.Name == "" && d.Start == "" {
		return nil, reading.NoStart(d.File, "add a line such as S = S")
	}
	r.At = clauses
	if clauses >= 0 {
		if err := r.clauses(r.add); err != nil {
			return nil, err
		}
	}
	return d.Finish(start.Name, start.At)
}

// symbol returns the next symbol, whose name is empty if there is none.
func (r srcgReader) symbol() reading.Mention {
	r.More()
	at := r.At
	name := r.Until(srcgStops)
	if strings.HasSuffix(name, "-") && strings.HasPrefix(r.Rest(), ">") {
		name = name[:len(name)-1]
		r.At--
	}
	return reading.Mention{Name: name, At: at}
}

func (r srcgReader) set(key string) error {
	r.sets[key] = map[string]bool{}
	return reading.LooseList(r.Cursor, "}", func() error {
		s := r.symbol()
		if s.Name == "" {
			return r.Expected("a symbol")
		}
		r.sets[key][s.Name] = true
		r.Meter.Spend(charge.SRCGMember)
		return r.Meter.Err()
	})
}

func (r srcgReader) predicate(name reading.Mention) (predicate, error) {
	p := predicate{Mention: name}
	if name.Name == "" || !r.Take("(") {
		return p, r.Expected("a predicate such as A(X,Y)")
	}
	err := reading.List(r.Cursor, ",", ")", func() error {
		var argument []reading.Mention
		for s := r.symbol(); s.Name != "" && r.Holds(len(argument)) == nil; s = r.symbol() {
			if s.Name != srcgEpsilon {
				argument = append(argument, s)
			}
		}
		p.arguments = append(p.arguments, argument)
		return r.Holds(len(p.arguments))
	})
	if len(p.arguments) == 0 {
		p.arguments = [][]reading.Mention{nil}
	}
	return p, err
}

// clauses reads the rest of P.
func (r srcgReader) clauses(take func(clause)) error {
	return reading.List(r.Cursor, ",", "}", func() error {
		err := r.alternatives(take)
		r.Meter.Spend(1)
		return cmp.Or(r.Meter.Err(), err)
	})
}

// alternatives reads a head and its bodies, which have "|" between them.
func (r srcgReader) alternatives(take func(clause)) error {
	head, err := r.predicate(r.symbol())
	if err != nil {
		return err
	}
	if !r.Take("->") && !r.Take("→") {
		return r.Expected(`"->"`)
	}
	for more := true; more && r.Meter.Err() == nil; more = r.Take("|") {
		c := clause{head: head}
		for name := r.symbol(); name.Name != "" && name.Name != srcgEpsilon; name = r.symbol() {
			child, err := r.predicate(name)
			if err := cmp.Or(err, r.Holds(4*len(c.body))); err != nil {
				return err
			}
			c.body = append(c.body, child)
			if len(c.body) > mcfg.MaxRank {
				r.ExceedRank(r.At)
			}
		}
		take(c)
	}
	return nil
}

func (r srcgReader) add(c clause) {
	d := r.Draft
	terminals := r.sets["T"]
	variables := r.sets["V"]
	d.Begin(c.head.Name, c.head.At)
	bound := map[string][2]int{}
	for _, child := range c.body {
		i := d.Child(child.Name, len(child.arguments), child.At)
		for j, argument := range child.arguments {
			if len(argument) != 1 || !variables[argument[0].Name] {
				d.Errorf(child.At, "", "not a simple RCG: argument %d of %s must be one variable from V",
					j+1, child.Name)
				continue
			}
			if _, twice := bound[argument[0].Name]; twice {
				d.Errorf(argument[0].At, "", "not a simple RCG: %s stands twice in the body", argument[0].Name)
			}
			bound[argument[0].Name] = [2]int{i, j}
		}
	}
	for _, argument := range c.head.arguments {
		for _, s := range argument {
			switch place, isBound := bound[s.Name]; {
			case terminals[s.Name] && variables[s.Name]:
				d.Errorf(s.At, "", "%s is in both T and V", s.Name)
			case isBound:
				d.Variable(s.Name, place[0], place[1], s.At)
			case terminals[s.Name]:
				d.Terminal(s.Name, s.At)
			case variables[s.Name]:
				d.Errorf(s.At, "", "not a simple RCG: the body does not bind %s", s.Name)
			case !d.Errors.Full():
				d.Errorf(s.At, diag.DidYouMean(s.Name, slices.Sorted(maps.Keys(terminals))),
					"%s is in neither T nor V", s.Name)
			}
		}
		d.EndComponent()
	}
	d.End("", c.head.At)
}
