// Package mg reads Minimalist Grammars.
package mg

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"mcfc/grammar/diagnostic"
	"mcfc/grammar/format/internal/notation"
	"mcfc/grammar/format/internal/reading"
	"mcfc/grammar/internal/draft"
	"mcfc/grammar/internal/minimalist"
	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work/charge"
)

// An mgReader reads a Minimalist Grammar in Stabler's Prolog notation:
//
//	[the]::[='N','D',-case].   % a lexical item
//	['A']>>['N'].              % adjunction on the left; ['N']<<['A'] is on the right
//	startCategory('D').
//
// plain.go adds the notation of papers.
type mgReader struct {
	notation.Reader
	lexicon minimalist.Lexicon
	isPlain bool // some item is in the notation of papers
}

// Read reads the file of a draft.
func Read(d *draft.Draft) (*mcfg.Grammar, error) {
	r := mgReader{Reader: notation.Reader{Cursor: text.Whole(d.File), Draft: d}}
	for r.more() && !d.Stopped() {
		if err := r.clause(); err != nil {
			d.Errors.AddErr(err)
			r.SkipLine()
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
	if len(r.lexicon.Starts) == 0 && r.isPlain {
		r.startFromComplementiser()
	}
	if len(r.lexicon.Starts) == 0 {
		return nil, reading.NoStart(d.File, "add a line such as startCategory(c).")
	}
	g, err := minimalist.Compile(d.Meter, &r.lexicon)
	if err != nil {
		return nil, err
	}
	const shown = 5
	idle := r.lexicon.Unchecked()
	for i, f := range idle[:min(len(idle), shown+1)] {
		warning := d.File.Warningf(f.At, "nothing can check %s: %s", f.Feature, f.Why).
			WithHint(diag.DidYouMean(f.Name, f.Partners))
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
	for r.More() {
		switch {
		case r.Peek() == '%', strings.HasPrefix(r.Rest(), "//"), r.Peek() == '#' && r.opensLine():
			r.SkipLine()
		case !r.SkipComment("/*", "*/", false):
			return r.More()
		}
	}
	return false
}

func (r *mgReader) opensLine() bool { return r.At == 0 || r.File.Text[r.At-1] == '\n' }

func (r *mgReader) take(prefix string) bool { return r.more() && r.Take(prefix) }

func (r *mgReader) clause() error {
	var err error
	switch {
	case r.take(":-"), r.take("?-"):
		return r.skipDirective()
	case r.atPlainItem():
		return r.plainItem()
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

// skipDirective skips to the full stop that ends a directive of Prolog.
func (r *mgReader) skipDirective() error {
	start := r.At
	for r.more() {
		if r.Peek() == '\'' || r.Peek() == '"' {
			if _, err := r.Quoted(); err != nil {
				return err
			}
			continue
		}
		word := r.Until(`'"%`)
		if strings.HasSuffix(word, ".") && !strings.HasSuffix(word, "..") {
			return nil
		}
	}
	return r.File.Errorf(start, "this directive never ends").WithHint("end it with a full stop").Err()
}

func (r *mgReader) start() error {
	if !r.take("(") {
		return r.Expected(`"("`)
	}
	name, err := r.atom()
	if err == nil && !r.take(")") {
		return r.Expected(`")"`)
	}
	r.lexicon.Starts = append(r.lexicon.Starts, minimalist.Feature{Name: name.Name, At: name.At})
	return err
}

func (r *mgReader) entry() error {
	start := r.At
	words, err := r.list(r.word)
	if err == nil && r.take("::") {
		return r.item(words)
	}
	r.At = start
	return r.adjunction()
}

func (r *mgReader) item(words []minimalist.Feature) error {
	r.more()
	at := r.At
	features, err := r.list(r.feature)
	if err != nil {
		return err
	}
	var spelling []string
	for _, word := range words {
		spelling = append(spelling, word.Name)
	}
	return r.addItem(spelling, features, at)
}

func (r *mgReader) adjunction() error {
	left, err := r.list(r.feature)
	if err != nil {
		return err
	}
	onLeft := r.take(">>")
	if !onLeft && !r.take("<<") {
		return r.Expected(`"::", ">>" or "<<"`)
	}
	r.more()
	at := r.At
	right, err := r.list(r.feature)
	switch {
	case err != nil:
		return err
	case onLeft:
		r.lexicon.Adjunctions = append(r.lexicon.Adjunctions, minimalist.Adjunction{
			Adjunct: left,
			Host:    right,
			OnLeft:  true,
		})
	default:
		r.lexicon.Adjunctions = append(r.lexicon.Adjunctions, minimalist.Adjunction{Adjunct: right, Host: left})
	}
	return cmp.Or(r.check(left, at, true), r.check(right, at, true))
}

func (r *mgReader) addItem(words []string, features []minimalist.Feature, at int) error {
	r.lexicon.Items = append(r.lexicon.Items, minimalist.Item{Words: words, Features: features})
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

// list reads words or features in square brackets.
func (r *mgReader) list(read func() (minimalist.Feature, error)) (all []minimalist.Feature, err error) {
	if !r.take("[") {
		return nil, r.Expected(`"["`)
	}
	for !r.take("]") {
		if all != nil && !r.take(",") {
			return nil, r.Expected(`"," or "]"`)
		}
		f, err := read()
		r.Draft.Meter.Spend(charge.MGFeature)
		if err != nil || r.Draft.Meter.Err() != nil {
			return nil, cmp.Or(err, r.Draft.Meter.Err())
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
	f.Name = name.Name
	if err == nil && f.Kind == minimalist.Category && r.Peek() == '=' {
		return f, r.refuseDirected(f)
	}
	return f, err
}

// word reads a word of an item. Unlike Prolog, it needs no quotes round Otto or -s.
func (r *mgReader) word() (minimalist.Feature, error) {
	r.more()
	word := minimalist.Feature{At: r.At}
	if notation.AtString(r.Cursor) {
		quoted, err := r.atom()
		word.Name = quoted.Name
		return word, err
	}
	for r.At < r.End && !endsWord(r.Rest()) {
		r.At += utf8.RuneLen(r.Peek())
	}
	word.Name = r.File.Text[word.At:r.At]
	if word.Name == "" {
		return word, r.Expected("a word")
	}
	return word, nil
}

func endsWord(rest string) bool {
	next, _ := utf8.DecodeRuneInString(rest)
	return unicode.IsSpace(next) || strings.ContainsRune(",[]%", next) || strings.HasPrefix(rest, "/*")
}

// refuseDirected refuses a selector such as d=. Published grammars disagree on the side that it
// selects on, and each gives =d the other side.
func (r *mgReader) refuseDirected(f minimalist.Feature) error {
	return r.File.Errorf(f.At, "the directional selector %s= is not supported, as tools disagree on its direction", f.Name).
		WithHint("write =" + f.Name + ", which puts an item's first argument on its right and the others on its left").
		WithCode(diagnostic.Unsupported).Err()
}

// atom reads a Prolog atom or number. Inside quotes, a quote is doubled or escaped.
func (r *mgReader) atom() (reading.Mention, error) {
	r.more()
	at := r.At
	if !notation.AtString(r.Cursor) {
		name := r.While(func(c rune) bool { return reading.InWord(c) && c != '-' })
		first, _ := utf8.DecodeRuneInString(name)
		switch {
		case name == "":
			return reading.Mention{}, r.Expected("a word or a feature")
		case unicode.IsUpper(first) || first == '_':
			return reading.Mention{}, r.File.Errorf(at, "%s is a variable in Prolog", name).
				WithHint("write '" + name + "'").Err()
		}
		return reading.Mention{Name: name, At: at}, nil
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
	return reading.Mention{Name: name, At: at}, err
}
