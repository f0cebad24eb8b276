package pipeline

import (
	"mcfc/automaton"
	"mcfc/closure"
	"mcfc/internal/oracle"
	"mcfc/pipeline/internal/regular"
)

// Hom applies a homomorphism such as `a -> x y, b -> ""`. Unlisted terminals stay.
func Hom(mapping string) Stage { return Stage{homomorphism{text: mapping}} }

type homomorphism struct {
	text string

	images *closure.Map // a pointer keeps stages comparable
	erases bool         // a terminal of the operand has the empty image
}

func (homomorphism) String() string { return "-hom" }

func (h homomorphism) read(r *reading) (operation, error) {
	images, warnings, err := regular.ParseHomomorphism(h.String(), h.text, r.alphabet)
	h.images, r.warnings = new(closure.Map(images)), append(r.warnings, warnings...)
	var after []string
	for _, terminal := range r.alphabet {
		image, listed := (*h.images)[terminal]
		if !listed {
			image = []string{terminal}
		}
		after, h.erases = append(after, image...), h.erases || len(image) == 0
	}
	r.alphabet = distinct(after)
	return h, err
}

func (h homomorphism) plan(c *compiler) (construction, error) {
	return construction{
		bound: c.current.fanOut(),
		onAutomaton: func(m automaton.Automaton) (automaton.Automaton, error) {
			return closure.Homomorphism(m, *h.images), nil
		},
	}, nil
}

func (h homomorphism) define(v *verifier, operand shortWords, maxLength int) oracle.Language {
	v.verdict.OneSided = v.verdict.OneSided || h.erases
	return v.Image(operand(maxLength), *h.images, maxLength)
}
