package product

import "slices"

// lists holds some values for each symbol. They are added in any order, and then indexed.
type lists[V any] struct {
	keys   []symbol
	added  []V
	values []V
	places []struct{ start, end int32 }
}

func (l *lists[V]) add(key symbol, value V) {
	l.keys, l.added = append(l.keys, key), append(l.added, value)
}

// index sorts all that has been added by its keys, which are below symbols.
func (l *lists[V]) index(symbols int) {
	l.places, l.values = make([]struct{ start, end int32 }, symbols), make([]V, len(l.added))
	for _, key := range l.keys {
		l.places[key].end++
	}
	next := int32(0)
	for key, p := range l.places {
		l.places[key].start, l.places[key].end, next = next, next, next+p.end
	}
	for i, key := range l.keys {
		l.values[l.places[key].end] = l.added[i]
		l.places[key].end++
	}
}

func (l *lists[V]) of(key symbol) []V { return l.values[l.places[key].start:l.places[key].end] }

// compact sorts the values of a key, and keeps the first of those that are alike.
func (l *lists[V]) compact(key symbol, compare func(a, b V) int, alike func(a, b V) bool) {
	if values := l.of(key); len(values) > 1 {
		slices.SortFunc(values, compare)
		l.places[key].end = l.places[key].start + int32(len(slices.CompactFunc(values, alike)))
	}
}
