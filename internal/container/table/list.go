package table

const (
	pageBits = 8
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
	block []T
	free  []T // the unused end of block
}

// Copy returns a copy of s.
func (a *Arena[T]) Copy(s []T) []T {
	copied := a.take(len(s))
	copy(copied, s)
	return copied
}

// Make returns a slice of so many zero values.
func (a *Arena[T]) Make(length int) []T {
	made := a.take(length)
	clear(made)
	return made
}

func (a *Arena[T]) take(length int) []T {
	if length > len(a.free) {
		size := min(2*len(a.block)+64, 1<<14)
		a.block = make([]T, max(length, size))
		a.free = a.block
	}
	taken := a.free[:length:length]
	a.free = a.free[length:]
	return taken
}

// Reset lets the arena reuse its last block of memory. Its slices must no longer be used.
func (a *Arena[T]) Reset() { a.free = a.block }
