package table

// A Hasher is a key that hashes itself.
type Hasher interface {
	comparable
	Hash() uint64
}

// A Pair is the commonest Hasher.
type Pair[A, B ~int32] struct {
	First  A
	Second B
}

// PairOf returns a Pair.
func PairOf[A, B ~int32](first A, second B) Pair[A, B] { return Pair[A, B]{first, second} }

// Hash implements Hasher.
func (p Pair[A, B]) Hash() uint64 { return Mix(Mix(0, Pack(p.First, p.Second)), 0) }

// Flat is an Interner for millions of small keys: it is faster, and stores each
// key once. The zero value is empty.
type Flat[ID ~int32, K Hasher] struct {
	slots slots
	keys  List[K]
}

// ID returns the number of key, which is new if key is.
func (t *Flat[ID, K]) ID(key K) ID {
	if 3*t.Len() >= 2*len(t.slots) {
		t.slots.grow()
	}
	hash := uint32(key.Hash())
	mask := uint32(len(t.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		switch s := t.slots[i]; {
		case s.id == 0:
			id := t.keys.Add(key)
			t.slots[i] = slot{hash, id + 1}
			return ID(id)
		case s.hash == hash && *t.keys.At(s.id - 1) == key:
			return ID(s.id - 1)
		}
	}
}

// Key is the inverse of ID.
func (t *Flat[ID, K]) Key(id ID) K { return *t.keys.At(int32(id)) }

// Len returns the number of keys.
func (t *Flat[ID, K]) Len() int { return t.keys.Len() }

// Reset empties t, and keeps a little memory for reuse.
func (t *Flat[ID, K]) Reset() {
	t.slots.reset()
	t.keys.Truncate(0)
}
