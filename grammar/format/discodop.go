package format

import (
	"strconv"
	"strings"

	"mcfc/grammar/internal/draft"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
)

// readDiscoDOP reads a rules file and a lexicon, whose fields have tabs between:
//
//	S	VP_2	NP	010	1/2        word	NN 1/3	VB 1/4
//
// In the yield function each digit is the next component of child 0 or 1, and a
// comma starts a new component.
func readDiscoDOP(d *draft.Draft, options Options) (*mcfg.Grammar, error) {
	if options.Lexicon == nil {
		return nil, d.File.Errorf(0, "a disco-dop grammar needs its lexicon").WithHint("give it with -lexicon FILE").Err()
	}
	lexicon, err := text.Decode(options.LexiconName, options.Lexicon)
	if err != nil {
		return nil, err
	}
	rules := d.File
	eachLine(d, func(c *text.Cursor) error { return readDiscoRule(d, c) })
	d.File = lexicon
	eachLine(d, func(c *text.Cursor) error { return readDiscoEntry(d, c) })
	d.File = rules
	for _, start := range []string{"ROOT", "TOP"} {
		if d.Has(start) {
			return d.Finish(start, 0)
		}
	}
	return d.Finish("", 0)
}

func fields(c *text.Cursor) (all []mention) {
	for c.More() {
		at := c.At
		all = append(all, mention{c.Until(""), at})
	}
	return all
}

// decimal rewrites a hexadecimal float, which disco-dop writes to keep precision.
func decimal(weight string) string {
	if value, err := strconv.ParseFloat(weight, 64); err == nil && strings.HasPrefix(weight, "0x") {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return weight
}

func readDiscoRule(d *draft.Draft, c *text.Cursor) error {
	all := fields(c)
	if len(all) != 4 && len(all) != 5 {
		return d.File.Errorf(all[0].at, "expected a head, one or two children, a yield function and a weight").Err()
	}
	children, yield, weight := all[1:len(all)-2], all[len(all)-2], all[len(all)-1]
	if strings.Trim(yield.name, "01"[:len(children)]+",") != "" {
		return d.File.Errorf(yield.at, "a yield function has commas, and a child's number for each component").Err()
	}
	d.Begin(all[0].name, all[0].at)
	for i, child := range children {
		d.Child(child.name, strings.Count(yield.name, strconv.Itoa(i)), child.at)
	}
	var used [2]int
	for i, digit := range yield.name + "," {
		if digit == ',' {
			d.EndComponent()
			continue
		}
		d.Variable("", int(digit-'0'), used[digit-'0'], yield.at+i)
		used[digit-'0']++
	}
	d.End(decimal(weight.name), weight.at)
	return nil
}

func readDiscoEntry(d *draft.Draft, c *text.Cursor) error {
	at := c.At
	word := strings.TrimSpace(c.While(func(r rune) bool { return r != '\t' }))
	tags := fields(c)
	if len(tags) == 0 || len(tags)%2 != 0 {
		return d.File.Errorf(at, "expected a word, a tab, and then tags, each with a weight").Err()
	}
	for ; len(tags) > 0; tags = tags[2:] {
		d.Begin(tags[0].name, tags[0].at)
		d.Terminal(word, at)
		d.EndComponent()
		d.End(decimal(tags[1].name), tags[1].at)
	}
	return nil
}
