package graph

import (
	"cmp"
	"maps"
	"slices"
)

// A Matrix is the sparse A of the equations x = A x + b. Gaussian elimination solves them by
// putting each unknown's row in place of the unknown, in the rows that are still to come.
// The caller does the arithmetic, and keeps b.
//
// Invariant: a row that is still to come has no unknown that has been eliminated.
//
//	x0 = ½ x0 + ¼ x1 + 1     x0 = ½ x1 + 2    (the pivot is 1 − ½)
//	x1 = x0                  x1 = ½ x1 + 2
type Matrix[T any] struct {
	Rows []map[int]T

	columns [][]int // the rows that have each unknown
	done    []bool
	plus    func(sum, term T) T // the sum may be the zero value
}

// NewMatrix returns a matrix of zeros.
func NewMatrix[T any](size int, plus func(sum, term T) T) *Matrix[T] {
	m := &Matrix[T]{make([]map[int]T, size), make([][]int, size), make([]bool, size), plus}
	for i := range size {
		m.Rows[i] = map[int]T{}
	}
	return m
}

// Add adds a term to one place.
func (m *Matrix[T]) Add(row, column int, term T) {
	old, ok := m.Rows[row][column]
	if !ok {
		m.columns[column] = append(m.columns[column], row)
	}
	m.Rows[row][column] = m.plus(old, term)
}

// Order returns the unknowns, with those first whose elimination fills in the fewest places.
func (m *Matrix[T]) Order() []int {
	order := All[int](len(m.Rows))
	fillIn := func(i int) int { return len(m.Rows[i]) * len(m.columns[i]) }
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(fillIn(i), fillIn(j)) })
	return order
}

// Unknowns returns those of a row, in order.
func (m *Matrix[T]) Unknowns(row int) []int { return slices.Sorted(maps.Keys(m.Rows[row])) }

// Eliminate removes an unknown, whose own row no longer has it, from the rows that are still to
// come. It first calls use with each of those and its factor, and leaves the row if that returns false.
func (m *Matrix[T]) Eliminate(i int, times func(T, T) T, use func(row int, factor T) bool) {
	m.done[i] = true
	unknowns := m.Unknowns(i)
	for _, row := range m.columns[i] {
		factor := m.Rows[row][i]
		if m.done[row] || !use(row, factor) {
			continue
		}
		delete(m.Rows[row], i)
		for _, j := range unknowns {
			m.Add(row, j, times(factor, m.Rows[i][j]))
		}
	}
}
