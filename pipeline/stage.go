package pipeline

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"mcfc/closure"
	"mcfc/closure/cuts"
	"mcfc/grammar"
	"mcfc/internal/regular"
	"mcfc/internal/table"
)

// A Stage is one closure operation. Its text is read when it is used, against the
// terminals that it is then given.
type Stage struct {
	kind    stageKind
	factors int
	text    string
	other   Input
}

// A stageKind is the stage's flag on the command line.
type stageKind string

const (
	perm      stageKind = "-perm"
	union     stageKind = "-union"
	intersect stageKind = "-intersect"
	hom       stageKind = "-hom"
	invHom    stageKind = "-invhom"
)

// Perm is the permutation closure C^n: the words made by cutting a word into n
// factors, which may be empty, and putting them in any order.
func Perm(n int) Stage { return Stage{kind: perm, factors: n} }

// Union adds the words of another language.
func Union(other Input) Stage { return Stage{kind: union, other: other} }

// Intersect keeps the words that match an expression such as `the story .*`.
func Intersect(expression string) Stage { return Stage{kind: intersect, text: expression} }

// Hom applies a homomorphism such as `a -> x y, b -> ""`. Unlisted terminals stay.
func Hom(mapping string) Stage { return Stage{kind: hom, text: mapping} }

// InvHom gives the words over the listed terminals whose images under a map such
// as `x -> a a, y -> ""` are in the language. An entry * lists each other terminal
// of the language, mapped to itself.
func InvHom(mapping string) Stage { return Stage{kind: invHom, text: mapping} }

// String names the stage as the command line does.
func (s Stage) String() string {
	if s.kind == perm {
		return "-perm " + strconv.Itoa(s.factors)
	}
	return string(s.kind)
}

// A resolved stage has had its text read.
type resolved struct {
	Stage
	alphabet   []string // of its operand
	expression *regular.Expression
	mapping    closure.Map
}

// resolve reads all stages, so that a fault in the last is found before any work.
func resolve(in Input, stages []Stage) (all []resolved, warnings []grammar.Diagnostic, err error) {
	if err := in.check(); err != nil {
		return nil, nil, err
	}
	alphabet := in.alphabet()
	for _, s := range stages {
		r, found := resolved{Stage: s, alphabet: alphabet}, []grammar.Diagnostic(nil)
		switch s.kind {
		case perm:
			err = checkFactors(s)
		case union:
			err = s.other.check()
		case intersect:
			r.expression, found, err = regular.ParseExpression(s.String(), s.text, alphabet)
		case hom:
			r.mapping, found, err = regular.ParseHomomorphism(s.String(), s.text, alphabet)
		case invHom:
			r.mapping, found, err = regular.ParseInverse(s.String(), s.text, alphabet)
		default:
			err = errors.New("a stage must come from Perm, Union, Intersect, Hom or InvHom")
		}
		if err != nil {
			return nil, nil, err
		}
		all, warnings, alphabet = append(all, r), append(warnings, found...), r.alphabetAfter()
	}
	return all, warnings, nil
}

func checkFactors(s Stage) error {
	switch {
	case s.factors < 1:
		return fmt.Errorf("%s: the number of factors must be at least 1", s)
	case s.factors > cuts.MaxDirectFactors:
		return &LimitError{Stage: s.String(), What: "the number of factors", Limit: cuts.MaxDirectFactors, Advice: "use fewer factors"}
	}
	return nil
}

func (r resolved) alphabetAfter() []string {
	if r.kind == invHom {
		return slices.Sorted(maps.Keys(r.mapping))
	}
	var after table.Interner[int32, string]
	before := r.alphabet
	if r.kind == union {
		before = slices.Concat(before, r.other.alphabet())
	}
	for _, terminal := range before {
		image, listed := r.mapping[terminal]
		if !listed {
			after.ID(terminal)
		}
		for _, t := range image {
			after.ID(t)
		}
	}
	return after.Keys()
}
