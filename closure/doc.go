// Package closure has the closure stages on tree stack automata: union,
// homomorphism and its inverse, intersection with a regular language, and the
// permutation closure C^N of Duncan, Elder, Frenkel and Lyu, "Permutation closure
// for multiple context-free languages".
//
// Each stage wraps its operand lazily, and makes only the states and labels that
// are asked for. So its result is not safe for concurrent use, and a fault in an
// operand or a map is reported by the call that uses the result.
//
// The stages may be applied in any order and any number of times, and translate.ToGrammar
// gives a grammar for the result.
//
// The sub-package cuts builds C^N on grammars.
package closure
