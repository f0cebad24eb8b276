// Package source finds the source of a word of C^N(L): a word of L, of whose at most N
// factors the word is a rearrangement. It needs no grammar of the closure.
//
// The search gives L's parser one factor of the word after another. It reads each factor for
// as long as the parser allows, and then backs up a terminal at a time.
//
// Invariant: the parser has read the factors chosen so far, and the unused parts of the word
// are no more in number than the factors that are left.
//
// For the word b c a and the source a b c, the parser refuses to start with b or with c. It
// takes a, which ends the word and so the first factor. The second factor is then b c.
package source

import (
	"slices"

	"mcfc/grammar/chart"
	"mcfc/internal/container/table"
	"mcfc/internal/work"
	"mcfc/internal/work/charge"
)

// A Result is what a search has found.
type Result struct {
	Exists bool
	// Factors are spans of the word, in the order of the source. None is empty, and none
	// starts where the one before it ends. If there is no source, they make the longest
	// start of a word of L that the search has met.
	Factors []chart.Span
}

// A prefix numbers a sequence of terminals that has been offered to the parser.
type prefix int32

type search struct {
	session   *chart.Session
	meter     *work.Meter
	word      []string
	terminals []int32 // a number for each terminal of word

	path    []prefix     // each prefix of what the parser has read
	factors []chart.Span // chosen so far
	longest Result
	reached int // the length of longest

	prefixes table.Flat[prefix, table.Pair[prefix, int32]] // each is a shorter one and a terminal
	dead     []bool                                        // of each prefix: the other terminals cannot complete it
	attempts table.Tuples[int32, int32]                    // each is a prefix and the unused parts
	failed   []int                                         // of each attempt, the most factors that were too few
	key      []int32
}

// Search looks for a source of at most so many factors. Its result means nothing if the meter fails.
func Search(meter *work.Meter, parser *chart.Parser, word []string, factors int) Result {
	session, err := parser.NewSession(meter.Context())
	if err != nil {
		return Result{} // the meter has the error
	}
	s := search{session: session, meter: meter, word: word}
	var numbers table.Interner[int32, string]
	for _, terminal := range word {
		s.terminals = append(s.terminals, numbers.ID(terminal))
	}
	s.path = []prefix{s.extension(-1, 0)}
	var unused []chart.Span
	if len(word) > 0 {
		unused = []chart.Span{{End: len(word)}}
	}
	if s.complete(unused, factors) && meter.Err() == nil {
		return Result{true, s.factors}
	}
	return s.longest
}

func (s *search) current() prefix { return s.path[len(s.path)-1] }

// complete reports whether so many more factors can use up the unused parts, and end a source.
func (s *search) complete(unused []chart.Span, factors int) bool {
	if len(unused) == 0 {
		return s.session.Complete()
	}
	attempt := s.attempt(unused)
	if s.failed[attempt] >= factors {
		return false
	}
	for i, part := range unused {
		lastStart := part.End - 1
		if len(unused) == factors { // each part must be one factor
			lastStart = part.Start
		}
		for start := part.Start; start <= lastStart && s.meter.Spend(1); start++ {
			// To go on where the last factor ended only makes a longer factor, which was tried first.
			goesOn := len(s.factors) > 0 && s.factors[len(s.factors)-1].End == start
			if !goesOn && s.tryFactor(unused, i, start, factors) {
				return true
			}
		}
	}
	s.failed[attempt] = factors
	// With a factor for each terminal that is left, their positions make no difference.
	if left := len(s.word) + 1 - len(s.path); factors >= left {
		s.dead[s.current()] = true
	}
	return false
}

// attempt returns the number of the current prefix with these unused parts.
func (s *search) attempt(unused []chart.Span) int32 {
	s.key = append(s.key[:0], int32(s.current()))
	for _, part := range unused {
		s.key = append(s.key, int32(part.Start), int32(part.End))
	}
	id, isNew := s.attempts.ID(s.key)
	if isNew {
		s.failed = append(s.failed, 0)
		s.meter.Spend(charge.SourceFailure + len(s.key))
	}
	return id
}

// tryFactor is complete where the next factor starts at a position in the unused part i.
func (s *search) tryFactor(unused []chart.Span, i, start, factors int) bool {
	part, end := unused[i], start
	for end < part.End && s.push(end) {
		end++
	}
	if end == start {
		return false
	}
	s.factors = append(s.factors, chart.Span{Start: start, End: end})
	s.noteProgress()
	rest := make([]chart.Span, 0, len(unused)+1)
	for ; end > start; end-- {
		s.factors[len(s.factors)-1].End = end
		rest = append(rest[:0], unused[:i]...)
		if start > part.Start {
			rest = append(rest, chart.Span{Start: part.Start, End: start})
		}
		if end < part.End {
			rest = append(rest, chart.Span{Start: end, End: part.End})
		}
		rest = append(rest, unused[i+1:]...)
		if len(rest) < factors && s.meter.Err() == nil && s.complete(rest, factors-1) {
			return true
		}
		s.session.Pop()
		s.path = s.path[:len(s.path)-1]
	}
	s.factors = s.factors[:len(s.factors)-1]
	return false
}

func (s *search) noteProgress() {
	if length := len(s.path) - 1; length > s.reached {
		s.reached = length
		s.longest.Factors = slices.Clone(s.factors)
	}
}

func (s *search) extension(shorter prefix, terminal int32) prefix {
	longer := s.prefixes.ID(table.PairOf(shorter, terminal))
	if int(longer) == len(s.dead) {
		s.dead = append(s.dead, false)
		s.meter.Spend(charge.SourcePrefix)
	}
	return longer
}

// push gives the parser the terminal at a position, and reports whether it can stand there.
func (s *search) push(at int) bool {
	longer := s.extension(s.current(), s.terminals[at])
	if s.dead[longer] {
		return false
	}
	viable, _ := s.session.Push(s.word[at]) // the meter has any error
	if !viable {
		s.dead[longer] = true
		return false
	}
	s.path = append(s.path, longer)
	return true
}
