package minimalist

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"mcfc/internal/construct/normal"
	"mcfc/internal/container/table"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
)

// A nonterminal is a category: lexical or derived, the features left, and those of each
// mover. A lexical one has one component. A derived one has its specifier, head and
// complement, and then a component for each mover. The lexicon is closed under:
//
//	merge    =f γ  with  f       the phrase is the complement of a lexical selector, and
//	                             goes before the specifier of a derived one
//	merge    =f γ  with  f δ     the phrase becomes the mover δ
//	move     +f γ  with mover -f     it goes before the specifier
//	move     +f γ  with mover -f δ   it stays a mover, as δ
//	adjoin   a  with  n γ        before the specifier, or after the complement
//
// No two movers may have the same next feature, so there are finitely many categories.
// From [the]::[=n,d] and [cat]::[n], merge gives `:d`("", x, y) <- `::=n d`(x), `::n`(y).
//
// Invariant: a category is listed when it is taken up, so each two meet exactly once.
type compiler struct {
	meter      *work.Meter
	out        *mcfg.Grammar
	features   table.Interner[feature, Feature]
	lists      table.Interner[list, table.Pair[feature, list]] // a feature, and those after it
	categories table.Tuples[mcfg.Nonterminal, list]

	selectors, phrases map[string][]mcfg.Nonterminal // by the name of the next feature
	adjunctions        map[string][]*adjunction      // by the category of either side

	// Scratch space.
	movers []mover
	key    []list
	rule   mcfg.Rule
}

type (
	feature int32
	list    int32
)

const noFeatures list = 0

// A category's key is lexical or derived, its list, and its movers' lists by their next features.
const (
	lexical list = iota
	derived
)

type adjunction struct {
	adjunct         list
	host            []Feature
	onLeft          bool
	adjuncts, hosts []mcfg.Nonterminal
}

// A run is some symbols of a rule's yield.
type run = []mcfg.Symbol

type mover struct {
	features list
	symbols  run
}

// An expression is a category as a child of a rule.
type expression struct {
	features                    list
	isLexical                   bool
	specifier, head, complement run
	movers                      []list
}

// Compile returns the useful rules of the MCFG of a lexicon.
func Compile(meter *work.Meter, l *Lexicon) (*mcfg.Grammar, error) {
	c := compiler{
		meter:       meter,
		out:         &mcfg.Grammar{},
		adjunctions: map[string][]*adjunction{},
		selectors:   map[string][]mcfg.Nonterminal{},
		phrases:     map[string][]mcfg.Nonterminal{},
	}
	c.lists.ID(table.Pair[feature, list]{First: -1})
	c.categories.ID(nil)
	c.out.Add("S", 1)
	c.addItems(l.Items)
	c.addAdjunctions(l.Adjunctions)
	starts := map[list]bool{}
	for _, f := range l.Starts {
		starts[c.list([]Feature{f})] = true
	}
	for a := mcfg.Nonterminal(1); int(a) < c.categories.Len() && meter.Err() == nil; a++ {
		if e := c.expression(a, 0); starts[e.features] && len(e.movers) == 0 {
			c.out.Emit(meter, mcfg.Rule{Body: []mcfg.Nonterminal{a}, Yield: append(e.whole(), mcfg.End)})
		}
		c.takeUp(a)
	}
	if err := meter.Err(); err != nil {
		return nil, err
	}
	useful, _ := analyse.Useful(c.out)
	for _, a := range useful[1:] {
		c.out.Names[a] = c.name(a)
	}
	normal.Finish(c.out)
	return c.out.Clone(), nil // lets go of the useless rules
}

func (c *compiler) list(features []Feature) list {
	rest := noFeatures
	for _, f := range slices.Backward(features) {
		rest = c.lists.ID(table.Pair[feature, list]{
			First:  c.features.ID(Feature{Kind: f.Kind, Name: f.Name}),
			Second: rest,
		})
	}
	return rest
}

func (c *compiler) next(l list) Feature { return c.features.Key(c.lists.Key(l).First) }
func (c *compiler) rest(l list) list    { return c.lists.Key(l).Second }

// addItems adds a rule for each item, once however often it is listed.
func (c *compiler) addItems(items []Item) {
	var (
		terminals table.Interner[mcfg.Symbol, string]
		seen      table.Tuples[int32, mcfg.Symbol]
	)
	for _, item := range items {
		r := mcfg.Rule{Head: c.category([]list{lexical, c.list(item.Features)}, 1)}
		for _, word := range item.Words {
			r.Yield = append(r.Yield, terminals.ID(word))
		}
		r.Yield = append(r.Yield, mcfg.End)
		if _, isNew := seen.ID(append(slices.Clip(r.Yield), mcfg.Symbol(r.Head))); isNew {
			c.out.Emit(c.meter, r)
		}
	}
	c.out.Terminals = terminals.Keys()
}

func (c *compiler) addAdjunctions(all []Adjunction) {
	type declaration struct {
		adjunct, host list
		onLeft        bool
	}
	seen := map[declaration]bool{}
	for _, a := range all {
		d := declaration{c.list(a.Adjunct), c.list(a.Host), a.OnLeft}
		if seen[d] {
			continue
		}
		seen[d] = true
		made := &adjunction{adjunct: d.adjunct, host: a.Host, onLeft: a.OnLeft}
		for _, name := range slices.Compact([]string{a.Adjunct[0].Name, a.Host[0].Name}) {
			c.adjunctions[name] = append(c.adjunctions[name], made)
		}
	}
}

func (c *compiler) category(key []list, fanOut int) mcfg.Nonterminal {
	a, isNew := c.categories.ID(key)
	if isNew {
		c.out.Add("", fanOut)
		c.meter.Spend(charge.MGCategory)
	}
	return a
}

// name returns such a name as "::=n d -case", or for a derived category ":+case t, -case".
// It cuts a very long list short, or else the names of one item would take quadratic space.
func (c *compiler) name(a mcfg.Nonterminal) string {
	const mostFeatures = 64
	key := c.categories.Key(a)
	name := ":"
	if key[0] == lexical {
		name = "::"
	}
	var lists []string
	for _, l := range key[1:] {
		var features []string
		for ; l != noFeatures && len(features) < mostFeatures; l = c.rest(l) {
			features = append(features, c.next(l).String())
		}
		if l != noFeatures {
			features = append(features, "…"+strconv.Itoa(int(l)))
		}
		lists = append(lists, strings.Join(features, " "))
	}
	return name + strings.Join(lists, ", ")
}

func (c *compiler) expression(a mcfg.Nonterminal, child int) expression {
	key := c.categories.Key(a)
	if key[0] == lexical {
		return expression{features: key[1], isLexical: true, head: run{mcfg.Variable(child, 0)}}
	}
	own := run{mcfg.Variable(child, 0), mcfg.Variable(child, 1), mcfg.Variable(child, 2)}
	return expression{features: key[1], specifier: own[0:1:1], head: own[1:2:2], complement: own[2:], movers: key[2:]}
}

func (e expression) whole() run { return slices.Concat(e.specifier, e.head, e.complement) }

// takeUp combines a category with all that were taken up before it, and with itself.
func (c *compiler) takeUp(a mcfg.Nonterminal) {
	e := c.expression(a, 0)
	switch f := c.next(e.features); {
	case f.Kind == Licensor:
		c.move(a, f.Name)
	case f.Kind == Category:
		c.phrases[f.Name] = append(c.phrases[f.Name], a)
		for _, selector := range c.selectors[f.Name] {
			c.merge(selector, a)
		}
		for _, by := range c.adjunctions[f.Name] {
			c.offer(by, a, e.features)
		}
	case f.Kind == Select || e.isLexical:
		c.selectors[f.Name] = append(c.selectors[f.Name], a)
		for _, phrase := range c.phrases[f.Name] {
			c.merge(a, phrase)
		}
	}
}

func (c *compiler) merge(selector, selected mcfg.Nonterminal) {
	if !c.gather(selector, selected) {
		return
	}
	e := c.expression(selector, 0)
	other := c.expression(selected, 1)
	switch c.next(e.features).Kind {
	case RaiseLeft:
		e.head = slices.Concat(other.head, e.head)
		other.head = nil
	case RaiseRight:
		e.head = slices.Concat(e.head, other.head)
		other.head = nil
	case HopRight:
		other.head = slices.Concat(other.head, e.head)
		e.head = nil
	case HopLeft:
		other.head = slices.Concat(e.head, other.head)
		e.head = nil
	default:
	}
	switch left := c.rest(other.features); {
	case left != noFeatures:
		c.movers = append(c.movers, mover{left, other.whole()})
	case e.isLexical:
		e.complement = other.whole()
	default:
		e.specifier = append(other.whole(), e.specifier...)
	}
	e.features = c.rest(e.features)
	c.emit(e)
}

func (c *compiler) move(a mcfg.Nonterminal, name string) {
	c.gather(a)
	e := c.expression(a, 0)
	i := slices.IndexFunc(c.movers, func(m mover) bool { return c.next(m.features).Name == name })
	if i < 0 {
		return
	}
	moved := &c.movers[i]
	moved.features = c.rest(moved.features)
	if moved.features == noFeatures {
		e.specifier = slices.Concat(moved.symbols, e.specifier)
		c.movers = slices.Delete(c.movers, i, i+1)
	}
	e.features = c.rest(e.features)
	c.emit(e)
}

// offer tries a category on both sides of an adjunction.
func (c *compiler) offer(by *adjunction, a mcfg.Nonterminal, features list) {
	c.meter.Spend(1)
	if features == by.adjunct {
		by.adjuncts = append(by.adjuncts, a)
		for _, host := range by.hosts {
			c.adjoin(host, a, by.onLeft)
		}
	}
	for _, f := range by.host {
		if features == noFeatures || c.next(features) != (Feature{Kind: f.Kind, Name: f.Name}) {
			return
		}
		features = c.rest(features)
	}
	by.hosts = append(by.hosts, a)
	for _, adjunct := range by.adjuncts {
		c.adjoin(a, adjunct, by.onLeft)
	}
}

func (c *compiler) adjoin(host, adjunct mcfg.Nonterminal, onLeft bool) {
	if !c.gather(host, adjunct) {
		return
	}
	e := c.expression(host, 0)
	whole := c.expression(adjunct, 1).whole()
	if onLeft {
		e.specifier = slices.Concat(whole, e.specifier)
	} else {
		e.complement = slices.Concat(e.complement, whole)
	}
	c.emit(e)
}

// gather starts a rule with some children and all their movers. It reports whether
// those can stand together.
func (c *compiler) gather(children ...mcfg.Nonterminal) bool {
	c.rule.Body = append(c.rule.Body[:0], children...)
	c.movers = c.movers[:0]
	for child, a := range children {
		for i, features := range c.categories.Key(a)[2:] {
			c.movers = append(c.movers, mover{features, moverVariables[child][i : i+1]})
		}
	}
	return c.meter.Spend(2+len(c.movers)) && c.sortMovers()
}

// moverVariables has the variable for each mover of the two children.
var moverVariables = func() (all [2]run) {
	for child := range all {
		for component := 3; component < mcfg.MaxFanOut; component++ {
			all[child] = append(all[child], mcfg.Variable(child, component))
		}
	}
	return all
}()

// sortMovers reports whether no two have the same next feature: the shortest move constraint.
func (c *compiler) sortMovers() bool {
	byNext := func(a, b mover) int { return cmp.Compare(c.lists.Key(a.features).First, c.lists.Key(b.features).First) }
	slices.SortFunc(c.movers, byNext)
	for i := 1; i < len(c.movers); i++ {
		if byNext(c.movers[i-1], c.movers[i]) == 0 {
			return false
		}
	}
	return true
}

// emit finishes the rule, whose head is e with the movers gathered.
func (c *compiler) emit(e expression) {
	if !c.sortMovers() {
		return
	}
	c.key = append(c.key[:0], derived, e.features)
	c.rule.Yield = c.rule.Yield[:0]
	for _, symbols := range [...]run{e.specifier, e.head, e.complement} {
		c.rule.Yield = append(c.rule.Yield, symbols...)
		c.rule.Yield = append(c.rule.Yield, mcfg.End)
	}
	for _, m := range c.movers {
		c.key = append(c.key, m.features)
		c.rule.Yield = append(c.rule.Yield, m.symbols...)
		c.rule.Yield = append(c.rule.Yield, mcfg.End)
	}
	c.rule.Head = c.category(c.key, 3+len(c.movers))
	c.out.Emit(c.meter, c.rule)
}
