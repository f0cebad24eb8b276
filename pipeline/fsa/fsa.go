// Package fsa has finite automata and word lattices, for pipeline.IntersectFSA. It reads them in
// the text format of OpenFst.
package fsa

import (
	"cmp"
	"context"
	"iter"
	"math"
	"strconv"
	"strings"

	"mcfc/grammar"
	"mcfc/grammar/diagnostic"
	"mcfc/internal/diag"
	"mcfc/internal/text"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
)

// An Automaton may be nondeterministic and cyclic. Its states are any numbers.
type Automaton struct {
	Start  int
	Arcs   []Arc
	Finals map[int]grammar.Weight // the states where a word may end

	Warnings []grammar.Diagnostic // of reading it; the stage reports them
}

// An Arc reads a terminal, or nothing if that is "".
type Arc struct {
	From, To int
	Terminal string
	Weight   grammar.Weight
}

// maxCost keeps e^−cost within the range of a weight.
const maxCost = 23_000

// A field is a run of characters between blanks.
type field struct {
	text string
	at   int
}

type reader struct {
	Automaton
	file      *diag.File
	errors    diag.List
	twoLabels bool

	arcCosts   []float64
	finalCosts map[int]float64
}

// Parse reads lines "FROM TO LABEL [COST]", or "FROM TO LABEL LABEL [COST]" with equal labels,
// and "STATE [COST]" for a final state. The first line's state starts. <eps> and <epsilon> read
// nothing. A cost c weighs e^−c, and a line whose cost is Infinity counts for nothing. The costs on
// a cycle may be moved to other arcs, in a way that keeps the cost of every accepting path.
//
// The name is for messages. Bad input gives a *grammar.InputError.
func Parse(ctx context.Context, name string, data []byte) (*Automaton, error) {
	if isBinary(data) {
		return nil, refusal(name, "a binary file of OpenFst",
			"fstprint writes it as text; give it --isymbols to name the labels")
	}
	f, err := text.Decode(name, data)
	if err != nil {
		return nil, err
	}
	meter := work.From(ctx, "reading "+name)
	if !meter.Predict(charge.FSALine * float64(strings.Count(f.Text, "\n"))) {
		return nil, meter.Err()
	}
	r := reader{Automaton: Automaton{Finals: map[int]grammar.Weight{}}, file: f, finalCosts: map[int]float64{}}
	r.twoLabels = hasTwoLabels(f)
	first := true
	for fields := range lines(f) {
		if !meter.Spend(charge.FSALine) || r.errors.Full() {
			break
		}
		if first {
			r.Start = r.state(fields[0])
			first = false
		}
		r.line(fields)
	}
	if r.errors.Err() != nil {
		return nil, cmp.Or(otherLattice(f), r.errors.Err())
	}
	if meter.Err() != nil {
		return nil, meter.Err()
	}
	r.warnOfNumberedLabels()
	r.weigh(ctx)
	return &r.Automaton, nil
}

// lines yields the fields of each line that has any, up to one more than a line may have.
func lines(f *diag.File) iter.Seq[[]field] {
	const mostFields = 5
	isBlank := func(r rune) bool { return r == ' ' || r == '\t' }
	return func(yield func([]field) bool) {
		var fields []field
		for c := range text.EachLine(f) {
			fields = fields[:0]
			for len(fields) <= mostFields {
				c.While(isBlank)
				at := c.At
				written := c.While(func(r rune) bool { return !isBlank(r) })
				if written == "" {
					break
				}
				fields = append(fields, field{written, at})
			}
			if len(fields) > 0 && !yield(fields) {
				return
			}
		}
	}
}

// hasTwoLabels tells what a fourth field is. A line of three or five fields shows it. Otherwise it
// is a cost if it is always a number, and not always the same as the third.
func hasTwoLabels(f *diag.File) bool {
	alwaysSame, alwaysNumber := true, true
	for fields := range lines(f) {
		switch len(fields) {
		case 3, 5:
			return len(fields) == 5
		case 4:
			_, err := strconv.ParseFloat(fields[3].text, 64)
			alwaysSame = alwaysSame && fields[2].text == fields[3].text
			alwaysNumber = alwaysNumber && err == nil
		}
	}
	return alwaysSame || !alwaysNumber
}

func (r *reader) line(fields []field) {
	from := r.state(fields[0])
	labels := 1
	if len(fields) <= 2 {
		delete(r.finalCosts, from)
		if cost, finite := r.cost(fields[1:]); finite {
			r.finalCosts[from] = cost
		}
		return
	}
	if r.twoLabels {
		labels = 2
	}
	to := r.state(fields[1])
	terminal := r.label(fields[2])
	switch last := fields[len(fields)-1]; {
	case len(fields) < 2+labels:
		r.errors.Add(r.file.Errorf(last.at+len(last.text), "expected a second label, as the other arcs have"))
	case len(fields) > 3+labels:
		r.errors.Add(r.file.Errorf(fields[3+labels].at,
			"too many fields: an arc here has two states, %s and perhaps a cost", diag.Count(labels, "label")))
	case r.twoLabels && r.label(fields[3]) != terminal:
		r.errors.Add(r.file.Errorf(fields[3].at, "the two labels differ, so this is a transducer").
			WithHint("fstproject keeps one side"))
	default:
		if cost, finite := r.cost(fields[2+labels:]); finite {
			r.Arcs = append(r.Arcs, Arc{From: from, To: to, Terminal: terminal})
			r.arcCosts = append(r.arcCosts, cost)
		}
	}
}

func (r *reader) state(f field) int {
	n, err := strconv.Atoi(f.text)
	if err != nil || n < 0 {
		r.errors.Add(r.file.Errorf(f.at, "a state is a whole number from 0 up, and %q is not", diag.Clip(f.text)))
	}
	return n
}

func (r *reader) label(f field) string {
	if f.text == "<eps>" || f.text == "<epsilon>" {
		return ""
	}
	return f.text
}

// cost takes the field of a cost, or none.
func (r *reader) cost(fields []field) (cost float64, finite bool) {
	if len(fields) == 0 {
		return 0, true
	}
	written := fields[0]
	cost, err := strconv.ParseFloat(written.text, 64)
	if err == nil && math.Abs(cost) <= maxCost {
		return cost, true
	}
	if err != nil || !math.IsInf(cost, 1) {
		fault := r.file.Errorf(written.at, "a cost is a number within ±%d, or Infinity, and %q is not",
			maxCost, diag.Clip(written.text))
		r.errors.Add(fault.WithCode(diagnostic.BadWeight))
	}
	return 0, false
}
