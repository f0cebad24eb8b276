package table

const (
	pageBits = 10
	pageSize = 1 << pageBits
)

// A List is a slice that grows by pages: it never copies its elements, and a
// pointer to one stays good. The zero value is empty.
type List[T any] struct {
	pages  []*[pageSize]T
	length int32
}

// Add appends value and returns its index.
func (l *List[T]) Add(value T) int32 {
	if int(l.length>>pageBits) == len(l.pages) {
		l.pages = append(l.pages, new([pageSize]T))
	}
	*l.At(l.length) = value
	l.length++
	return l.length - 1
}

// At returns the element at index i.
func (l *List[T]) At(i int32) *T { return &l.pages[i>>pageBits][i&(pageSize-1)] }

// Len returns the number of elements.
func (l *List[T]) Len() int { return int(l.length) }

// Truncate drops all but the first n elements.
func (l *List[T]) Truncate(n int) { l.length = int32(n) }

// An Arena makes many small slices with few allocations.
type Arena[T any] struct {
	free []T
	size int
}

// Copy returns a copy of s.
func (a *Arena[T]) Copy(s []T) []T {
	if len(s) > len(a.free) {
		a.size = min(2*a.size+64, 1<<14)
		a.free = make([]T, max(len(s), a.size))
	}
	copied := a.free[:len(s):len(s)]
	a.free = a.free[len(s):]
	copy(copied, s)
	return copied
}
