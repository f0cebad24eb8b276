package table

import "math/bits"

// Mix folds value into a hash. The rotation keeps a value that is itself a hash
// from cancelling out.
func Mix(hash, value uint64) uint64 {
	hash = (bits.RotateLeft64(hash, 23) ^ value ^ 0x2545F4914F6CDD1D) * 0x9E3779B97F4A7C15
	return hash ^ hash>>32
}

// Pack puts two numbers into one, for Mix.
func Pack[A, B ~int32 | ~uint32](a A, b B) uint64 { return uint64(uint32(a))<<32 | uint64(uint32(b)) }

// slots is a hash table with open addressing. Its length is a power of two.
type slots []slot

type slot struct {
	hash uint32
	id   int32 // the entry's number plus one; 0 in a free slot
}

func (t *slots) grow() {
	larger := make(slots, max(16, 2*len(*t)))
	mask := uint32(len(larger) - 1)
	for _, s := range *t {
		if s.id != 0 {
			i := s.hash & mask
			for larger[i].id != 0 {
				i = (i + 1) & mask
			}
			larger[i] = s
		}
	}
	*t = larger
}

// reset empties the table. A large one is dropped, so that many small uses do not each clear it.
func (t *slots) reset() {
	const mostKept = 2048
	if len(*t) > mostKept {
		*t = nil
	}
	clear(*t)
}
