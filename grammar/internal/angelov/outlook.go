package angelov

import (
	"cmp"
	"slices"

	"mcfc/internal/mcfg"
)

// A Continuation is a terminal that can come next, and the length of the
// shortest word that then results.
type Continuation struct {
	Terminal mcfg.Symbol
	Length   int64
}

// An Outlook finds the shortest ways to finish the prefixes of a chart. Such a word has what is
// read, what an item's rule still has to read, and what lies outside that item's call.
//
// With S -> "a" S "b" | "c", after "a": the call on the inner S has "b" outside it. So "c" leads
// to a word of 1+1+1 terminals, and "a", whose rule has "a" S "b" to read, to one of 1+3+1.
type Outlook struct {
	*Chart
	inside  []int64 // for each category, the least length of its unfound components
	outside []int64 // for each call, the least length of all else that is unread
}

// NewOutlook returns an outlook on a chart that is always told Anything.
func NewOutlook(c *Chart) *Outlook { return &Outlook{Chart: c, inside: slices.Clone(c.shortest)} }

// Continuations returns what can follow the chart's prefix, by terminal. It must
// have been called on each shorter prefix.
func (o *Outlook) Continuations() []Continuation {
	column := o.last()
	o.inside = endless(o.inside[:column.categories], o.categories.Len())
	o.outside = endless(o.outside[:column.calls], o.calls.Len())
	o.outside[0] = 0
	o.relax(o.inside, column.productions, o.productions.Len(), func(i int32) (int32, int64) {
		p := o.productions.At(i)
		return p.owner, o.unread(p.item, none)
	})
	o.relax(o.outside, column.waiters, o.waiters.Len(), func(i int32) (int32, int64) {
		w := o.waiters.At(i)
		return w.owner, o.outside[w.call] + o.unread(w.item, o.places[w.dot].symbol.Child())
	})
	all := make([]Continuation, 0, o.scans.Len()-column.scans)
	add := func(it item) {
		all = append(all, Continuation{
			Terminal: o.places[it.dot].symbol,
			Length:   int64(o.position()) + o.outside[it.call] + o.unread(it, none),
		})
	}
	for i := column.scans; i < o.scans.Len(); i++ {
		add(*o.scans.At(int32(i)))
	}
	for i := column.lexicalCalls; i < o.lexicalCalls.Len(); i++ {
		lexical := o.lexicalCalls.At(int32(i))
		for _, dot := range o.lexical.Of(lexical.slot) {
			add(o.predicted(dot, lexical.call))
		}
	}
	o.meter.Spend(len(all))
	slices.SortFunc(all, func(a, b Continuation) int {
		return cmp.Or(cmp.Compare(a.Terminal, b.Terminal), cmp.Compare(a.Length, b.Length))
	})
	return slices.CompactFunc(all, func(a, b Continuation) bool { return a.Terminal == b.Terminal })
}

func endless(lengths []int64, size int) []int64 {
	for len(lengths) < size {
		lengths = append(lengths, mcfg.Endless)
	}
	return lengths
}

// relax lowers lengths by the offers from first to end, until none is lower.
func (o *Outlook) relax(lengths []int64, first, end int, offer func(int32) (int32, int64)) {
	for changed := true; changed && o.meter.Spend(end-first); {
		changed = false
		for i := first; i < end; i++ {
			if to, length := offer(int32(i)); length < lengths[to] {
				lengths[to] = length
				changed = true
			}
		}
	}
}

// unread returns the least length of what an item's rule has yet to read,
// without one child.
func (o *Outlook) unread(it item, without int) int64 {
	length := int64(it.left)
	for child, arg := range o.argsOf(it) {
		if child != without {
			length += o.inside[arg]
		}
	}
	return length
}
