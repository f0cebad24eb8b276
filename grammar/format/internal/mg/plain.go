package mg

import (
	"slices"
	"strings"

	"mcfc/grammar/format/internal/reading"
	"mcfc/grammar/internal/minimalist"
	"mcfc/internal/text"
	"mcfc/internal/work/charge"
)

// This file reads the items of a Minimalist Grammar as papers write them, one on each line:
//
//	owls :: d -case
//	hoot :: =d v
//	ε :: =v +case c

var (
	plainItemStart = reading.Pattern(`^([^\[\n:%(][^\n:%(]*)?::`)
	plainItemEnd   = reading.Pattern(`[%#;\n]|//|/\*|\.(\s|$)|$`)
)

func (r *mgReader) atPlainItem() bool {
	return r.Peek() != '[' && plainItemStart().MatchString(r.Rest())
}

func (r *mgReader) plainItem() error {
	r.isPlain = true
	spelling, _, _ := strings.Cut(r.Rest(), "::")
	words := strings.Fields(spelling)
	if slices.Equal(words, []string{"ε"}) || slices.Equal(words, []string{"ϵ"}) {
		words = nil
	}
	r.At += len(spelling) + len("::")
	line := &text.Cursor{File: r.File, At: r.At, End: r.At + plainItemEnd().FindStringIndex(r.Rest())[0]}
	start := r.At
	r.At = line.End
	var features []minimalist.Feature
	for line.More() && r.Draft.Meter.Spend(charge.MGFeature) {
		if line.Take(",") {
			continue
		}
		f, err := r.plainFeature(line)
		if err != nil {
			return err
		}
		features = append(features, f)
	}
	if !r.Take(".") {
		r.Take(";")
	}
	return r.addItem(words, features, start)
}

func (r *mgReader) plainFeature(line *text.Cursor) (minimalist.Feature, error) {
	f := minimalist.Feature{At: line.At}
	written := line.Until(",")
	f.Name = strings.Replace(written, "−", "-", 1) // the minus sign of a typeset paper
	for _, kind := range minimalist.Prefixed {
		name, found := strings.CutPrefix(f.Name, string(kind))
		if found && f.Kind == minimalist.Category {
			f.Name = name
			f.Kind = kind
		}
	}
	for _, kind := range minimalist.Suffixed {
		name, found := strings.CutSuffix(f.Name, string(kind))
		if found && f.Kind == minimalist.Category {
			f.Name = name
			f.Kind = kind
		}
	}
	name, isDirected := strings.CutSuffix(f.Name, "=")
	f.Name = name
	isOdd := func(c rune) bool { return !reading.InWord(c) && c != '\'' }
	switch {
	case name == "" || strings.ContainsFunc(name, isOdd):
		return f, r.File.Errorf(f.At, "expected a feature such as =d, d, +case or -case, found %q", written).Err()
	case isDirected:
		return f, r.refuseDirected(f)
	}
	return f, nil
}

// startFromComplementiser makes the category c start, or else C, if there is one.
func (r *mgReader) startFromComplementiser() {
	categories := r.lexicon.Categories()
	for _, name := range []string{"c", "C"} {
		if slices.Contains(categories, name) {
			r.lexicon.Starts = []minimalist.Feature{{Name: name}}
			return
		}
	}
}
