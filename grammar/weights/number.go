package weights

import (
	"mcfc/internal/derive/wide"
)

// A Number is a weight. It has the precision of a float64, and a far wider range. The zero
// Number is 0.
type Number struct {
	value wide.Float
}

// IsZero reports whether n is 0.
func (n Number) IsZero() bool { return n.value.IsZero() }

// Float64 returns the nearest float64, which may be 0 or +∞.
func (n Number) Float64() float64 { return n.value.Float64() }

// Log returns the natural logarithm, which is −∞ for 0.
func (n Number) Log() float64 { return n.value.Log() }

// String gives 10 significant digits.
func (n Number) String() string { return n.value.Text(10) }

// MarshalJSON gives a number with those digits, which may be beyond the range of a float64.
func (n Number) MarshalJSON() ([]byte, error) { return []byte(n.String()), nil }
