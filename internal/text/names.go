package text

import "strconv"

// Distinct returns names with every repeated name numbered (A_1, A_2, …), so
// that no two are equal. The name at index keep stays as it is.
func Distinct(names []string, keep int) []string {
	count := make(map[string]int, len(names))
	for _, name := range names {
		count[name]++
	}
	distinct := make([]string, len(names))
	last := map[string]int{}
	for i, name := range names {
		distinct[i] = name
		if count[name] == 1 || i == keep {
			continue
		}
		for count[distinct[i]] > 0 {
			last[name]++
			distinct[i] = name + "_" + strconv.Itoa(last[name])
		}
		count[distinct[i]] = 1
	}
	return distinct
}

// Fresh returns name, with as many primes added as make it one not taken.
func Fresh(name string, taken func(string) bool) string {
	for taken(name) {
		name += "'"
	}
	return name
}

// Name turns what an embedder's automaton calls something into a valid name.
func Name(s string) string {
	switch {
	case s == "":
		return "unnamed"
	case CheckName(s) != nil:
		return strconv.Quote(s)
	}
	return Normal(s)
}
