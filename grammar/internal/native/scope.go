package native

type variable struct {
	name             string
	child, component int
	used             bool
}

// A scope holds the variables of one rule. Most names are one or two bytes long, and are found
// by a small table. The others are in a map.
type scope struct {
	declared []variable
	short    [256]int32 // by a hash of the name, an index in declared plus one
	others   map[string]int
}

func hashOf(name string) uint8 {
	if name == "" {
		return 0
	}
	return name[0]*16 + name[len(name)-1]
}

func (s *scope) clear() {
	for i := range s.declared {
		s.short[hashOf(s.declared[i].name)] = 0
	}
	s.declared = s.declared[:0]
	s.others = nil
}

func (s *scope) declare(v variable) {
	s.declared = append(s.declared, v)
	if place := &s.short[hashOf(v.name)]; *place == 0 {
		*place = int32(len(s.declared))
		return
	}
	if s.others == nil {
		s.others = map[string]int{}
	}
	s.others[v.name] = len(s.declared) - 1
}

// find returns nil for a name that is not declared.
func (s *scope) find(name string) *variable {
	first := s.short[hashOf(name)]
	if first == 0 {
		return nil
	}
	if v := &s.declared[first-1]; v.name == name {
		return v
	}
	if index, ok := s.others[name]; ok {
		return &s.declared[index]
	}
	return nil
}
