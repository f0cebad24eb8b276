package table

import "container/heap"

// A Heap is a typed priority queue.
type Heap[T any] struct {
	items heapItems[T]
}

// NewHeap returns an empty queue that gives up its least element first.
func NewHeap[T any](less func(a, b T) bool) *Heap[T] {
	return &Heap[T]{heapItems[T]{less: less}}
}

// Len returns the number of elements.
func (h *Heap[T]) Len() int { return h.items.Len() }

// Push adds an element.
func (h *Heap[T]) Push(item T) { heap.Push(&h.items, item) }

// Pop removes the least element and returns it.
func (h *Heap[T]) Pop() T { return heap.Pop(&h.items).(T) }

type heapItems[T any] struct {
	all  []T
	less func(a, b T) bool
}

func (h *heapItems[T]) Len() int           { return len(h.all) }
func (h *heapItems[T]) Less(i, j int) bool { return h.less(h.all[i], h.all[j]) }
func (h *heapItems[T]) Swap(i, j int)      { h.all[i], h.all[j] = h.all[j], h.all[i] }
func (h *heapItems[T]) Push(item any)      { h.all = append(h.all, item.(T)) }

func (h *heapItems[T]) Pop() any {
	last := h.all[len(h.all)-1]
	h.all = h.all[:len(h.all)-1]
	return last
}
