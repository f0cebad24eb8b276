package mcfg

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"mcfc/internal/derive/wide"
	"mcfc/internal/diag"
	"mcfc/internal/work"
)

// Limits on a weight as it is written.
const (
	MaxWeightLength   = 25_000
	MaxWeightExponent = 9_999
)

// ParseWeight returns the value of a weight: a decimal number that is not negative,
// or a fraction of two whole numbers. No weight, "", counts as 1.
func ParseWeight(weight string) (wide.Float, error) {
	if weight == "" {
		return wide.One, nil
	}
	const digits, plainRange = "0123456789", 1e300
	top, bottom, isFraction := strings.Cut(weight, "/")
	allowed := digits
	if !isFraction {
		bottom, allowed = "1", digits+".eE+-"
	}
	if strings.Trim(top+bottom, allowed) != "" || weight[0] == '-' {
		return wide.Float{}, notAWeight(weight)
	}
	if len(weight) > MaxWeightLength {
		return wide.Float{}, overLimit("the length of a weight", MaxWeightLength, "use fewer digits")
	}
	numerator, topErr := strconv.ParseFloat(top, 64)
	denominator, bottomErr := strconv.ParseFloat(bottom, 64)
	if topErr == nil && bottomErr == nil && denominator > 0 && numerator > 1/plainRange {
		return wide.Of(numerator).Over(wide.Of(denominator)), nil
	}
	if isFraction {
		return parseLongFraction(weight)
	}
	return parseExtreme(weight, topErr)
}

func parseLongFraction(weight string) (wide.Float, error) {
	exact := ExactWeight(weight)
	if exact == nil {
		return wide.Float{}, notAWeight(weight)
	}
	return wide.OfBig(new(big.Float).SetPrec(53).SetRat(exact)), nil
}

// parseExtreme reads a decimal number that is 0, or out of a float's range, given the error of
// reading it as a float. It does not write out the powers of ten, which would be slow.
func parseExtreme(weight string, err error) (wide.Float, error) {
	const precision = 256
	mantissa, exponent, _ := strings.Cut(strings.ToLower(weight), "e")
	power, _ := strconv.Atoi(exponent) // a very long one gives the nearest int
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return wide.Float{}, notAWeight(weight)
	case strings.Trim(mantissa, "+0.") == "":
		return wide.Float{}, nil
	case power < -MaxWeightExponent || power > MaxWeightExponent:
		return wide.Float{}, overLimit("the exponent of a weight", MaxWeightExponent, "use weights nearer to 1")
	}
	value, _, err := big.ParseFloat(weight, 10, precision, big.ToNearestEven)
	if err != nil {
		return wide.Float{}, notAWeight(weight)
	}
	return wide.OfBig(value.SetPrec(53)), nil
}

func overLimit(what string, limit int64, advice string) error {
	return &work.LimitError{Stage: "reading a weight", What: what, Limit: limit, Advice: advice}
}

func notAWeight(weight string) error {
	return fmt.Errorf("%q is not a weight: write a number from 0 up, such as 0.5 or 1/3", diag.Clip(weight))
}

// ExactWeight returns the exact value of a weight, or nil if it has none within the limits.
func ExactWeight(weight string) *big.Rat {
	if weight == "" {
		return big.NewRat(1, 1)
	}
	if top, bottom, isFraction := strings.Cut(weight, "/"); isFraction { // SetString would take 010 for octal
		numerator, _ := new(big.Int).SetString(top, 10)
		denominator, _ := new(big.Int).SetString(bottom, 10)
		if numerator == nil || denominator == nil || denominator.Sign() == 0 {
			return nil
		}
		return new(big.Rat).SetFrac(numerator, denominator)
	}
	mantissa, exponent, hasExponent := strings.Cut(strings.ToLower(weight), "e")
	n, err := strconv.Atoi(exponent)
	if hasExponent && (err != nil || n < -MaxWeightExponent || n > MaxWeightExponent) {
		if _, err := strconv.ParseFloat(weight, 64); err != nil || strings.Trim(mantissa, "+0.") != "" {
			return nil
		}
		weight = "0"
	}
	exact, _ := new(big.Rat).SetString(weight)
	return exact
}

// Value returns the weight of a rule, which was checked when the grammar was made.
func (g *Grammar) Value(id RuleID) wide.Float {
	value, _ := ParseWeight(g.Weight(id))
	return value
}

// Values returns the weight of each rule.
func (g *Grammar) Values() []wide.Float {
	values := make([]wide.Float, len(g.Rules))
	for id := range values {
		values[id] = g.Value(RuleID(id))
	}
	return values
}
