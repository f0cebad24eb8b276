package format

import (
	"errors"
	"slices"
	"strings"

	"mcfc/grammar/internal/draft"
	"mcfc/internal/mcfg"
	"mcfc/internal/text"
	"mcfc/internal/work"
)

// This file reads two formats for weighted context-free grammars. Both have a rule on each line
// and no quotes, and in both a symbol is a terminal if no rule has it as its head.

// A plainRule is a line of such a file. The name of its weight may be "".
type plainRule struct {
	weight mention
	head   mention
	body   []mention
}

// A lineReader reads a line. It returns a nil rule for a comment.
type lineReader func(*draft.Draft, *text.Cursor) (*plainRule, error)

// readPlainRules goes through the file twice, first to find the heads.
func readPlainRules(d *draft.Draft, readLine lineReader) error {
	eachRule := func(use func(*plainRule)) {
		eachLine(d, func(c *text.Cursor) error {
			rule, err := readLine(d, c)
			if rule != nil {
				use(rule)
			}
			return err
		})
	}
	eachRule(func(r *plainRule) { d.Declare(r.head.name, r.head.at) })
	eachRule(func(r *plainRule) {
		d.Begin(r.head.name, r.head.at)
		for _, symbol := range r.body {
			if d.Meter.Err() != nil {
				return
			}
			if d.Has(symbol.name) {
				d.Append(symbol.name, symbol.at)
			} else {
				d.Terminal(symbol.name, symbol.at)
			}
		}
		d.EndComponent()
		d.End(r.weight.name, r.weight.at)
	})
	return d.Err()
}

// readJohnson reads the format of Mark Johnson's parsers. The first head starts.
//
//	0.5 S --> NP sleeps
//	0.5 0.1 S --> go       the second number is a prior for training, and is not used
func readJohnson(d *draft.Draft) (*mcfg.Grammar, error) {
	if err := readPlainRules(d, readJohnsonLine); err != nil {
		return nil, err
	}
	return d.Finish("", 0)
}

func readJohnsonLine(d *draft.Draft, c *text.Cursor) (*plainRule, error) {
	const mostNumbers = 2
	all := fields(d, c)
	arrow := slices.IndexFunc(all, func(field mention) bool { return field.name == "-->" })
	if arrow < 0 {
		arrow = slices.IndexFunc(all, func(field mention) bool { return field.name == "->" || field.name == "→" })
	}
	opensComment := strings.HasPrefix(all[0].name, "#")
	switch {
	case opensComment && (arrow != 1 || all[0].name != "#"): // "#" is a tag of the Penn Treebank
		return nil, nil
	case arrow < 1 || arrow > 1+mostNumbers:
		return nil, d.File.Errorf(all[0].at, `expected a weight, a head, "-->" and its children`).Err()
	}
	rule := &plainRule{head: all[arrow-1], body: all[arrow+1:]}
	for _, number := range all[:arrow-1] {
		_, err := mcfg.ParseWeight(number.name)
		if _, isOver := errors.AsType[*work.LimitError](err); isOver {
			d.CheckWeight(number.name, number.at)
		} else if err != nil {
			return nil, d.File.Errorf(number.at, "%v", err).Err()
		}
	}
	if arrow > 1 {
		rule.weight = all[0]
	}
	return rule, nil
}

// readEisner reads Jason Eisner's .gr files. Each number gives the odds of its rule among
// those of the same head.
//
//	2	ROOT	is it true that S ?   # a comment
func readEisner(d *draft.Draft) (*mcfg.Grammar, error) {
	if err := readPlainRules(d, readEisnerLine); err != nil {
		return nil, err
	}
	if at := fourthColumn().FindStringSubmatchIndex(d.File.Text); at != nil {
		d.Warn(d.File.Warningf(at[2], "this line has a fourth column, which is read as more symbols of its rule").
			WithHint("start a comment with #"))
	}
	start := ""
	if d.Has("ROOT") {
		start = "ROOT"
	}
	g, err := d.Finish(start, 0)
	if err != nil {
		return nil, err
	}
	return g, divideByTotals(d.Meter, g)
}

var fourthColumn = pattern(`(?m)^[ \t]*(?:[^\s#][^\t\n#]*\t[ \t]*){3}([^\s#])`)

func readEisnerLine(d *draft.Draft, c *text.Cursor) (*plainRule, error) {
	code, _, _ := strings.Cut(c.Rest(), "#")
	c.End = c.At + len(code)
	all := fields(d, c)
	switch len(all) {
	case 0:
		return nil, nil
	case 1:
		return nil, d.File.Errorf(all[0].at, "expected a weight, a head and its children").Err()
	}
	return &plainRule{weight: all[0], head: all[1], body: all[2:]}, nil
}
