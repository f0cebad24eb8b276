package chart_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"mcfc/grammar"
	"mcfc/grammar/chart"
	"mcfc/grammar/format"
	"mcfc/grammar/internal/engine"
	"mcfc/internal/oracle"
	"mcfc/internal/tools/testkit"
	"mcfc/pipeline"
)

func Example() {
	ctx := context.Background()
	g, err := grammar.Parse(ctx, "anbn", []byte(`S -> "a" S "b" | ""`))
	if err != nil {
		log.Fatal(err)
	}
	parser, err := chart.NewParser(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	forest, err := parser.Parse(ctx, []string{"a", "b"})
	if err != nil || forest == nil {
		log.Fatal("no parse: ", err)
	}
	trees, err := forest.Best(ctx, 1)
	if err != nil {
		log.Fatal(err)
	}
	if err := trees[0].Write(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// S("a" "b")  # rule 1
	//   S("")  # rule 2
}

func newParser(t testkit.T, g *grammar.Grammar) *chart.Parser {
	t.Helper()
	p, err := chart.NewParser(context.Background(), g)
	testkit.NoError(t, err)
	return p
}

func drawEngine(t *rapid.T) engine.Choice {
	return rapid.SampledFrom([]engine.Choice{engine.ChartOnly, engine.GuideOnly}).Draw(t, "engine")
}

func parse(t testkit.T, g *grammar.Grammar, word []string) *chart.Forest {
	t.Helper()
	p := newParser(t, g)
	if random, ok := t.(*rapid.T); ok {
		p.WithEngine(drawEngine(random))
	}
	forest, err := p.Parse(context.Background(), word)
	if forest == nil {
		t.Fatalf("%q has no parse: %v", word, err)
	}
	return forest
}

func TestVerdictsAgreeWithTheOracle(t *testing.T) {
	all := testkit.AllWords(testkit.Alphabet(), 5)
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Grammars().Draw(t, "grammar")
		p := newParser(t, g).WithEngine(drawEngine(t))
		words := testkit.Oracle().Words(g, 5)
		for w := range all {
			accepted, err := p.Accepts(t.Context(), w.Terminals())
			testkit.NoError(t, err)
			reason, err := p.Diagnose(t.Context(), w.Terminals())
			if err != nil || accepted != words[w] || accepted != (reason == "") {
				t.Fatalf("%q under\n%v: accepted %t, reason %q, error %v", w.Terminals(), g, accepted, reason, err)
			}
		}
	})
}

// A terminal can follow a prefix when the intersection with "prefix terminal .*" has rules.
func TestPredictListsExactlyWhatLeadsToAWord(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Grammars().Draw(t, "grammar")
		p := newParser(t, g)
		for _, prefix := range testkit.AllWords(testkit.Alphabet(), 2).Sorted() {
			var want []string
			for _, next := range testkit.Alphabet() {
				stage := pipeline.Intersect(strings.Join(append(prefix.Terminals(), next, ".*"), " "))
				result, err := pipeline.Compile(t.Context(), pipeline.Input{Grammar: g},
					pipeline.Options{Stages: []pipeline.Stage{stage}})
				testkit.NoError(t, err)
				if result.Grammar.Len() > 0 {
					want = append(want, next)
				}
			}
			got, err := p.Predict(t.Context(), prefix.Terminals())
			testkit.NoError(t, err)
			if got.Viable < prefix.Len() {
				got.Next = nil
			}
			testkit.Equal(t, fmt.Sprintf("what follows %q under\n%v", prefix.Terminals(), g), got.Next, want)
		}
	})
}

// A derivation is a tree written as the indexes of its rules, with what it derives.
type derivation struct {
	rules []int
	tuple []oracle.Word
}

// derivations lists every derivation from a nonterminal that has at most size rules.
func derivations(rules []grammar.Rule, head string, size int) (all []derivation) {
	for index, r := range rules {
		var extend func(used []int, children [][]oracle.Word)
		extend = func(used []int, children [][]oracle.Word) {
			if len(children) < len(r.Body) {
				for _, d := range derivations(rules, r.Body[len(children)], size-len(used)) {
					extend(slices.Concat(used, d.rules), append(slices.Clip(children), d.tuple))
				}
				return
			}
			tuple := make([]oracle.Word, len(r.Components))
			for i, component := range r.Components {
				for _, s := range component {
					if s.Terminal != "" {
						tuple[i] += oracle.NewWord(s.Terminal)
					} else {
						tuple[i] += children[s.Child][s.Component]
					}
				}
			}
			all = append(all, derivation{used, tuple})
		}
		if r.Head == head && size > 0 {
			extend([]int{index}, nil)
		}
	}
	return all
}

func rulesOf(tree *chart.Tree) (rules []int) {
	for _, n := range tree.Nodes {
		rules = append(rules, n.Rule)
	}
	return rules
}

// checkSpans checks that each span is filled, from left to right, by its rule's symbols.
func checkSpans(t testkit.T, g *grammar.Grammar, tree *chart.Tree) {
	testkit.Equal(t, "the root's spans", tree.Nodes[0].Spans, []chart.Span{{End: len(tree.Word)}})
	for _, n := range tree.Nodes {
		for i, component := range g.Rule(n.Rule).Components {
			at, fits := n.Spans[i].Start, true
			for _, s := range component {
				if s.Terminal == "" {
					span := tree.Nodes[n.Children[s.Child]].Spans[s.Component]
					fits = fits && span.Start == at && span.Erased == n.Spans[i].Erased
					at = span.End
				} else if !n.Spans[i].Erased {
					fits = fits && tree.Word[at] == s.Terminal
					at++
				}
			}
			if !fits || at != n.Spans[i].End {
				t.Fatalf("component %d of %+v in %+v", i, n, tree)
			}
		}
	}
}

func TestBestAndCountAgreeWithListingAllDerivations(t *testing.T) {
	const size = 6
	testkit.Check(t, func(t *rapid.T) {
		g := testkit.Grammars().Draw(t, "grammar")
		small := map[oracle.Word][][]int{}
		for _, d := range derivations(g.Rules(), g.Start(), size) {
			small[d.tuple[0]] = append(small[d.tuple[0]], d.rules)
		}
		for word, want := range small {
			forest := parse(t, g, word.Terminals())
			trees, err := forest.Best(t.Context(), len(want)+1) // with no weights, the smaller come first
			testkit.NoError(t, err)
			var got [][]int
			for _, tree := range trees {
				checkSpans(t, g, tree)
				if len(tree.Nodes) <= size {
					got = append(got, rulesOf(tree))
				}
			}
			slices.SortFunc(got, slices.Compare)
			slices.SortFunc(want, slices.Compare)
			testkit.Equal(t, "derivations", got, want)
			count, err := forest.Count(t.Context())
			testkit.NoError(t, err)
			counted := count != nil && count.IsInt64() && count.Int64() == int64(len(want))
			if counted != (len(trees) == len(want)) {
				t.Fatalf("the count is %v, with %d small derivations and %d listed", count, len(want), len(trees))
			}
		}
	})
}

func TestBestRanksByWeight(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		rules := testkit.Grammars().Draw(t, "grammar").Rules()
		logs := make([]float64, len(rules))
		for i := range rules {
			tenths := rapid.IntRange(1, 10).Draw(t, "weight")
			rules[i].Weight = grammar.Weight(fmt.Sprint(tenths, "/10"))
			logs[i] = math.Log(float64(tenths) / 10)
		}
		g, err := grammar.New("S", rules)
		testkit.NoError(t, err)
		for _, d := range derivations(rules, "S", 4) {
			trees, err := parse(t, g, d.tuple[0].Terminals()).Best(t.Context(), 4)
			testkit.NoError(t, err)
			weight := 0.0
			for _, rule := range d.rules {
				weight += logs[rule]
			}
			const slack = 1e-6
			listed := slices.ContainsFunc(trees, func(tree *chart.Tree) bool {
				return slices.Equal(rulesOf(tree), d.rules)
			})
			sorted := slices.IsSortedFunc(trees, func(a, b *chart.Tree) int {
				return cmp.Compare(b.LogWeight+slack, a.LogWeight)
			})
			if !sorted || !listed && weight > trees[len(trees)-1].LogWeight+slack {
				t.Fatalf("sorted: %t; %v of weight %g is left out", sorted, d.rules, weight)
			}
		}
	})
}

func TestWeightsOverOneAndOfZero(t *testing.T) {
	_, err := parse(t, testkit.Grammar(t, `S -> S @ 2 | "a"`), []string{"a"}).Best(t.Context(), 1)
	if !errors.Is(err, chart.ErrNoBest) {
		t.Errorf("a gaining cycle gave %v", err)
	}
	for rules, want := range map[string][]int{
		`S -> A @ 3 | "a"; A -> B @ 1/6; B -> S @ 2`: {1},
		`S -> "a" @ 2 | A; A -> "a" @ 5`:             {1, 2},
		`S -> "a" @ 0 | A; A -> "a" @ 1e-300`:        {1, 2},
	} {
		trees, err := parse(t, testkit.Grammar(t, rules), []string{"a"}).Best(t.Context(), 1)
		testkit.NoError(t, err)
		testkit.Equal(t, rules, rulesOf(trees[0]), want)
	}
}

func TestCountIsExactBeyond64Bits(t *testing.T) {
	count, err := parse(t, testkit.Grammar(t, `S -> S S | "a"`), slices.Repeat([]string{"a"}, 41)).Count(t.Context())
	testkit.NoError(t, err)
	testkit.Equal(t, "the 40th Catalan number", count.String(), "2622127042276492108820")
}

func TestALongWordNeedsNoDeepStack(t *testing.T) {
	word := slices.Concat(slices.Repeat([]string{"a"}, 50_000), slices.Repeat([]string{"b"}, 50_000))
	for _, rules := range []string{
		`S -> "a" S "b" @ 0.5 | ""`, `S(x y) <- A(x, y); A("a" x, "b" y) <- A(x, y); A("", "")`,
	} {
		trees, err := parse(t, testkit.Grammar(t, rules), word).Best(t.Context(), 1)
		testkit.NoError(t, err)
		_, err = trees[0].MarshalJSON()
		testkit.NoError(t, errors.Join(err, trees[0].Write(io.Discard), trees[0].WriteDOT(io.Discard)))
		if len(trees[0].Nodes) <= 50_000 {
			t.Errorf("the tree has %d nodes", len(trees[0].Nodes))
		}
	}
}

func TestAParserIsSharedBetweenGoroutines(t *testing.T) {
	p := newParser(t, testkit.Example(t, "copy"))
	var group sync.WaitGroup
	for i := range 16 {
		group.Go(func() {
			accepted, err := p.Accepts(t.Context(), slices.Repeat([]string{"a"}, 20+i))
			if err != nil || accepted != (i%2 == 0) {
				t.Errorf("length %d: %t, %v", 20+i, accepted, err)
			}
		})
	}
	group.Wait()
}

func TestVerdictsOnRealGrammars(t *testing.T) {
	check := func(g *grammar.Grammar, verdicts string) {
		p := newParser(t, g)
		for line := range strings.Lines(string(testkit.Read(t, testkit.Real(t, verdicts)))) {
			fields := strings.Fields(line)
			accepted, err := p.Accepts(t.Context(), fields[1:])
			if err != nil || accepted != (fields[0] == "accept") {
				t.Errorf("%s: %q: accepted %t, error %v", verdicts, line, accepted, err)
			}
		}
	}
	for _, name := range []string{
		"ccpc/copy.wmcfg", "ccpc/larsonian1.mcfg", "ccpc/larsonian1.wmcfg", "alice/alice.mcfg",
	} {
		check(testkit.Load(t, testkit.Real(t, name)), name+".tsv")
	}
	in := pipeline.Input{Grammar: testkit.Load(t, testkit.Real(t, "ccpc/larsonian1.wmcfg"))}
	for _, route := range []pipeline.Route{pipeline.RouteAutomaton, pipeline.RouteDirect, pipeline.RouteTight} {
		result, err := pipeline.Compile(t.Context(), in, pipeline.Options{
			Stages: []pipeline.Stage{pipeline.Perm(3)},
			Route:  route,
		})
		testkit.NoError(t, err)
		check(result.Grammar, "ccpc/larsonian1.wmcfg.perm3.tsv")
	}
}

func TestBestWeightsOfATreebankGrammar(t *testing.T) {
	g, err := format.Parse(t.Context(), "cdb.rules", testkit.Read(t, testkit.Real(t, "alpino/cdb.rules")),
		format.Options{Lexicon: testkit.Read(t, testkit.Real(t, "alpino/cdb.lex"))})
	testkit.NoError(t, err)
	p := newParser(t, g)
	for line := range strings.Lines(string(testkit.Read(t, testkit.Real(t, "alpino/short.tsv"))) + string(testkit.Read(t, testkit.Real(t, "alpino/long.tsv")))) {
		fields := strings.Fields(line)
		forest, err := p.Parse(t.Context(), fields[1:])
		testkit.NoError(t, err)
		trees, err := forest.Best(t.Context(), 1)
		want, parseErr := strconv.ParseFloat(fields[0], 64)
		testkit.NoError(t, errors.Join(err, parseErr))
		if math.Abs(trees[0].LogWeight-math.Log(want)) > 1e-5 {
			t.Errorf("%s: the weight is %g", line, math.Exp(trees[0].LogWeight))
		}
	}
}

// The chart's look-ahead has one word of bits for all terminals.
func TestVerdictsWithHundredsOfTerminals(t *testing.T) {
	check := func(t testkit.T, g *grammar.Grammar) {
		p := newParser(t, g)
		words := testkit.Oracle().Words(g, 1)
		for _, terminal := range g.Terminals() {
			accepted, err := p.Accepts(context.Background(), []string{terminal})
			testkit.NoError(t, err)
			testkit.Equal(t, terminal, accepted, words[oracle.NewWord(terminal)])
		}
		start, err := p.Predict(context.Background(), nil)
		testkit.NoError(t, err)
		for _, terminal := range g.Terminals()[:20] {
			after, err := p.Predict(context.Background(), []string{terminal})
			testkit.NoError(t, err)
			testkit.Equal(t, "a word starts with "+terminal, after.Viable == 1, slices.Contains(start.Next, terminal))
		}
	}
	check(t, testkit.Load(t, testkit.Path("testdata", "cases", "seventy-terminals.mcfg")))
	testkit.Check(t, func(t *rapid.T) { check(t, testkit.WideGrammars().Draw(t, "grammar")) })
}
