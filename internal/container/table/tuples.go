package table

import "slices"

// Tuples numbers distinct sequences of integers from 0. It holds few pointers,
// so millions of entries cost the garbage collector nothing, and it grows
// without copying them. The zero value is empty.
type Tuples[ID, E ~int32] struct {
	slots  slots
	places List[place]
	chunks [][]E
	grown  int // the chunks that Reset has dropped
}

type place struct {
	chunk, start, length int32
}

// ID returns the number of key, and whether it is new. It keeps a copy of key.
func (t *Tuples[ID, E]) ID(key []E) (id ID, isNew bool) {
	if 3*t.Len() >= 2*len(t.slots) {
		t.slots.grow()
	}
	s, hash := t.slotOf(key)
	if s.id != 0 {
		return ID(s.id - 1), false
	}
	t.store(key)
	*s = slot{hash, int32(t.Len())}
	return ID(t.Len() - 1), true
}

// Find returns the number of key if it has one. Several goroutines may call it at once.
func (t *Tuples[ID, E]) Find(key []E) (ID, bool) {
	if len(t.slots) == 0 {
		return 0, false
	}
	s, _ := t.slotOf(key)
	return ID(s.id - 1), s.id != 0
}

// slotOf returns the slot that holds key, or else the free slot where it belongs.
func (t *Tuples[ID, E]) slotOf(key []E) (*slot, uint32) {
	const base = 0x9FB21C651E98DF25
	sum := uint64(len(key))
	for _, e := range key {
		sum = sum*base + uint64(e)
	}
	hash := uint32(Mix(Mix(0, sum), 0))
	mask := uint32(len(t.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		s := &t.slots[i]
		if s.id == 0 || s.hash == hash && slices.Equal(t.Key(ID(s.id-1)), key) {
			return s, hash
		}
	}
}

func (t *Tuples[ID, E]) store(key []E) {
	last := len(t.chunks) - 1
	if last < 0 || len(t.chunks[last])+len(key) > cap(t.chunks[last]) {
		last++
		t.chunks = append(t.chunks, make([]E, 0, max(len(key), 64<<min(last+t.grown, 10))))
	}
	t.places.Add(place{int32(last), int32(len(t.chunks[last])), int32(len(key))})
	t.chunks[last] = append(t.chunks[last], key...)
}

// Key is the inverse of ID. The caller must not change the result.
func (t *Tuples[ID, E]) Key(id ID) []E {
	p := t.places.At(int32(id))
	return t.chunks[p.chunk][p.start : p.start+p.length : p.start+p.length]
}

// Len returns the number of tuples.
func (t *Tuples[ID, E]) Len() int { return t.places.Len() }

// Freeze frees the memory that only ID needs, which must not be called again.
func (t *Tuples[ID, E]) Freeze() { t.slots = nil }

// Reset empties t, and keeps a little memory for reuse.
func (t *Tuples[ID, E]) Reset() {
	if last := len(t.chunks) - 1; last >= 0 {
		t.chunks = append(t.chunks[:0], t.chunks[last][:0])
		t.grown += last
	}
	t.slots.reset()
	t.places.Truncate(0)
}
