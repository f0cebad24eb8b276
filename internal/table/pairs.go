package table

// Pairs numbers distinct pairs of integers from 0. It is for the hottest loops: unlike a
// Flat, it finds a pair with one look at memory, and cannot give a pair back. The zero value
// is empty.
type Pairs[ID, A, B ~int32] struct {
	slots  []pairSlot
	length int32
}

type pairSlot struct {
	key uint64
	id  int32 // the pair's number plus one; 0 in a free slot
}

// ID returns the number of a pair, which is new if the pair is.
func (t *Pairs[ID, A, B]) ID(a A, b B) ID {
	if 2*int(t.length) >= len(t.slots) {
		t.slots = grownPairs(t.slots)
	}
	key := Pack(a, b)
	s := findPair(t.slots, key)
	if s.id == 0 {
		t.length++
		*s = pairSlot{key, t.length}
	}
	return ID(s.id - 1)
}

// Reset empties t. It keeps its memory, unless most of that was unused.
func (t *Pairs[ID, A, B]) Reset() {
	if len(t.slots) > 2048+16*int(t.length) {
		t.slots = nil
	}
	clear(t.slots)
	t.length = 0
}

func findPair(slots []pairSlot, key uint64) *pairSlot {
	mask := uint64(len(slots) - 1)
	for i := key * 0x9E3779B97F4A7C15 >> 32; ; i++ {
		if s := &slots[i&mask]; s.key == key || s.id == 0 {
			return s
		}
	}
}

func grownPairs(slots []pairSlot) []pairSlot {
	larger := make([]pairSlot, max(64, 2*len(slots)))
	for _, s := range slots {
		if s.id != 0 {
			*findPair(larger, s.key) = s
		}
	}
	return larger
}
