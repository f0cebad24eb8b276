// Package minimalist turns a Minimalist Grammar into an MCFG (Stabler, "Derivational
// minimalism", 1997; Michaelis, "Derivational minimalism is mildly context-sensitive",
// 2001), with head movement, affix hopping and adjunction.
package minimalist

import (
	"maps"
	"slices"
)

// A Kind is a kind of feature, by the sign that it is written with.
type Kind string

// The kinds. All but the first three select a phrase.
const (
	Category Kind = ""
	Licensor Kind = "+"
	Licensee Kind = "-"

	Select     Kind = "="
	RaiseLeft  Kind = "=>"  // the selected head goes before the selector's
	RaiseRight Kind = "<="  // or after it
	HopRight   Kind = "==>" // the selector's head goes after the selected one
	HopLeft    Kind = "<==" // or before it
)

// The signs that stand before a name, and after it. None starts a later one.
var (
	Prefixed = []Kind{HopLeft, RaiseLeft, Select, Licensor, Licensee}
	Suffixed = []Kind{HopRight, RaiseRight}
)

func (k Kind) selects() bool   { return k != Category && k != Licensor && k != Licensee }
func (k Kind) movesHead() bool { return k.selects() && k != Select }

// A Feature is one that stands at an offset in a file.
type Feature struct {
	Kind Kind
	Name string
	At   int
}

func (f Feature) String() string {
	if slices.Contains(Suffixed, f.Kind) {
		return f.Name + string(f.Kind)
	}
	return string(f.Kind) + f.Name
}

// An Item has selectors and licensors, then a category, then licensees.
type Item struct {
	Words    []string
	Features []Feature
}

// An Adjunction lets a phrase with just the features Adjunct join one whose features
// start with Host.
type Adjunction struct {
	Adjunct, Host []Feature
	OnLeft        bool
}

// A Lexicon is a Minimalist Grammar.
type Lexicon struct {
	Items       []Item
	Adjunctions []Adjunction
	Starts      []Feature
}

// names returns the sorted names of the items' features whose kinds are wanted.
func (l *Lexicon) names(wanted func(Kind) bool) []string {
	found := map[string]bool{}
	for _, item := range l.Items {
		for _, f := range item.Features {
			if wanted(f.Kind) {
				found[f.Name] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}

func is(kind Kind) func(Kind) bool { return func(k Kind) bool { return k == kind } }

// Categories returns the categories of the items, sorted.
func (l *Lexicon) Categories() []string { return l.names(is(Category)) }

// An Idle feature is one that nothing can check.
type Idle struct {
	Feature
	Why      string
	Partners []string // the names that it could have had
}

// Unchecked returns each idle feature once.
func (l *Lexicon) Unchecked() (idle []Idle) {
	categories := l.Categories()
	licensors := l.names(is(Licensor))
	licensees := l.names(is(Licensee))
	wanted := l.names(Kind.selects)
	phrases := slices.Clone(l.Starts)
	for _, start := range l.Starts {
		wanted = append(wanted, start.Name)
	}
	for _, a := range l.Adjunctions {
		wanted = append(wanted, a.Adjunct[0].Name)
		phrases = append(phrases, a.Adjunct[0], a.Host[0])
	}
	slices.Sort(wanted)
	seen := map[string]bool{}
	need := func(f Feature, partners []string, why string) {
		if _, found := slices.BinarySearch(partners, f.Name); !found && !seen[f.String()] {
			seen[f.String()] = true
			idle = append(idle, Idle{f, why, partners})
		}
	}
	for _, item := range l.Items {
		for i, f := range item.Features {
			switch {
			case f.Kind.movesHead() && i > 0:
				need(f, nil, "a head moves only for an item's first feature")
			case f.Kind.selects():
				need(f, categories, "no item has that category")
			case f.Kind == Category:
				need(f, wanted, "it is not selected, does not adjoin and does not start")
			case f.Kind == Licensee:
				need(f, licensors, "no item has +"+f.Name)
			case i == 0:
				need(f, nil, "an item has no mover before it selects")
			default:
				need(f, licensees, "no item has -"+f.Name)
			}
		}
	}
	for _, f := range phrases {
		need(f, categories, "no item has that category")
	}
	return idle
}
