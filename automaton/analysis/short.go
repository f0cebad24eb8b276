package analysis

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/text"
)

// A Naming says what states and labels are called.
type Naming int

const (
	// FullNames say all that a state or a label holds.
	FullNames Naming = iota
	// ShortNames fit a transition on a short line, and come with a legend. The legend explains
	// how they are made, each plan, and each name that had to be cut short or numbered.
	ShortNames
)

// The most characters in a short name. A transition then has about 60.
const (
	longestState = 12
	longestLabel = 15
)

// A legend has lines of three kinds, each of them once.
type legend struct {
	keys, plans table.Interner[int32, string]
	meanings    []string
}

func (l *legend) lines() []string { return slices.Concat(l.keys.Keys(), l.plans.Keys(), l.meanings) }

// shorten returns distinct names of a limited length, and explains those that are not as suggested.
func (l *legend) shorten(full, suggested []string, longest int) []string {
	short := make([]string, len(full))
	for i := range full {
		suggested[i] = text.Name(cmp.Or(suggested[i], full[i]))
		short[i] = suggested[i]
		if characters := text.Characters(short[i]); len(characters) > longest {
			const roomForNumber = 5
			short[i] = strings.Join(characters[:longest-roomForNumber], "") + "~"
		}
	}
	short = text.Distinct(short, 0)
	for i := range short {
		if short[i] != suggested[i] {
			l.meanings = append(l.meanings, short[i]+" stands for "+full[i])
		}
	}
	return short
}

// explain adds what a reader needs to know of a label.
func (l *legend) explain(info automaton.LabelInfo) {
	for line := range strings.Lines(info.Legend) {
		l.keys.ID(strings.TrimSuffix(line, "\n"))
	}
	if info.Plan == nil {
		return
	}
	l.plans.ID("Each plan has a history, and after the semicolon a compass:")
	var history, compass []string
	for _, e := range info.Plan.History {
		primes := strings.Repeat("'", max(0, e.Visits-1))
		history = append(history, fmt.Sprintf("factor %d leaves %s%s", e.Factor, text.Name(e.Label), primes))
	}
	for _, b := range info.Plan.Compass {
		for _, marker := range b.Markers {
			compass = append(compass, fmt.Sprintf("cut%d is up %d", marker, b.Child))
		}
	}
	line := text.Name(info.Plan.Name) + ": " + strings.Join(history, ", ")
	if len(compass) > 0 {
		line += "; " + strings.Join(compass, ", ")
	}
	l.plans.ID(line)
}
