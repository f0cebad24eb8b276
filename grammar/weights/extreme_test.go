package weights_test

import (
	"context"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/grammar/weights"
	"mcfc/internal/mcfg"
	"mcfc/internal/tools/testkit"
	"mcfc/internal/work"
	"mcfc/pipeline"
)

func rowsOf(t testkit.T, g *grammar.Grammar, word []string) []weights.Row {
	t.Helper()
	scorer, err := weights.NewScorer(context.Background(), g)
	testkit.NoError(t, err)
	rows, err := scorer.Score(context.Background(), word)
	testkit.NoError(t, err)
	return rows
}

func wantClose(t testkit.T, what string, got, want, tolerance float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func TestScoresWithExtremeWeights(t *testing.T) {
	const critical = `; C -> C C @ 0.5 | "b" @ 0.5`
	for _, c := range []struct {
		rules, word  string
		log, entropy float64 // after the last word
	}{
		{`S -> S C @ 1e-400 | "a"` + critical, "a", 0, math.Inf(1)},
		{`S -> "a" C @ 1e-440 | "a"` + critical, "a", 0, math.Inf(1)},
		{`S -> "a" | "a" C @ 1e-9000` + critical, "a", 0, math.Inf(1)},
		{`S -> "a" @ 4e-145 | "a" @ 3e-145`, "a", math.Log(7e-145), 0.985228136},
		{`S -> A A @ 1e-400; A -> "a" @ 1e200`, "a a", 0, 0},
		{`S -> S B @ 1.9999 | "a" @ 0.00005; B -> "b" @ 0.5`, "a", 0, 15.730371353},
	} {
		word := strings.Fields(c.word)
		row := rowsOf(t, testkit.Grammar(t, c.rules), word)[len(word)]
		wantClose(t, "the logarithm under "+c.rules, row.Weight.Log(), c.log, 1e-9)
		wantClose(t, "the entropy under "+c.rules, row.Entropy, c.entropy, 1e-7)
	}
}

// logOf returns the natural logarithm of a number that is not 0.
func logOf(x *big.Rat) float64 {
	mantissa := new(big.Float).SetRat(x)
	exponent := mantissa.MantExp(mantissa)
	near, _ := mantissa.Float64()
	return math.Log(near) + float64(exponent)*math.Ln2
}

// checkRow compares a row with the exact weights of its derivations.
func checkRow(t testkit.T, what string, row weights.Row, all []*big.Rat) {
	total := new(big.Rat)
	for _, weight := range all {
		total.Add(total, weight)
	}
	entropy := 0.0
	for _, weight := range all {
		share := logOf(weight) - logOf(total)
		entropy -= math.Exp(share) * share / math.Ln2
	}
	wantClose(t, "the logarithm of "+what, row.Weight.Log(), logOf(total), 1e-9)
	wantClose(t, "the entropy of "+what, row.Entropy, entropy, 1e-7)
}

func TestExtremeWeightsAgreeWithExactSums(t *testing.T) {
	extremes := []string{"4e-145", "3e-145", "1e-400", "1e200", "2e144", "5e144", "1e-72", "3e72", "0.5", "1"}
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Finite(200, extremes...).Draw(t, "grammar")
		all, _ := testkit.Derivations(g, 200)
		words := slices.Sorted(maps.Keys(all))
		for _, w := range words[:min(len(words), 4)] {
			word := w.Terminals()
			rows := rowsOf(t, g, word)
			checkRow(t, fmt.Sprint(word, g), rows[len(word)+1], all[w])
			for length := range len(word) + 1 {
				var longer []*big.Rat
				for other, found := range all {
					if other.Len() >= length && slices.Equal(other.Terminals()[:length], word[:length]) {
						longer = append(longer, found...)
					}
				}
				checkRow(t, fmt.Sprint("the prefix ", word[:length], g), rows[length], longer)
			}
		}
	})
}

// Positions are kept in blocks of 64, so these sentences have two or three blocks.
func TestPrefixesOfLongCopies(t *testing.T) {
	g := testkit.Grammar(t, `S(x y) <- A(x, y); A("a" x, "a" y) <- A(x, y) @ 0.25; A("b" x, "b" y) <- A(x, y) @ 0.25; A("", "") @ 0.5`)
	r := rand.New(rand.NewPCG(1, 2))
	for _, half := range []int{33, 64, 65, 70} {
		var word []string
		for range half {
			word = append(word, []string{"a", "b"}[r.IntN(2)])
		}
		word = slices.Repeat(word, 2)
		for length, row := range rowsOf(t, g, word)[:len(word)+1] {
			want := math.Pow(0.25, float64(length)) // from all halves that are no shorter than the prefix
			for n := (length + 1) / 2; n < length; n++ {
				if slices.Equal(word[n:length], word[:length-n]) {
					want += 0.5 * math.Pow(0.25, float64(n))
				}
			}
			wantClose(t, fmt.Sprint("the logarithm of prefix ", length), row.Weight.Log(), math.Log(want), 1e-9)
		}
	}
}

// plainTotal is CKY for n times a, under S -> S S | S A | "a" and A -> "a" | S S.
func plainTotal(w []float64, n int) float64 {
	s := make([]float64, n+1)
	a := make([]float64, n+1)
	s[1] = w[2]
	a[1] = w[3]
	for length := 2; length <= n; length++ {
		for left := 1; left < length; left++ {
			s[length] += s[left] * (w[0]*s[length-left] + w[1]*a[length-left])
			a[length] += w[4] * s[left] * s[length-left]
		}
	}
	return s[n]
}

// A rule's expected count is the derivative of the total's logarithm by that of its weight.
func TestTrainingOnLongSentencesAgreesWithDerivatives(t *testing.T) {
	const step = 1e-5
	g := testkit.Grammar(t, `S -> S S @ 0.3 | S A @ 0.2 | "a" @ 0.5; A -> "a" @ 0.5 | S S @ 0.5`)
	before := []float64{0.3, 0.2, 0.5, 0.5, 0.5}
	for _, n := range []int{70, 140} {
		counts := make([]float64, len(before))
		for i := range counts {
			more, less := slices.Clone(before), slices.Clone(before)
			more[i] *= math.Exp(step)
			less[i] *= math.Exp(-step)
			counts[i] = math.Log(plainTotal(more, n)/plainTotal(less, n)) / (2 * step)
		}
		ofS, ofA := counts[0]+counts[1]+counts[2], counts[3]+counts[4]
		after := []float64{counts[0] / ofS, counts[1] / ofS, counts[2] / ofS, counts[3] / ofA, counts[4] / ofA}
		var got float64
		how := weights.Training{Rounds: 1, Round: func(_ int, logLikelihood float64) { got = logLikelihood }}
		_, err := weights.Train(t.Context(), g, []weights.Sentence{{Word: slices.Repeat([]string{"a"}, n)}}, how)
		testkit.NoError(t, err)
		wantClose(t, "the log-likelihood", got, math.Log(plainTotal(after, n)), 1e-6)
	}
}

func TestASentenceOverTheLimitIsRefusedAtOnce(t *testing.T) {
	scorer, err := weights.NewScorer(t.Context(), testkit.Grammar(t, `S -> S "a" @ 0.5 | "a" @ 0.25 | "b" @ 0.25`))
	testkit.NoError(t, err)
	ctx := work.WithLimit(t.Context(), 100_000)
	word := slices.Repeat([]string{"a"}, 40_000)
	_, err = scorer.Score(ctx, word)
	testkit.Fails(t, err, "the length of a sentence")
	word[3] = "b" // no sum is needed after this
	rows, err := scorer.Score(ctx, word)
	testkit.NoError(t, err)
	testkit.Equal(t, "rows", len(rows), len(word)+2)
}

func TestALongChainOfRulesNeedsNoDeepStack(t *testing.T) {
	const n = 100_000
	var rules strings.Builder
	for i := range n {
		fmt.Fprintf(&rules, "A%d -> A%d\n", i, i+1)
	}
	g := testkit.Grammar(t, rules.String()+fmt.Sprintf(`A%d -> "a"`, n))
	defer debug.SetMaxStack(debug.SetMaxStack(40 << 20))
	testkit.Equal(t, "the weight", rowsOf(t, g, []string{"a"})[2].Weight.String(), "1")
}

func TestSumsOfFractionsStayShort(t *testing.T) {
	const n = 4000
	var telescoping, harmonic strings.Builder
	for _, first := range []int{1, 2} {
		for i := first; i <= n; i += 2 {
			fmt.Fprintf(&telescoping, "S(\"w%d\") @ 1/%d\n", i, i*(i+1))
			fmt.Fprintf(&harmonic, "S(\"w%d\") @ 1/%d\n", i, i)
		}
	}
	ctx := work.WithLimit(t.Context(), 100*n)
	g := testkit.Grammar(t, telescoping.String()+fmt.Sprintf(`S("z") @ 1/%d`, n+1))
	same, err := weights.Normalise(ctx, g)
	testkit.NoError(t, err)
	testkit.Equal(t, "rules whose sum is 1", same.Rules(), g.Rules())

	shares, err := weights.PerHead(ctx, testkit.Grammar(t, harmonic.String()))
	testkit.NoError(t, err)
	lack := big.NewRat(1, 1)
	for _, r := range shares.Rules() {
		lack.Sub(lack, mcfg.ExactWeight(string(r.Weight)))
	}
	if lack.Sign() < 0 || lack.Cmp(mcfg.ExactWeight("1e-29")) > 0 {
		t.Errorf("the sum lacks %s of 1", lack.FloatString(40))
	}
}

func TestTrainLeavesTheHostsMemoryAlone(t *testing.T) {
	held := make([]byte, 96<<20)
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(160 << 20))
	g := testkit.Grammar(t, `S -> S S | "a"`)
	corpus := []weights.Sentence{{Word: slices.Repeat([]string{"a"}, 60)}}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := weights.Train(t.Context(), g, corpus, weights.Training{Rounds: 1})
	testkit.NoError(t, err)
	runtime.ReadMemStats(&after)
	testkit.Equal(t, "forced collections", after.NumForcedGC, before.NumForcedGC)
	_, err = weights.Train(pipeline.WithMemoryWatch(t.Context()), g, corpus, weights.Training{Rounds: 1})
	testkit.Fails(t, err, "the memory in use")
	runtime.KeepAlive(held)
}
