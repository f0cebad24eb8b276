// Package heap is a typed priority queue. Unlike container/heap it does not box
// its elements, which searches push by the million.
package heap

// A Heap gives up its least element first. No element is less than its parent,
// and the parent of index i is (i-1)/2.
type Heap[T any] struct {
	items []T
	less  func(a, b T) bool
}

// New returns an empty queue.
func New[T any](less func(a, b T) bool) *Heap[T] { return &Heap[T]{less: less} }

// Len returns the number of elements.
func (h *Heap[T]) Len() int { return len(h.items) }

// Push adds an element.
func (h *Heap[T]) Push(item T) {
	at := len(h.items)
	h.items = append(h.items, item)
	for at > 0 && h.less(item, h.items[(at-1)/2]) {
		h.items[at] = h.items[(at-1)/2]
		at = (at - 1) / 2
	}
	h.items[at] = item
}

// Pop removes the least element and returns it.
func (h *Heap[T]) Pop() T {
	size := len(h.items) - 1
	least := h.items[0]
	sinking := h.items[size]
	at := 0
	for child := 1; child < size; child = 2*at + 1 {
		if child+1 < size && h.less(h.items[child+1], h.items[child]) {
			child++
		}
		if !h.less(h.items[child], sinking) {
			break
		}
		h.items[at] = h.items[child]
		at = child
	}
	h.items[at] = sinking
	h.items = h.items[:size]
	return least
}
