package paper

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"mcfc/automaton"
	"mcfc/internal/operand"
)

// DescribeState starts each name with its phase, and in phase 2 its factor.
func (p *permuted) DescribeState(id automaton.State) automaton.StateInfo {
	const building, verifying = "phase 1: build", "phase 3: verify"
	s := p.states.Key(id)
	if s.kind < plainStates {
		return [...]automaton.StateInfo{
			{Name: "start", Phase: building}, {Name: "build", Phase: building},
			{Name: "build:child", Phase: building}, {Name: "build:leave", Phase: building},
			{Name: "verify", Phase: verifying}, {Name: "verify:child", Phase: verifying}, {Name: "accept", Phase: verifying},
		}[s.kind]
	}
	var action string
	switch s.kind {
	case seeking:
		action = "seek"
	case resuming:
		action = "resume"
	case returning:
		action = "return"
	case arriveByPush:
		action = "pushed(" + p.marked.DescribeLabel(s.pushed).Name + "):" + p.marked.DescribeState(s.inner).Name
	case arriveByUp:
		action = "entered:" + p.marked.DescribeState(s.inner).Name
	default:
		action = "in:" + p.marked.DescribeState(s.inner).Name
	}
	return automaton.StateInfo{Name: fmt.Sprintf("factor%d:%s", s.factor, action), Phase: fmt.Sprintf("phase 2: simulate factor %d", s.factor)}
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
		info.Name, fields = "order", []string{fmt.Sprintf("factors=%d", l.index)}
	case specialLabel:
		info = p.describeVertex(l.inner)
	case requestLabel:
		info, fields = p.describeVertex(p.requests[l.index].pushed), []string{fmt.Sprintf("request=%d", l.index+1)}
	default:
		info, fields = p.describeVertex(p.planOf(l).pushed), p.describePlan(l)
	}
	if l.came != 0 {
		fields = append(fields, "came="+l.came.String())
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

func (p *permuted) describePlan(l label) []string {
	plan := p.planOf(l)
	var history, compass []string
	for _, e := range plan.history {
		if e.factor > 0 {
			history = append(history, fmt.Sprintf("%d:%s", e.factor, p.marked.DescribeLabel(e.last).Name))
		}
	}
	for _, child := range plan.children {
		if child.compass != 0 {
			compass = append(compass, fmt.Sprintf("%s:up%d", child.compass, child.number))
		}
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

func (s factorSet) String() string {
	var members []string
	for f := factor(1); s>>f != 0; f++ {
		if s.has(f) {
			members = append(members, strconv.Itoa(int(f)))
		}
	}
	return strings.Join(members, "+")
}
