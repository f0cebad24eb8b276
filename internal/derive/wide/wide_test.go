package wide_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"mcfc/internal/derive/wide"
	"mcfc/internal/tools/testkit"
)

func TestArithmeticIsThatOfBigFloats(t *testing.T) {
	numbers := rapid.Custom(func(t *rapid.T) *big.Float {
		return new(big.Float).SetMantExp(big.NewFloat(float64(rapid.IntRange(0, 1<<50).Draw(t, "mantissa"))),
			64*rapid.IntRange(-20, 20).Draw(t, "exponent"))
	})
	testkit.Check(t, func(t *rapid.T) {
		a := numbers.Draw(t, "a")
		b := numbers.Draw(t, "b")
		x := wide.OfBig(a)
		y := wide.OfBig(b)
		testkit.Equal(t, "sum", x.Plus(y).Big().Cmp(new(big.Float).Add(a, b)), 0)
		testkit.Equal(t, "product", x.Times(y).Big().Cmp(new(big.Float).Mul(a, b)), 0)
		testkit.Equal(t, "order", x.Compare(y), a.Cmp(b))
		if !y.IsZero() {
			testkit.Equal(t, "quotient", x.Over(y).Big().Cmp(new(big.Float).Quo(a, b)), 0)
		}
	})
}

func TestTextOfAnySize(t *testing.T) {
	for _, want := range []string{"0", "0.25", "1.5e-400", "3e+500", "9.25e-50000", "1e70000"} {
		x, _, err := big.ParseFloat(want, 10, 53, big.ToNearestEven)
		testkit.NoError(t, err)
		testkit.Equal(t, "text", wide.OfBig(x).Text(10), want)
	}
}
