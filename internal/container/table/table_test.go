package table_test

import (
	"testing"

	"pgregory.net/rapid"

	"math/rand/v2"

	"mcfc/internal/container/table"
	"mcfc/internal/tools/testkit"
)

func TestInternersNumberInOrderOfArrival(t *testing.T) {
	var (
		tuples table.Tuples[int32, int32]
		flat   table.Flat[int32, table.Pair[int32, int32]]
		plain  table.Interner[int32, [2]int32]
	)
	random := rand.New(rand.NewPCG(1, 2))
	want := map[[2]int32]int32{}
	for range 400_000 { // enough for two keys to share a hash of 32 bits
		key := [2]int32{random.Int32N(700), random.Int32N(700)}
		id, known := want[key]
		if !known {
			id = int32(len(want))
			want[key] = id
		}
		got, isNew := tuples.ID(key[:])
		pair := table.PairOf(key[0], key[1])
		if got != id || isNew == known || flat.ID(pair) != id || plain.ID(key) != id ||
			[2]int32(tuples.Key(id)) != key || flat.Key(id) != pair || plain.Key(id) != key {
			t.Fatalf("%v is not number %d", key, id)
		}
	}
}

func TestGroupsKeepTheirOrder(t *testing.T) {
	testkit.Check(t, func(t *rapid.T) {
		keys := rapid.SliceOf(rapid.Int32Range(0, 4)).Draw(t, "keys")
		want := [5][]int32{{}, {}, {}, {}, {}}
		groups := table.Group(len(want), func(yield func(int32, int32) bool) {
			for i, key := range keys {
				yield(key, int32(i))
			}
		})
		for i, key := range keys {
			want[key] = append(want[key], int32(i))
		}
		for key := range want {
			testkit.Equal(t, "values", groups.Of(int32(key)), want[key])
		}
	})
}
