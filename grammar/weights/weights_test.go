package weights_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/grammar/format"
	"mcfc/grammar/weights"
	"mcfc/internal/oracle"
	"mcfc/internal/tools/testkit"
)

func Example() {
	ctx := context.Background()
	g, err := grammar.Parse(ctx, "example", []byte(`S -> "a" S @ 1/4 | "b" @ 3/4`))
	if err != nil {
		log.Fatal(err)
	}
	scorer, err := weights.NewScorer(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	rows, err := scorer.Score(ctx, []string{"a", "b"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(rows[1].Weight, rows[1].Surprisal)
	// Output: 0.25 2
}

func near(t testkit.T, what string, got, want float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= 1e-9*math.Abs(want)+1e-13) && (!math.IsNaN(got) || !math.IsNaN(want)) {
		t.Fatalf("%s is %.12g, want %.12g", what, got, want)
	}
}

func newScorer(t testkit.T, g *grammar.Grammar) *weights.Scorer {
	s, err := weights.NewScorer(context.Background(), g)
	testkit.NoError(t, err)
	return s
}

var someWeights = []string{"", "0", "1/2", "1/3", "0.1", "0.3", "0.7", "3"}

func TestTotalsAndEntropiesOfCycles(t *testing.T) {
	const critical = `C -> C C @ 0.5 | "c" @ 0.5`
	for rules, want := range map[string][2]float64{
		critical:                       {1, math.Inf(1)},
		`S -> S S @ 0.75 | "a" @ 0.25`: {1.0 / 3, 2 * (2 - 0.75*math.Log2(3))},
		`S -> S S S @ 1/3 | "a" @ 2/3`: {1, math.Inf(1)},
		`S -> S S @ 1/2 | A @ 1/2; A -> A A @ 1/2 | C @ 1/2; ` + critical:  {1, math.Inf(1)},
		`S -> "a" S @ 0.999999999999 | "" @ 1e-12`:                         {1, (12*math.Ln10 + 1) / math.Ln2},
		`S -> S S @ 0.4999999999 | "a" @ 0.5000000001`:                     {1, 5e9},
		`S -> "a" @ 0.5 | D @ 0 | D U; D -> D @ 2 | "d"; U -> U | "u" @ 0`: {0.5, 0},
		`S -> S | "a" @ 0`: {0, math.NaN()},
	} {
		got, err := weights.Summarise(t.Context(), testkit.Grammar(t, rules))
		testkit.NoError(t, err)
		near(t, "the total of "+rules, got.Total.Float64(), want[0])
		near(t, "the entropy of "+rules, got.Entropy, want[1])
	}
	for _, rules := range []string{
		`D -> D | "a"`, `S -> "b" D; D -> D D @ 0.5 | "a" @ 0.50000000000000000001`, `D -> D D | "a"`,
		`D -> "a" D @ 1/3 | "b" D @ 2/3 | "" @ 1e-400`,
		`D -> C D | "a"; ` + critical, `S -> D; D -> E E @ 1e9; E -> D D D | "e"`,
	} {
		_, err := weights.Summarise(t.Context(), testkit.Grammar(t, rules))
		testkit.Fails(t, err, "diverges", "through D")
	}
}

func TestScoresMatchBruteForce(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Finite(60, someWeights...).Draw(t, "grammar")
		all, _ := testkit.Derivations(g, 60)
		s := newScorer(t, g)
		for word := range all {
			terminals := append(word.Terminals(),
				rapid.SampledFrom([][]string{nil, nil, {"a"}, {"unknown"}}).Draw(t, "more")...)
			rows, err := s.Score(t.Context(), terminals)
			testkit.NoError(t, err)
			for i, row := range rows {
				prefix := oracle.NewWord(terminals[:min(i, len(terminals))]...)
				total, entropy := all.Total(func(w oracle.Word) bool {
					return w == prefix || i <= len(terminals) && strings.HasPrefix(string(w), string(prefix))
				})
				near(t, fmt.Sprint("weight ", i, terminals, g), row.Weight.Float64(), total)
				near(t, fmt.Sprint("entropy ", i, terminals, g), row.Entropy+1, entropy+1)
			}
			total, err := s.Total(t.Context(), terminals)
			testkit.NoError(t, err)
			near(t, "the word's total", total.Float64(), rows[len(rows)-1].Weight.Float64())
		}
	})
}

func TestAPrefixWeighsAsItselfAndItsExtensions(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		s := newScorer(t, testkit.Weighted("0", "0.1", "0.2", "1/3", "1/3").Draw(t, "grammar"))
		for prefix := range testkit.AllWords(testkit.Alphabet(), 2) {
			rows, err := s.Score(t.Context(), prefix.Terminals())
			testkit.NoError(t, err)
			whole := rows[prefix.Len()].Weight.Float64()
			parts := map[string]float64{"": rows[prefix.Len()+1].Weight.Float64()}
			for _, terminal := range testkit.Alphabet() {
				longer, err := s.Score(t.Context(), append(prefix.Terminals(), terminal))
				testkit.NoError(t, err)
				parts[terminal] = longer[prefix.Len()+1].Weight.Float64()
			}
			near(t, "the sum", parts[""]+parts["a"]+parts["b"]+parts["c"], whole)
			next, err := s.Next(t.Context(), prefix.Terminals())
			testkit.NoError(t, err)
			for _, c := range next {
				near(t, "the share of "+c.Terminal, c.Probability.Float64()*whole, parts[c.Terminal])
				delete(parts, c.Terminal)
			}
			near(t, "what was not listed", parts[""]+parts["a"]+parts["b"]+parts["c"], 0)
		}
	})
}

func TestNormalisingKeepsRatios(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Finite(60, someWeights[2:]...).Draw(t, "grammar")
		normal, err := weights.Normalise(t.Context(), g)
		testkit.NoError(t, err)
		before, _ := testkit.Derivations(g, 60)
		after, _ := testkit.Derivations(normal, 60)
		total, _ := before.Total(func(oracle.Word) bool { return true })
		for word := range before {
			for i, weight := range before[word] {
				ratio, _ := new(big.Rat).Quo(weight, after[word][i]).Float64()
				near(t, "a ratio", ratio, total)
			}
		}
		sums := map[string]float64{}
		for _, r := range normal.Rules() {
			value, err := r.Weight.Value()
			testkit.NoError(t, err)
			sums[r.Head] += value
		}
		for head, sum := range sums {
			near(t, head, sum, 1)
		}
	})
}

func TestBestListsDerivationsByWeight(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Finite(60, someWeights...).Draw(t, "grammar")
		all, _ := testkit.Derivations(g, 60)
		want := slices.SortedFunc(slices.Values(slices.Concat(slices.Collect(maps.Values(all))...)),
			func(a, b *big.Rat) int {
				return b.Cmp(a)
			})
		best, err := weights.Best(t.Context(), g, 61)
		testkit.NoError(t, err)
		testkit.Equal(t, "derivations", len(best), len(want))
		for i, d := range best {
			weight, _ := want[i].Float64()
			near(t, "a weight", d.Weight.Float64(), weight)
			testkit.Equal(t, "its word has it",
				slices.ContainsFunc(all[oracle.NewWord(d.Word...)], func(r *big.Rat) bool {
					return r.Cmp(want[i]) == 0
				}), true)
		}
	})
}

func TestNoRoundLowersTheLikelihood(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Weighted("0.1", "0.2", "0.3").Draw(t, "grammar")
		var corpus []weights.Sentence
		for i, w := range testkit.Oracle().Words(g, 3).Sorted() {
			corpus = append(corpus, weights.Sentence{Word: w.Terminals(), Count: float64(1 + i%3)})
		}
		last := math.Inf(-1)
		trained, err := weights.Train(t.Context(), g, corpus, weights.Training{
			Rounds: 6,
			Round: func(round int, logLikelihood float64) {
				if logLikelihood < last-1e-9 {
					t.Fatalf("round %d: %g after %g", round, logLikelihood, last)
				}
				last = logLikelihood
			},
		})
		if len(corpus) == 0 {
			testkit.Equal(t, "no corpus", errors.Is(err, weights.ErrNoSentences), true)
			return
		}
		testkit.NoError(t, err)
		s := newScorer(t, trained)
		sum := 0.0
		for _, sentence := range corpus {
			total, err := s.Total(t.Context(), sentence.Word)
			testkit.NoError(t, err)
			sum += sentence.Count * total.Log()
		}
		near(t, "the last likelihood", sum-1, last-1)
	})
}

func TestOneRoundSharesAnAmbiguousCount(t *testing.T) {
	g, err := weights.Train(t.Context(), testkit.Grammar(t, `S -> "a" | A; A -> "a" | "b"`),
		[]weights.Sentence{{Word: []string{"a"}}}, weights.Training{Rounds: 1})
	testkit.NoError(t, err)
	for i, want := range []grammar.Weight{"0.666666666666667", "0.333333333333333", "1", "0"} {
		testkit.Equal(t, g.RuleString(i), g.Rule(i).Weight, want)
	}
}

func TestNothingUnderflowsInAThousandWords(t *testing.T) {
	word := slices.Repeat([]string{"a"}, 1000)
	rows, err := newScorer(t, testkit.Grammar(t, `S -> "a" S @ 0.001 | "" @ 0.999`)).Score(t.Context(), word)
	testkit.NoError(t, err)
	testkit.Equal(t, "the weight", rows[1001].Weight.String(), "9.99e-3001")
	near(t, "a surprisal", rows[1000].Surprisal, math.Log2(1000))
}

func TestScoresOfRealGrammars(t *testing.T) {
	for _, name := range []string{"ccpc/larsonian1.wmcfg", "ccpc/strauss.wmcfg"} {
		var (
			word  []string
			table [][]string
		)
		for line := range strings.Lines(string(testkit.Read(t, testkit.Real(t, name+".score.tsv")))) {
			table = append(table, strings.Fields(line))
			word = append(word, table[len(table)-1][1])
		}
		rows, err := newScorer(t, testkit.Load(t, testkit.Real(t, name))).Score(t.Context(), word[2:len(word)-1])
		testkit.NoError(t, err)
		for i, row := range rows {
			for j, got := range []float64{row.Weight.Float64(), row.Entropy} {
				want, err := strconv.ParseFloat(table[i+1][2+j], 64)
				testkit.NoError(t, err)
				near(t, fmt.Sprint(name, " row ", i), math.Log(got+1e-99), math.Log(want+1e-99))
			}
		}
	}
}

func TestScoresOfATreebankGrammar(t *testing.T) {
	const wordsChecked = 12
	options := format.Options{Lexicon: testkit.Read(t, testkit.Real(t, "alpino/cdb.lex"))}
	g, err := format.Parse(t.Context(), "cdb-cf.rules",
		testkit.Read(t, testkit.Real(t, "alpino/cdb-cf.rules")), options)
	testkit.NoError(t, err)
	lines := strings.Split(string(testkit.Read(t, testkit.Real(t, "alpino/cdb-cf.score.tsv"))), "\n")
	var word []string
	var want []float64
	for _, line := range lines[1 : 1+wordsChecked] {
		fields := strings.Fields(line)
		weight, err := strconv.ParseFloat(fields[2], 64)
		testkit.NoError(t, err)
		word = append(word, fields[1])
		want = append(want, weight)
	}
	rows, err := newScorer(t, g).Score(t.Context(), word)
	testkit.NoError(t, err)
	for i := range want {
		near(t, word[i], math.Log(rows[i+1].Weight.Float64()), math.Log(want[i]))
	}
}
