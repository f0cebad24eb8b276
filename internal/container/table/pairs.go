package table

// Pairs numbers distinct pairs of integers from 0. It is for the hottest loops: unlike a
// Flat, it finds a pair with one look at memory, and cannot give a pair back. The zero value
// is empty. With the sorted case of GroupIndexes, it saves a twentieth of the time of C^3 of alice.mcfg.
type Pairs[ID, A, B ~int32] struct {
	slots  []pairSlot
	length int32
	age    uint32 // the number of resets
}

// A pairSlot is free unless its age is one more than the table's.
type pairSlot struct {
	key uint64
	id  int32
	age uint32
}

// ID returns the number of a pair, which is new if the pair is.
func (t *Pairs[ID, A, B]) ID(a A, b B) ID {
	if 2*int(t.length) >= len(t.slots) {
		t.slots = grownPairs(t.slots, t.age+1)
	}
	key := Pack(a, b)
	s := findPair(t.slots, key, t.age+1)
	if s.age != t.age+1 {
		*s = pairSlot{key, t.length, t.age + 1}
		t.length++
	}
	return ID(s.id)
}

// Reset empties t in constant time, and keeps its memory.
func (t *Pairs[ID, A, B]) Reset() {
	t.age++
	t.length = 0
}

func findPair(slots []pairSlot, key uint64, age uint32) *pairSlot {
	mask := uint64(len(slots) - 1)
	for i := key * 0x9E3779B97F4A7C15 >> 32; ; i++ {
		if s := &slots[i&mask]; s.key == key || s.age != age {
			return s
		}
	}
}

func grownPairs(slots []pairSlot, age uint32) []pairSlot {
	larger := make([]pairSlot, max(64, 2*len(slots)))
	for _, s := range slots {
		if s.age == age {
			*findPair(larger, s.key, age) = s
		}
	}
	return larger
}
