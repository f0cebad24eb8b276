// Package wide has numbers with the precision of a float64 and an exponent that
// neither underflows nor overflows, for the weights of long derivations.
package wide

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A Float is a number from 0 up: mantissa × 2^(scaleBits × scale). The mantissa is 0,
// or lies within 2^±(scaleBits/2), so that a product or quotient of two is exact in
// range, and most operations are those of a float64. The zero value is 0.
type Float struct {
	mantissa float64
	scale    int
}

const (
	scaleBits       = 960
	up, down        = 0x1p960, 0x1p-960
	greatest, least = 0x1p480, 0x1p-480
)

// One is 1.
var One = Float{mantissa: 1}

// Of converts a finite float64 that is not negative.
func Of(x float64) Float { return Float{mantissa: x}.inRange() }

// OfBig converts a finite big.Float that is not negative.
func OfBig(x *big.Float) Float {
	var mantissa big.Float
	exponent := x.MantExp(&mantissa)
	rounded, _ := mantissa.Float64()
	return Float{math.Ldexp(rounded, exponent%scaleBits), exponent / scaleBits}.inRange()
}

// Exp returns e to a power, which may be −∞.
func Exp(power float64) Float {
	if math.IsInf(power, -1) {
		return Float{}
	}
	scale := math.Round(power / (scaleBits * math.Ln2))
	return Float{math.Exp(power - scale*scaleBits*math.Ln2), int(scale)}.inRange()
}

func (x Float) inRange() Float {
	if least <= x.mantissa && x.mantissa < greatest {
		return x
	}
	return x.rescaled()
}

func (x Float) rescaled() Float {
	if x.mantissa == 0 {
		return Float{}
	}
	for x.mantissa < least {
		x = Float{x.mantissa * up, x.scale - 1}
	}
	for x.mantissa >= greatest {
		x = Float{x.mantissa * down, x.scale + 1}
	}
	return x
}

// IsZero reports whether x is 0.
func (x Float) IsZero() bool { return x.mantissa == 0 }

// Times returns x × y.
func (x Float) Times(y Float) Float {
	return Float{x.mantissa * y.mantissa, x.scale + y.scale}.inRange()
}

// Over returns x / y, where y is not 0.
func (x Float) Over(y Float) Float {
	return Float{x.mantissa / y.mantissa, x.scale - y.scale}.inRange()
}

// Plus returns x + y.
func (x Float) Plus(y Float) Float {
	if x.scale == y.scale {
		return Float{x.mantissa + y.mantissa, x.scale}.inRange()
	}
	if x.Compare(y) < 0 {
		x, y = y, x
	}
	if y.scale == x.scale-1 {
		x.mantissa += y.mantissa * down
	}
	return x.inRange()
}

// Minus returns x − y, or 0 if y is greater.
func (x Float) Minus(y Float) Float {
	if x.Compare(y) <= 0 {
		return Float{}
	}
	return x.Times(Of(1 - y.Over(x).Float64()))
}

// MaxExponent bounds the binary exponent of a sane Float.
const MaxExponent = 1 << 27

// Sane reports whether x lies so far within the range that long products cannot leave it.
func (x Float) Sane() bool { return max(x.scale, -x.scale) <= MaxExponent/scaleBits }

// Compare returns −1, 0 or 1 as x is less than, equal to or greater than y.
func (x Float) Compare(y Float) int {
	if x.IsZero() || y.IsZero() || x.scale == y.scale {
		return cmp.Compare(x.mantissa, y.mantissa)
	}
	return cmp.Compare(x.scale, y.scale)
}

// Float64 returns the nearest float64, which may be 0 or +∞.
func (x Float) Float64() float64 {
	if x.scale == 0 {
		return x.mantissa
	}
	return math.Ldexp(x.mantissa, scaleBits*x.scale)
}

// Big returns x exactly.
func (x Float) Big() *big.Float {
	return new(big.Float).SetMantExp(big.NewFloat(x.mantissa), scaleBits*x.scale)
}

// Log returns the natural logarithm, which is −∞ for 0.
func (x Float) Log() float64 { return math.Log(x.mantissa) + float64(x.scale)*scaleBits*math.Ln2 }

// Text writes x as %g does, with so many significant digits, or for -1 with as many
// as it takes to read x back.
func (x Float) Text(digits int) string {
	const slowToConvert = 50
	scale := max(x.scale, -x.scale)
	switch {
	case scale == 0:
		return strconv.FormatFloat(x.Float64(), 'g', digits, 64)
	case scale < slowToConvert:
		return x.Big().Text('g', digits)
	}
	// Bring it near 1 by a power of ten, which is found by squaring.
	exponent := int(math.Round(x.Log() / math.Ln10))
	power := big.NewFloat(1).SetPrec(128)
	square := big.NewFloat(10).SetPrec(128)
	for n := max(exponent, -exponent); n > 0; n /= 2 {
		if n%2 == 1 {
			power.Mul(power, square)
		}
		square.Mul(square, square)
	}
	if exponent > 0 {
		power.Quo(big.NewFloat(1), power)
	}
	near, _ := power.Mul(power, x.Big()).Float64()
	mantissa, shift, _ := strings.Cut(strconv.FormatFloat(near, 'e', max(digits-1, -1), 64), "e")
	more, _ := strconv.Atoi(shift) // FormatFloat wrote it
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")
	}
	return mantissa + "e" + strconv.Itoa(exponent+more)
}
