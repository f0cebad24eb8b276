package paper

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"mcfc/automaton"
	"mcfc/internal/tsa/operand"
)

// reasons has a clause for each instruction. In those of phase 2, F stands for the factor.
type reasons = [automaton.Down + 1]string

const asOriginal = "as the original automaton does in factor F"

var stateKinds = [...]struct {
	name string
	why  reasons
}{
	starting: {"start", reasons{automaton.Push: "guessing how many factors the word has"}},
	building: {"build", reasons{
		automaton.Set:  "to note how far the building has come here",
		automaton.Down: "as a special vertex needs no plan and has no children",
	}},
	buildChild: {"build:child", reasons{automaton.Push: "as the whole tree must be built before any factor is read"}},
	built:      {"build:leave", reasons{automaton.Down: "as this subtree is now built"}},
	verifying: {"verify", reasons{
		automaton.Set:  "as the history here has proved true, and the next child is to be checked",
		automaton.Down: "as all that was guessed of this subtree has proved true",
		automaton.ID:   "and accepts: every history was true, so the factors join up into one run",
	}},
	verifyChild: {"verify:child", reasons{automaton.Up: "to check that child's history"}},
	accepting:   {name: "accept"},
	seeking: {"seek", reasons{
		automaton.Up:  "following the compass to special vertex F, where factor F starts",
		automaton.Set: "to record that factor F starts here",
	}},
	resuming: {"resume", reasons{automaton.Down: "to start factor F in the state that the special vertex holds"}},
	simulating: {"in", reasons{
		automaton.ID:   asOriginal,
		automaton.Down: asOriginal,
		automaton.Up:   "as the original automaton pushes it or goes up to it in factor F",
		automaton.Set:  "to hold the label that the original automaton has here, at this point of factor F",
	}},
	arriveByPush: {"pushed", reasons{automaton.Set: "as factor F has now pushed this vertex, just as was guessed"}},
	arriveByUp:   {"entered", reasons{automaton.Set: "to count a visit of factor F, which the history allows"}},
	returning: {"return", reasons{
		automaton.Down: "on its way to the order vertex, as factor F is done",
		automaton.Up:   "to start verifying, as all factors are done",
	}},
}

// DescribeState starts each name with its phase, and in phase 2 its factor.
func (p *permuted) DescribeState(id automaton.State) automaton.StateInfo {
	s := p.states.Key(id)
	info := automaton.StateInfo{Name: stateKinds[s.kind].name, Why: stateKinds[s.kind].why}
	switch {
	case s.kind < verifying:
		info.Phase = "phase 1: build"
		return info
	case s.kind < seeking:
		info.Phase = "phase 3: verify"
		return info
	case s.kind == arriveByPush:
		info.Name += "(" + p.marked.DescribeLabel(s.pushed).Name + "):" + p.marked.DescribeState(s.inner).Name
	case s.kind == arriveByUp || s.kind == simulating:
		info.Name += ":" + p.marked.DescribeState(s.inner).Name
	}
	number := strconv.Itoa(int(s.factor))
	info.Name = "factor" + number + ":" + info.Name
	info.Phase = "phase 2: simulate factor " + number
	info.Factor = int(s.factor)
	for op, why := range info.Why {
		info.Why[op] = strings.ReplaceAll(why, "F", number)
	}
	return info
}

// DescribeLabel gives what the vertex stands for, and then fields in braces.
func (p *permuted) DescribeLabel(id automaton.Label) automaton.LabelInfo {
	var info automaton.LabelInfo
	var fields []string
	l := p.labels.Key(id)
	switch l.kind {
	case rootLabel:
		return p.marked.DescribeLabel(automaton.Root)
	case orderLabel:
		info = p.describeVertex(automaton.Root)
		info.Name = "order"
		fields = []string{fmt.Sprintf("factors=%d", l.index)}
	case specialLabel:
		info = p.describeVertex(l.inner)
	case requestLabel:
		info = p.describeVertex(p.offers[l.index].pushed)
		fields = []string{fmt.Sprintf("request=%d", l.index+1)}
	default:
		info = p.describeVertex(p.planOf(l).pushed)
		info.Plan = p.publish(p.planOf(l))
		fields = p.describePlan(l, info.Plan)
	}
	if l.came != 0 {
		fields = append(fields, "came="+joinNumbers(l.came.members()))
	}
	if l.open != 0 {
		fields = append(fields, fmt.Sprintf("factor=%d", l.open))
	}
	if len(fields) > 0 {
		info.Name += "{" + strings.Join(fields, ";") + "}"
	}
	return info
}

// describeVertex describes a label of the marked automaton.
func (p *permuted) describeVertex(l automaton.Label) automaton.LabelInfo {
	info := p.marked.DescribeLabel(l)
	if l == automaton.Root {
		return automaton.LabelInfo{Name: "root", Source: cmp.Or(info.Source, "S")}
	}
	return operand.Renamed(info, "", "")
}

func (p *permuted) publish(plan *plan) *automaton.Plan {
	var public automaton.Plan
	for _, e := range plan.history {
		if e.factor > 0 {
			public.History = append(public.History, automaton.Era{
				Factor: int(e.factor),
				Label:  p.marked.DescribeLabel(e.last).Name,
				Visits: int(e.visits),
			})
		}
	}
	for _, child := range plan.children {
		if child.compass != 0 {
			public.Compass = append(public.Compass, automaton.Bearing{
				Child:   int(child.number),
				Markers: child.compass.members(),
			})
		}
	}
	return &public
}

func (p *permuted) describePlan(l label, public *automaton.Plan) []string {
	plan := p.planOf(l)
	var history, compass []string
	for _, e := range public.History {
		history = append(history, fmt.Sprintf("%d:%s", e.Factor, e.Label))
	}
	for _, b := range public.Compass {
		compass = append(compass, fmt.Sprintf("%s:up%d", joinNumbers(b.Markers), b.Child))
	}
	fields := []string{fmt.Sprintf("plan=%d", l.index+1), "history=" + strings.Join(history, "|")}
	if len(compass) > 0 {
		fields = append(fields, "compass="+strings.Join(compass, "|"))
	}
	switch {
	case l.kind == buildLabel:
		return append(fields, fmt.Sprintf("build=%d", plan.children[l.count].number))
	case l.kind == verifyLabel:
		return append(fields, fmt.Sprintf("verify=%d", plan.children[l.count].number))
	case l.open != 0:
		return append(fields, "label="+p.marked.DescribeLabel(l.inner).Name, fmt.Sprintf("visits=%d", l.count))
	}
	return fields
}

func (s factorSet) members() (members []int) {
	for f := factor(1); s>>f != 0; f++ {
		if s.has(f) {
			members = append(members, int(f))
		}
	}
	return members
}

func joinNumbers(numbers []int) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", "+")
}
