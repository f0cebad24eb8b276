package oracle

import (
	"maps"
	"slices"
)

// Concat returns the words of l · m of at most maxLength terminals.
func (o Oracle) Concat(l, m Language, maxLength int) Language {
	result := Language{}
	sorted := m.Sorted()
	for u := range l {
		for _, v := range sorted {
			if u.Len()+v.Len() > maxLength || o.Err() != nil {
				break
			}
			o.add(result, u+v)
		}
	}
	return result
}

// Star returns the words of l* of at most maxLength terminals.
func (o Oracle) Star(l Language, maxLength int) Language {
	result := Language{"": true}
	for before := 0; len(result) > before && o.Err() == nil; {
		before = len(result)
		maps.Copy(result, o.Concat(result, l, maxLength))
	}
	return result
}

// Reverse returns each word backwards.
func (o Oracle) Reverse(l Language) Language {
	result := Language{}
	for w := range l {
		terminals := w.Terminals()
		slices.Reverse(terminals)
		o.add(result, NewWord(terminals...))
	}
	return result
}

// Substitute returns the words of at most maxLength terminals that come from those of l when
// each use of a replaced terminal gives way to some word of its language.
func (o Oracle) Substitute(l Language, replaced map[string]Language, maxLength int) Language {
	result := Language{}
	for w := range l {
		images := Language{"": true}
		for _, terminal := range w.Terminals() {
			next, isReplaced := replaced[terminal]
			if !isReplaced {
				next = Language{NewWord(terminal): true}
			}
			images = o.Concat(images, next, maxLength)
		}
		maps.Copy(result, images)
	}
	return result
}
