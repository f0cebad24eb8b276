package format

import (
	"cmp"
	"slices"
	"unicode"
	"unicode/utf8"

	"mcfc/grammar/diagnostic"
	"mcfc/grammar/internal/draft"
	"mcfc/grammar/internal/minimalist"
	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
)

// An mgReader reads a Minimalist Grammar in Stabler's Prolog notation:
//
//	[the]::[='N','D',-case].   % a lexical item
//	['A']>>['N'].              % adjunction on the left; ['N']<<['A'] is on the right
//	startCategory('D').
type mgReader struct {
	notation
	lexicon minimalist.Lexicon
}

func readMG(d *draft.Draft) (*mcfg.Grammar, error) {
	r := mgReader{notation: notation{Cursor: text.Whole(d.File), draft: d}}
	for r.more() && !d.Stopped() {
		if err := r.clause(); err != nil {
			d.Errors.AddErr(err)
			r.While(func(c rune) bool { return c != '\n' })
		}
	}
	if err := d.Err(); err != nil {
		return nil, err
	}
	if d.Start != "" {
		if categories := r.lexicon.Categories(); !slices.Contains(categories, d.Start) {
			return nil, draft.UnknownStart(d.File, d.Start, categories)
		}
		r.lexicon.Starts = []minimalist.Feature{{Name: d.Start}}
	}
	if len(r.lexicon.Starts) == 0 {
		return nil, noStart(d.File, "add a line such as startCategory(c).")
	}
	g, err := minimalist.Compile(d.Meter, &r.lexicon)
	if err != nil {
		return nil, err
	}
	const shown = 5
	idle := r.lexicon.Unchecked()
	for i, f := range idle[:min(len(idle), shown+1)] {
		warning := d.File.Warningf(f.At, "nothing can check %s: %s", f.Feature, f.Why).WithHint(diag.DidYouMean(f.Name, f.Partners))
		if i == shown {
			warning = d.File.Warningf(f.At, "nothing can check %s either, or %d more", f.Feature, len(idle)-shown-1)
		}
		g.Warnings = append(g.Warnings, warning.WithCode(diagnostic.Unproductive))
	}
	if len(g.Rules) == 0 {
		warning := diag.Warningf("the language is empty").WithCode(diagnostic.EmptyLanguage)
		warning.Position.File = d.File.Name
		g.Warnings = append(g.Warnings, warning)
	}
	return g, nil
}

func (r *mgReader) more() bool {
	for r.More() && (r.Peek() == '%' || r.skipComment("/*", "*/", false)) {
		if r.Peek() == '%' {
			r.While(func(c rune) bool { return c != '\n' })
		}
	}
	return r.More()
}

func (r *mgReader) take(prefix string) bool { return r.more() && r.Take(prefix) }

func (r *mgReader) clause() error {
	var err error
	switch {
	case r.take("startCategory"):
		err = r.start()
	case r.Peek() == '[':
		err = r.entry()
	default:
		err = r.Expected("a lexical item such as [the]::[=n,d], an adjunction, or startCategory")
	}
	if err == nil && !r.take(".") {
		return r.Expected(`"."`)
	}
	return err
}

func (r *mgReader) start() error {
	if !r.take("(") {
		return r.Expected(`"("`)
	}
	name, err := r.atom()
	if err == nil && !r.take(")") {
		return r.Expected(`")"`)
	}
	r.lexicon.Starts = append(r.lexicon.Starts, minimalist.Feature{Name: name.name, At: name.at})
	return err
}

func (r *mgReader) entry() error {
	left, err := r.features()
	if err != nil {
		return err
	}
	isItem, onLeft := r.take("::"), false
	if !isItem {
		if onLeft = r.take(">>"); !onLeft && !r.take("<<") {
			return r.Expected(`"::", ">>" or "<<"`)
		}
	}
	r.more()
	at := r.At
	right, err := r.features()
	switch {
	case err != nil:
		return err
	case isItem:
		return r.addItem(left, right, at)
	case onLeft:
		r.lexicon.Adjunctions = append(r.lexicon.Adjunctions, minimalist.Adjunction{Adjunct: left, Host: right, OnLeft: true})
	default:
		r.lexicon.Adjunctions = append(r.lexicon.Adjunctions, minimalist.Adjunction{Adjunct: right, Host: left})
	}
	return cmp.Or(r.check(left, at, true), r.check(right, at, true))
}

func (r *mgReader) addItem(words, features []minimalist.Feature, at int) error {
	item := minimalist.Item{Features: features}
	for _, word := range words {
		if word.Kind != minimalist.Category {
			return r.File.Errorf(word.At, "%s is no word", word).WithHint("put it in single quotes").Err()
		}
		item.Words = append(item.Words, word.Name)
	}
	r.lexicon.Items = append(r.lexicon.Items, item)
	return r.check(features, at, false)
}

// check checks the order of a list of features that stands at an offset.
func (r *mgReader) check(features []minimalist.Feature, at int, isPhrase bool) error {
	const hint = "a list has selectors and licensors, then one category, then licensees, as in [=n,+f,d,-case]"
	category := slices.IndexFunc(features, func(f minimalist.Feature) bool { return f.Kind == minimalist.Category })
	if category < 0 {
		return r.File.Errorf(at, "this list of features has no category").WithHint(hint).Err()
	}
	for i, f := range features {
		var fault string
		switch {
		case i > category && f.Kind != minimalist.Licensee:
			fault = "cannot follow the category " + features[category].Name
		case i < category && (f.Kind == minimalist.Licensee || isPhrase):
			fault = "cannot stand before the category " + features[category].Name
		default:
			continue
		}
		return r.File.Errorf(f.At, "%s %s", f, fault).WithHint(hint).Err()
	}
	return nil
}

func (r *mgReader) features() (all []minimalist.Feature, err error) {
	const featureCost = 24
	if !r.take("[") {
		return nil, r.Expected(`"["`)
	}
	for !r.take("]") {
		if all != nil && !r.take(",") {
			return nil, r.Expected(`"," or "]"`)
		}
		f, err := r.feature()
		if r.draft.Meter.Spend(featureCost); err != nil || r.draft.Meter.Err() != nil {
			return nil, cmp.Or(err, r.draft.Meter.Err())
		}
		all = append(all, f)
	}
	return all, nil
}

func (r *mgReader) feature() (minimalist.Feature, error) {
	r.more()
	f := minimalist.Feature{At: r.At}
	for _, kind := range minimalist.Prefixed {
		if f.Kind == minimalist.Category && r.take(string(kind)) {
			f.Kind = kind
		}
	}
	name, err := r.atom()
	for _, kind := range minimalist.Suffixed {
		if err == nil && f.Kind == minimalist.Category && r.take(string(kind)) {
			f.Kind = kind
		}
	}
	f.Name = name.name
	return f, err
}

// atom reads a Prolog atom or number. In quotes, ” and \' stand for a quote.
func (r *mgReader) atom() (mention, error) {
	r.more()
	at := r.At
	if !atString(r.Cursor) {
		name := r.While(func(c rune) bool { return inWord(c) && c != '-' })
		first, _ := utf8.DecodeRuneInString(name)
		switch {
		case name == "":
			return mention{}, r.Expected("a word or a feature")
		case unicode.IsUpper(first) || first == '_':
			return mention{}, r.File.Errorf(at, "%s is a variable in Prolog", name).WithHint("write '" + name + "'").Err()
		}
		return mention{name, at}, nil
	}
	name, err := r.Quoted()
	for err == nil && r.Peek() == '\'' {
		var rest string
		rest, err = r.Quoted()
		name += "'" + rest
	}
	if err == nil && text.CheckName(name) != nil {
		err = r.File.Errorf(at, "%v", text.CheckName(name)).Err()
	}
	return mention{name, at}, err
}
