package mcfg

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// WeightValue returns the value of a weight: a decimal number that is not
// negative, or a fraction of two whole numbers. No weight, "", counts as 1.
func WeightValue(weight string) (float64, error) {
	if weight == "" {
		return 1, nil
	}
	const digits, longest = "0123456789", 1000
	top, bottom, isFraction := strings.Cut(weight, "/")
	allowed := digits
	if !isFraction {
		bottom, allowed = "1", digits+".eE+-"
	}
	numerator, topErr := strconv.ParseFloat(top, 64)
	denominator, bottomErr := strconv.ParseFloat(bottom, 64)
	mantissa, _, _ := strings.Cut(strings.ToLower(top), "e")
	underflow := numerator == 0 && strings.ContainsAny(mantissa, digits[1:])
	if topErr != nil || bottomErr != nil || strings.Trim(top+bottom, allowed) != "" || len(weight) > longest ||
		math.Signbit(numerator) || denominator == 0 || underflow {
		return 0, fmt.Errorf("%q is not a weight: write a number from 0 up, such as 0.5 or 1/3", weight)
	}
	return numerator / denominator, nil
}
