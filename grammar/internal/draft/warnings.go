package draft

import (
	"mcfc/grammar/diagnostic"
	"mcfc/internal/diag"
	"mcfc/internal/mcfg"
	"mcfc/internal/mcfg/analyse"
)

// namesShown is how many nonterminals one kind of warning names.
const namesShown = 5

// warnOfUseless warns of undefined, unproductive and unreachable nonterminals,
// and of an empty language.
func (d *Draft) warnOfUseless() {
	g := &d.grammar
	productive := analyse.Productive(g)
	reachable := make([]bool, len(g.Names))
	reached, _ := analyse.Reachable(g, func(mcfg.RuleID) bool { return true })
	for _, a := range reached {
		reachable[a] = true
	}
	var defined, undefined, unproductive, unreachable []string
	for a, name := range g.Names {
		switch {
		case d.facts[a].defined.file == nil:
			if len(g.Rules) > 0 {
				undefined = append(undefined, name)
			}
			continue
		case !reachable[a]:
			unreachable = append(unreachable, name)
		case !productive[a] && mcfg.Nonterminal(a) != g.Start:
			unproductive = append(unproductive, name)
		}
		defined = append(defined, name)
	}
	for _, name := range undefined[:min(len(undefined), namesShown)] {
		where := d.factsOf(name).first
		warning := where.file.Warningf(where.at, "%s is undefined: it has no rule", name).
			WithHint(diag.DidYouMean(name, defined)).WithCode(diagnostic.Undefined)
		if g.FanOut[d.names.ID(name)] == 1 {
			warning.Remedy = diagnostic.ReadAsTokens
		}
		d.Warn(warning)
	}
	if len(undefined) > namesShown {
		d.warnOfAll(undefined[namesShown:], diagnostic.Undefined, "also undefined")
	}
	d.warnOfAll(unproductive, diagnostic.Unproductive, "unproductive (no derivation ends)")
	d.warnOfAll(unreachable, diagnostic.Unreachable, "unreachable from the start symbol "+g.Names[g.Start])
	if !productive[g.Start] {
		warning := diag.Warningf("the language is empty").WithCode(diagnostic.EmptyLanguage)
		warning.Position.File = d.facts[g.Start].first.file.Name
		d.Warn(warning)
	}
}

func (d *Draft) factsOf(name string) facts { return d.facts[d.names.ID(name)] }

// warnOfAll sums up names in one warning, placed at the first of them.
func (d *Draft) warnOfAll(names []string, code diagnostic.Code, fault string) {
	if len(names) == 0 {
		return
	}
	where := d.factsOf(names[0]).defined
	if where.file == nil {
		where = d.factsOf(names[0]).first
	}
	warning := where.file.Warningf(where.at, "%s: %s", fault, diag.Some(names, namesShown)).WithCode(code)
	if code == diagnostic.Unreachable {
		warning.Remedy = diagnostic.ChooseStart
	}
	d.Warn(warning)
}
