package page_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"mcfc/automaton"
	"mcfc/automaton/analysis"
	"mcfc/closure/cuts"
	"mcfc/grammar/chart"
	"mcfc/grammar/weights"
	"mcfc/internal/tools/testkit"
	"mcfc/pipeline"
	"mcfc/pipeline/page"
)

const hostile = `</script><b>`

// A tab has one page open in a real browser.
type tab struct {
	t   *testing.T
	ctx context.Context
}

// open fails the test, at its end, if the page has said anything on the console or made a request.
func open(t *testing.T, write func(io.Writer) error) tab {
	browsers := []string{"chromium", "chromium-browser", "google-chrome"}
	found := slices.IndexFunc(browsers, func(name string) bool { _, err := exec.LookPath(name); return err == nil })
	if found < 0 {
		t.Skip("pages are tested in a browser, and there is none of ", browsers)
	}
	var b bytes.Buffer
	path := filepath.Join(t.TempDir(), "page.html")
	testkit.NoError(t, errors.Join(write(&b), os.WriteFile(path, b.Bytes(), 0o600)))

	ctx, stop := context.WithTimeout(context.Background(), time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browsers[found]), chromedp.NoSandbox)...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	page, messages, requests := tab{t, ctx}, chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	page.do(chromedp.EmulateViewport(1280, 800), chromedp.Navigate("file://"+path))
	t.Cleanup(func() {
		page.text(`console.log("end")`)
		for m, err := range messages {
			testkit.NoError(t, err)
			testkit.Equal(t, "the console", m.Text, "end")
			break
		}
		page.do(chromedp.Navigate("data:,end"))
		for r, err := range requests {
			if testkit.NoError(t, err); r.Request.URL != "file://"+path {
				testkit.Equal(t, "a request", r.Request.URL, "data:,end")
				break
			}
		}
	})
	return page
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	testkit.NoError(p.t, chromedp.Do(p.ctx, steps...))
}

func (p tab) text(expression string) string {
	p.t.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[string]("(async () => String(await ("+expression+")))()", chromedp.EvalAwaitPromise))
	testkit.NoError(p.t, err)
	return value
}

// shows checks the texts of all visible elements that match a selector.
func (p tab) shows(selector string, want ...string) {
	p.t.Helper()
	all := fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => e.getBoundingClientRect().width > 0).map(e => e.textContent).join("|")`, selector)
	testkit.Equal(p.t, selector, p.text(all), strings.Join(want, "|"))
}

// saves checks that the drawing is saved as an SVG file that has some text.
func (p tab) saves(part string) {
	p.t.Helper()
	saved := p.text(`new Promise(done => { URL.createObjectURL = blob => { done(blob.text()); return "#" }; HTMLAnchorElement.prototype.click = () => {}; document.getElementById("save").click() })`)
	var file struct{ XMLName xml.Name }
	testkit.NoError(p.t, xml.Unmarshal([]byte(saved), &file))
	testkit.Equal(p.t, "the saved file", file.XMLName.Space == "http://www.w3.org/2000/svg" && strings.Contains(saved, part), true)
}

func findRun(t testkit.T, in pipeline.Input, word []string, stages ...pipeline.Stage) *automaton.Run {
	m, _, err := pipeline.Automaton(context.Background(), in, pipeline.Options{Stages: stages})
	testkit.NoError(t, err)
	run, err := analysis.FindRun(context.Background(), m, word)
	testkit.NoError(t, err)
	return run
}

func TestTheRunOfAClosure(t *testing.T) {
	run := findRun(t, pipeline.Input{Grammar: testkit.Example(t, "cross")}, strings.Fields("c a b d"), pipeline.Perm(3))
	p := open(t, func(w io.Writer) error { return page.Run(w, run) })
	counter := func(step int) { p.t.Helper(); p.shows("#counter", fmt.Sprintf("step %d of %d", step, len(run.Steps))) }
	p.shows("[data-vertex]", "@")
	p.shows("#word > span", "c2", "a1", "b1", "d3")
	p.shows("#source > span", "a1", "b1", "c2", "d3")
	p.do(chromedp.KeyEvent(kb.ArrowRight), chromedp.Click("#next"), chromedp.KeyEvent(kb.ArrowRight), chromedp.KeyEvent(kb.ArrowLeft))
	counter(2)
	p.shows("#transition", run.Steps[1].Transition.String())
	p.shows("#sentence", "It pushes root as child 1, as the whole tree must be built before any factor is read.")

	p.do(chromedp.Click("#phases button:nth-child(3)"))
	second := 1 + slices.IndexFunc(run.Steps, func(s automaton.Step) bool { return s.Factor == 1 })
	counter(second)
	p.shows("#word .read", "c2")
	p.do(chromedp.KeyEvent("m"), chromedp.KeyEvent(kb.ArrowRight))
	counter(1 + second + slices.IndexFunc(run.Steps[second:], func(s automaton.Step) bool { return s.Transition.Label != "" }))

	p.do(chromedp.KeyEvent(kb.End))
	counter(len(run.Steps))
	for v, vertex := range run.Vertices {
		p.do(chromedp.Click(fmt.Sprintf(`[data-vertex="%d"]`, v)))
		p.shows("#vertex code", vertex.Label)
		testkit.Equal(t, "special", p.text(fmt.Sprintf(`document.querySelector('[data-vertex="%d"] path') !== null`, v)), fmt.Sprint(vertex.Special))
		if plan := run.Labels[vertex.Label].Plan; plan != nil {
			testkit.Equal(t, "eras and arrows", p.text(`["#vertex tbody tr", ".compass"].map(s => document.querySelectorAll(s).length)`), fmt.Sprint(len(plan.History), ",", len(plan.Compass)))
		}
	}
	testkit.Equal(t, "the tree's size", p.text(`document.querySelectorAll("[display=inline]").length`), fmt.Sprint(len(run.Vertices)))
	p.saves("#3")

	p.do(chromedp.KeyEvent(kb.Home), chromedp.Click("button#play"))
	p.shows("#play", "Pause")
	p.text(`new Promise(done => new MutationObserver(done).observe(document.getElementById("counter"), { childList: true }))`)
	p.do(chromedp.Click("button#play"))
	p.shows("#play", "Play")
}

func plainRun(t testkit.T, label string, word []string) *automaton.Run {
	m, err := automaton.NewTable(1, "q", []string{"q"}, []automaton.Transition{{From: "q", Input: word[0], Op: automaton.Push, Child: 1, Label: label, To: "q"}})
	testkit.NoError(t, err)
	return findRun(t, pipeline.Input{Automaton: m}, word)
}

func TestThePlainRunOfHostileText(t *testing.T) {
	p := open(t, func(w io.Writer) error { return page.Run(w, plainRun(t, hostile, []string{hostile})) })
	p.do(chromedp.KeyEvent(kb.End))
	p.shows("[data-vertex]", "@", hostile)
	p.shows(".read", hostile)
	p.shows("b")
	p.saves("&lt;/script&gt;")
}

func TestALongRunMakesASmallPage(t *testing.T) {
	word := strings.Split(strings.Repeat("c", 120)+strings.Repeat("a", 120)+"bd", "")
	run := findRun(t, pipeline.Input{Grammar: testkit.Example(t, "cross")}, word, pipeline.Perm(3))
	var b bytes.Buffer
	if testkit.NoError(t, page.Run(&b, run)); b.Len()*5000 > 2_000_000*len(run.Steps) || len(run.Steps) < 2000 {
		t.Errorf("%d steps take %d bytes", len(run.Steps), b.Len())
	}
}

func TestDerivations(t *testing.T) {
	g := testkit.Grammar(t, "S(x y z) <- `"+hostile+"`(x, z), B(y); `"+hostile+"`(\"a\", \""+hostile+"\"); B -> \"b\" @ 0.75 | C @ 0.25; C -> \"b\" E; E -> \"\"")
	word := []string{"a", "b", hostile}
	parser, err := chart.NewParser(t.Context(), g)
	testkit.NoError(t, err)
	forest, err := parser.Parse(t.Context(), word)
	testkit.NoError(t, err)
	trees, err := forest.Best(t.Context(), 2)
	testkit.NoError(t, err)
	e := &cuts.Explanation{Factors: [][]string{{hostile}, {"a", "b"}}, Order: []int{1, 0}}
	p := open(t, func(w io.Writer) error {
		return page.Parses(w, g, []page.Parse{{Word: word, Trees: trees, Explanation: e}, {Word: []string{"b"}, Notes: []string{"no"}}})
	})
	p.shows(".node", "S", hostile, "B")
	p.shows("#source > span", hostile+"1", "a2", "b2")
	p.do(chromedp.Click(`(//*[@class="node"])[2]`))
	p.shows("#rule", g.RuleString(1))
	testkit.Equal(t, "lit", p.text(`[...document.querySelectorAll(".terminal")].map(e => e.getAttribute("stroke") !== "none")`), "true,false,true")
	p.do(chromedp.KeyEvent(kb.ArrowRight), chromedp.Click("#empty"))
	p.shows("#counter", "tree 2 of 2, weight 0.25")
	p.shows(".node", "S", hostile, "B", "C", "E")
	p.saves("&lt;/script&gt;")
	p.do(chromedp.SendKeys("#sentences", "2"))
	p.shows("#counter, #notes, b", "rejected", "no")
}

func TestScores(t *testing.T) {
	scorer, err := weights.NewScorer(t.Context(), testkit.Grammar(t, `S -> "`+hostile+`" @ 0.25 | "b" @ 0.75`))
	testkit.NoError(t, err)
	word := []string{hostile, "b"}
	rows, err := scorer.Score(t.Context(), word)
	testkit.NoError(t, err)
	p := open(t, func(w io.Writer) error { return page.Scores(w, []page.Score{{Word: word, Rows: rows}}) })
	p.shows("tbody tr:nth-child(2) td", "1", hostile, "0.25", "2", "0", "0.8112781245")
	p.shows("td:nth-child(4), b", "NA", "2", "NA", "NA")
	testkit.Equal(t, "bars", p.text(`document.querySelectorAll(".bar").length`), "1")
	p.saves("2.00")
}
