package page

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"mcfc/automaton"
	"mcfc/internal/container/table"
	"mcfc/internal/diag"
	"mcfc/internal/text"
)

// A long run repeats its names and sentences, so steps hold indexes into tables.
type runData struct {
	Word     []string     `json:"word"`
	Texts    []string     `json:"texts"`
	Steps    []stepData   `json:"steps"`
	Vertices []vertexData `json:"vertices"`
	Labels   []labelData  `json:"labels"`
	Plans    []planData   `json:"plans"`
}

type stepData struct {
	Pointer    int     `json:"p"`
	Read       int     `json:"r"`
	Factor     int     `json:"f"`
	Label      int32   `json:"l"` // that it writes under the pointer; 0 if none
	Phase      int32   `json:"h"`
	Sentence   int32   `json:"s"`
	Transition []int32 `json:"t"` // its fields
}

type vertexData struct {
	Parent int `json:"parent"`
	Child  int `json:"child"`
}

type labelData struct {
	Name   int32 `json:"name"`
	Short  int32 `json:"short"`
	Marker int   `json:"marker"`
	Plan   int32 `json:"plan"` // or -1
}

type planData struct {
	History []automaton.Era     `json:"history"`
	Compass []automaton.Bearing `json:"compass"`
}

type runWriter struct {
	runData
	run                  *automaton.Run
	texts, labels, plans table.Interner[int32, string]
}

// Run writes a page that steps through a run.
func Run(w io.Writer, run *automaton.Run) error {
	r := runWriter{run: run, runData: runData{Word: list(run.Word), Steps: []stepData{}, Plans: []planData{}}}
	for _, v := range run.Vertices {
		r.Vertices = append(r.Vertices, vertexData{v.Parent, v.Child})
	}
	r.labels.ID("") // the root's
	r.Labels = []labelData{{r.texts.ID("@"), r.texts.ID("@"), 0, -1}}
	for i, s := range run.Steps {
		step := stepData{
			Pointer:  s.Pointer,
			Read:     s.Read,
			Factor:   s.Factor,
			Phase:    r.texts.ID(s.Phase),
			Sentence: r.texts.ID(r.sentence(i)),
		}
		for field := range strings.SplitSeq(s.Transition.String(), " ") {
			step.Transition = append(step.Transition, r.texts.ID(field))
		}
		step.Label = r.label(s.Transition.Label)
		r.Steps = append(r.Steps, step)
	}
	r.Texts = r.texts.Keys()
	return write(w, "run", titleOf("A run on", run.Word), r.runData)
}

func (r *runWriter) label(name string) int32 {
	id := r.labels.ID(name)
	if int(id) < len(r.Labels) {
		return id
	}
	info := r.run.Labels[name]
	l := labelData{r.texts.ID(name), r.texts.ID(r.shortName(name)), info.Marker, -1}
	if info.Plan != nil {
		l.Plan = r.plans.ID(fmt.Sprintf("%#v", *info.Plan))
		if int(l.Plan) == len(r.Plans) {
			r.Plans = append(r.Plans, planData{list(info.Plan.History), list(info.Plan.Compass)})
		}
	}
	r.Labels = append(r.Labels, l)
	return id
}

// shortName leaves out the fields that a stage has added to a label.
func (r *runWriter) shortName(label string) string {
	switch info := r.run.Labels[label]; {
	case info.Marker > 0:
		return "#" + strconv.Itoa(info.Marker)
	case r.run.Legend != nil:
	case info.Source != "" && strings.HasPrefix(label, info.Source+"{"):
		return info.Source
	case info.Source != "":
		label, _, _ = strings.Cut(label, "{")
	}
	return label
}

// sentence says what a step does, and why.
func (r *runWriter) sentence(i int) string {
	s := r.run.Steps[i]
	t, why := s.Transition, s.Why
	before := r.run.Labels[t.Test.Label]
	after := r.run.Labels[t.Label]
	does := [...]string{
		automaton.ID:   "stays on this vertex",
		automaton.Set:  "relabels this vertex " + r.shortName(t.Label),
		automaton.Push: fmt.Sprintf("pushes %s as child %d", r.shortName(t.Label), t.Child),
		automaton.Up:   fmt.Sprintf("goes up to child %d", t.Child),
		automaton.Down: "goes down",
	}[t.Op]
	switch {
	case t.Op != automaton.Set || s.Phase == "":
	case i+1 < len(r.run.Steps) && r.run.Steps[i+1].Factor != s.Factor:
		does = fmt.Sprintf("picks factor %d to be read next", r.run.Steps[i+1].Factor)
		why = "as the factors may come in any order"
	case after.Plan != nil && before.Plan == nil:
		does = "guesses the history and the compass of this vertex"
		why = "so that any factor can find it and start from it"
	case after.Marker == s.Factor+1 && s.Factor > 0:
		does = "marks this special vertex"
		why = fmt.Sprintf("as factor %d ends here", s.Factor)
	default:
		does = "relabels this vertex"
	}
	if t.Input != "" {
		does = "reads " + text.FormatTerminal(t.Input) + " and " + does
	}
	return "It " + does + ", " + cmp.Or(why, plainReason(t)) + "."
}

// plainReason is that of a step of any automaton.
func plainReason(t automaton.Transition) string {
	switch {
	case t.Test.Root:
		return "as it is in state " + t.From + " on the root"
	case t.Test.Label != "":
		return "as it is in state " + t.From + " on the label " + diag.Clip(t.Test.Label)
	}
	return "as state " + t.From + " allows on any label"
}
