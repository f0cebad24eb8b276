package inside

import (
	"math/bits"
	"slices"
)

// A span says where a component lies, in a word that starts with some prefix.
//
// A closed span covers the words from one position up to another. An open span starts at a
// position, covers the rest of the prefix, and may go on. The component that has the prefix's
// last word is open, and all components after it are in the future. So each derivation has
// exactly one choice of spans.
//
// With the prefix a b, and the components (a, ε, b c, d), the spans are 0–1, empty, 1–open and future.
type span int32

const (
	empty  span = -1
	future span = -2

	openEnd = 0xFFFF
	// MaxLength is the greatest length of a sentence whose positions fit in a span.
	MaxLength = 0x7FFF
)

func newSpan(start, end int) span { return span(start<<16 | end) }

func (s span) start() int { return int(s >> 16) }
func (s span) end() int   { return int(s & 0xFFFF) }

// hasWords reports whether s covers a word of the prefix. The other methods need that.
func (s span) hasWords() bool { return s >= 0 }
func (s span) isOpen() bool   { return s.end() == openEnd }

// A window is a part of an endless list of zero values.
type window[T any] struct {
	first int
	items []T
}

// at returns the item at an index, or nil if that is outside the window.
func (w *window[T]) at(index int) *T {
	if i := uint(index - w.first); i < uint(len(w.items)) {
		return &w.items[i]
	}
	return nil
}

// cover widens the window to an index, and returns the item there.
func (w *window[T]) cover(index int) *T {
	switch {
	case len(w.items) == 0:
		w.first = index
	case index < w.first:
		more := max(w.first-index, min(w.first, len(w.items)))
		wider := make([]T, more+len(w.items))
		copy(wider[more:], w.items)
		w.first -= more
		w.items = wider
	}
	if missing := index - w.first + 1 - len(w.items); missing > 0 {
		w.items = slices.Grow(w.items, missing)[:len(w.items)+missing]
	}
	return &w.items[index-w.first]
}

// coverAmong is cover for a position of a line. An empty window gets room for the line's other
// positions in the same block, so that it seldom has to grow.
func (w *window[T]) coverAmong(position int, l *line) *T {
	if len(w.items) == 0 {
		index, bit := blockOf(position)
		possible := l.possibleIn(index) | bit
		lowest := bits.TrailingZeros64(possible)
		w.first = index*blockSize + lowest
		w.items = make([]T, bits.Len64(possible)-lowest)
	}
	return w.cover(position)
}

// A set of positions has a bit for each, in blocks.
const blockSize = 64

// blockOf returns the block of a position, and its bit there.
func blockOf(position int) (block int, bit uint64) {
	return int(uint(position) / blockSize), 1 << (uint(position) % blockSize)
}
