package format

import (
	"maps"
	"slices"
	"strings"

	"mcfc/grammar/internal/draft"
	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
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
	mention
	arguments [][]mention
}

type clause struct {
	head predicate
	body []predicate
}

func readSRCG(d *draft.Draft) (*mcfg.Grammar, error) {
	r := srcgReader{d, text.Whole(d.File), map[string]map[string]bool{}}
	var (
		start   mention
		clauses []clause
	)
	for seen := map[string]bool{}; r.More(); {
		key, err := r.symbol(), error(nil)
		switch {
		case seen[key.name] || !slices.Contains([]string{"G", "N", "T", "V", "P", "S"}, key.name):
			err = d.File.Errorf(key.at, "expected one of N, T, V, P and S, each once").Err()
		case !r.Take("="):
			err = r.Expected(`"="`)
		case key.name == "G":
			r.While(func(r rune) bool { return r != '>' && r != '\n' })
			r.Take(">")
		case key.name == "S":
			start = r.symbol()
		case !r.Take("{"):
			err = r.Expected(`"{"`)
		case key.name == "P":
			err = list(r.Cursor, ",", "}", func() error { return r.clauses(&clauses) })
		default:
			err = r.set(key.name)
		}
		if seen[key.name] = true; err != nil {
			return nil, err
		}
	}
	if start.name == "" {
		return nil, d.File.Errorf(0, "no start symbol").WithHint("add a line such as S = S").Err()
	}
	for i := 0; i < len(clauses) && !d.Stopped(); i++ {
		r.add(clauses[i])
	}
	return d.Finish(start.name, start.at)
}

// symbol returns the next symbol, whose name is empty if there is none.
func (r srcgReader) symbol() mention {
	r.More()
	at, name := r.At, r.Until(srcgStops)
	if strings.HasSuffix(name, "-") && strings.HasPrefix(r.Rest(), ">") {
		name, r.At = name[:len(name)-1], r.At-1
	}
	return mention{name, at}
}

func (r srcgReader) set(key string) error {
	r.sets[key] = map[string]bool{}
	return list(r.Cursor, ",", "}", func() error {
		s := r.symbol()
		if s.name == "" {
			return r.Expected("a symbol")
		}
		r.sets[key][s.name] = true
		return nil
	})
}

func (r srcgReader) predicate(name mention) (predicate, error) {
	p := predicate{mention: name}
	if name.name == "" || !r.Take("(") {
		return p, r.Expected("a predicate such as A(X,Y)")
	}
	err := list(r.Cursor, ",", ")", func() error {
		var argument []mention
		for s := r.symbol(); s.name != ""; s = r.symbol() {
			if s.name != srcgEpsilon {
				argument = append(argument, s)
			}
		}
		p.arguments = append(p.arguments, argument)
		return nil
	})
	if len(p.arguments) == 0 {
		p.arguments = [][]mention{nil}
	}
	return p, err
}

// clauses reads a head and its bodies, which have "|" between them.
func (r srcgReader) clauses(all *[]clause) error {
	head, err := r.predicate(r.symbol())
	if err != nil {
		return err
	}
	if !r.Take("->") && !r.Take("→") {
		return r.Expected(`"->"`)
	}
	for more := true; more; more = r.Take("|") {
		c := clause{head: head}
		for name := r.symbol(); name.name != "" && name.name != srcgEpsilon; name = r.symbol() {
			child, err := r.predicate(name)
			if err != nil {
				return err
			}
			c.body = append(c.body, child)
		}
		*all = append(*all, c)
	}
	return nil
}

func (r srcgReader) add(c clause) {
	d, terminals, variables := r.Draft, r.sets["T"], r.sets["V"]
	d.Begin(c.head.name, c.head.at)
	bound := map[string][2]int{}
	for _, child := range c.body {
		i := d.Child(child.name, len(child.arguments), child.at)
		for j, argument := range child.arguments {
			if len(argument) != 1 || !variables[argument[0].name] {
				d.Errorf(child.at, "", "not a simple RCG: argument %d of %s must be one variable from V", j+1, child.name)
				continue
			}
			if _, twice := bound[argument[0].name]; twice {
				d.Errorf(argument[0].at, "", "not a simple RCG: %s stands twice in the body", argument[0].name)
			}
			bound[argument[0].name] = [2]int{i, j}
		}
	}
	for _, argument := range c.head.arguments {
		for _, s := range argument {
			switch place, isBound := bound[s.name]; {
			case terminals[s.name] && variables[s.name]:
				d.Errorf(s.at, "", "%s is in both T and V", s.name)
			case isBound:
				d.Variable(s.name, place[0], place[1], s.at)
			case terminals[s.name]:
				d.Terminal(s.name, s.at)
			case variables[s.name]:
				d.Errorf(s.at, "", "not a simple RCG: the body does not bind %s", s.name)
			case !d.Errors.Full():
				d.Errorf(s.at, diag.DidYouMean(s.name, slices.Sorted(maps.Keys(terminals))), "%s is in neither T nor V", s.name)
			}
		}
		d.EndComponent()
	}
	d.End("", c.head.at)
}
