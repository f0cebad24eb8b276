package cuts

import (
	"context"

	"mcfc/grammar/chart"
	"mcfc/internal/table"
	"mcfc/internal/work"
)

// The search for a source needs no grammar of the closure. It gives the source's parser one
// unused terminal of the word after another, and backs up when a prefix is dead. To take any
// but the next terminal starts a new factor.
//
// For the word b c a and the source a b c, it tries b and c, which are dead; then a; then b,
// which starts a second factor; and then c.
//
// Invariant: each run of unused terminals needs a factor, unless the current factor can go on
// into it, and there are enough factors left for that.
type search struct {
	session *chart.Session
	meter   *work.Meter
	word    []string

	taken []int  // the positions given so far
	used  []byte // for each position, 1 if it is among them
	runs  int    // of unused positions

	prefixes table.Interner[prefixID, extension]
	dead     map[prefixID]bool // no use of the other terminals leads to a word
	failed   map[attempt]int   // with so many factors left
}

type prefixID int32

// An extension is a prefix, as a shorter one and a terminal.
type extension struct {
	shorter  prefixID
	terminal string
}

type attempt struct {
	prefix prefixID
	used   string
	next   int
}

// searchSource returns the factors of a source of a word, if there is one.
func searchSource(ctx context.Context, source *chart.Parser, word []string, factors int) (spans []chart.Span, found bool, err error) {
	ctx, meter := work.Share(ctx, "searching for a source")
	session, err := source.NewSession(ctx)
	if err != nil {
		return nil, false, err
	}
	s := search{session: session, meter: meter, word: word, used: make([]byte, len(word)), runs: 1, dead: map[prefixID]bool{}, failed: map[attempt]int{}}
	found = s.extend(s.prefixes.ID(extension{}), -1, factors)
	for _, at := range s.taken {
		spans = append(spans, chart.Span{Start: at, End: at + 1})
	}
	return spans, found, meter.Err()
}

func (s *search) isFree(at int) bool { return at >= 0 && at < len(s.word) && s.used[at] == 0 }

// extend reports whether a prefix leads to a source. Its last factor would go on at next.
func (s *search) extend(prefix prefixID, next, factorsLeft int) bool {
	const attemptCost = 16
	left := len(s.word) - len(s.taken)
	if left == 0 {
		return s.session.Complete()
	}
	needed := s.runs
	if s.isFree(next) {
		needed--
	}
	this := attempt{prefix, string(s.used), next}
	if most, tried := s.failed[this]; needed > factorsLeft || tried && most >= factorsLeft || !s.meter.Spend(attemptCost+len(s.word)) {
		return false
	}
	if s.isFree(next) && s.take(prefix, next, factorsLeft) {
		return true
	}
	for at := range s.word {
		if factorsLeft > 0 && at != next && s.isFree(at) && s.take(prefix, at, factorsLeft-1) {
			return true
		}
	}
	// With a factor for each terminal that is left, the positions make no difference.
	s.failed[this], s.dead[prefix] = factorsLeft, factorsLeft >= left
	return false
}

func (s *search) take(prefix prefixID, at, factorsLeft int) bool {
	longer := s.prefixes.ID(extension{prefix, s.word[at]})
	if s.dead[longer] || s.meter.Err() != nil {
		return false
	}
	if viable, err := s.session.Push(s.word[at]); !viable || err != nil { // the meter keeps the error
		s.dead[longer] = true
		return false
	}
	runs := s.runs
	switch before, after := s.isFree(at-1), s.isFree(at+1); {
	case before && after:
		s.runs++
	case !before && !after:
		s.runs--
	}
	if s.taken, s.used[at] = append(s.taken, at), 1; s.extend(longer, at+1, factorsLeft) {
		return true
	}
	s.taken, s.used[at], s.runs = s.taken[:len(s.taken)-1], 0, runs
	s.session.Pop()
	return false
}
