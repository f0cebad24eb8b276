// Package table has the containers that the algorithms share. They number
// their contents in order of arrival, which keeps every output deterministic.
package table

import "slices"

// An Interner numbers distinct keys from 0. The zero value is empty.
type Interner[ID ~int32, K comparable] struct {
	ids  map[K]ID
	keys []K
}

// ID returns the number of key, which is new if key is.
func (t *Interner[ID, K]) ID(key K) ID {
	id, ok := t.ids[key]
	if !ok {
		if t.ids == nil {
			t.ids = map[K]ID{}
		}
		id = ID(len(t.keys))
		t.ids[key] = id
		t.keys = append(t.keys, key)
	}
	return id
}

// Find returns the number of key if it has one.
func (t *Interner[ID, K]) Find(key K) (ID, bool) {
	id, ok := t.ids[key]
	return id, ok
}

// Key is the inverse of ID.
func (t *Interner[ID, K]) Key(id ID) K { return t.keys[id] }

// Keys returns all keys in order. The caller must not change them.
func (t *Interner[ID, K]) Keys() []K { return slices.Clip(t.keys) }

// Len returns the number of keys.
func (t *Interner[ID, K]) Len() int { return len(t.keys) }
