package main

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"mcfc/pipeline"
)

// How far the heap may grow between collections, in percent.
const (
	firstGrowth = 600 // which is to 24 MB; most runs never need a collection
	usualGrowth = 100
	largeGrowth = 30 // a large heap is mostly tables without pointers, which are cheap to collect

	smallHeap = 24 << 20  // bytes
	largeHeap = 128 << 20 // live bytes
)

// paceCollections sets that growth anew after each collection, unless the user has set it.
// It saves a tenth of the time of C^3 of larsonian1.mcfg, and a quarter of the memory for alice.mcfg.
func paceCollections() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(firstGrowth)
		paceAfterNextCollection()
	}
}

func paceAfterNextCollection() {
	runtime.AddCleanup(new([64]byte), func(live []metrics.Sample) {
		metrics.Read(live)
		debug.SetGCPercent(growthOf(live[0].Value.Uint64()))
		paceAfterNextCollection()
	}, []metrics.Sample{{Name: "/gc/heap/live:bytes"}})
}

// growthOf returns the growth for so many live bytes. A small heap may fill what it has had already.
func growthOf(live uint64) int {
	if live > largeHeap {
		return largeGrowth
	}
	toSmallHeap := int(100*smallHeap/max(live, 1)) - 100
	return min(max(toSmallHeap, usualGrowth), firstGrowth)
}

// limitMemory lowers the Go runtime's memory limit to what the system allows. The sentences in
// flight share an allowance that follows from that limit.
func limitMemory(ctx context.Context) context.Context {
	if allowed := systemMemory(); allowed < debug.SetMemoryLimit(-1) {
		debug.SetMemoryLimit(allowed - allowed/10) // the runtime does not count all that it uses
	}
	return pipeline.WithMemoryWatch(ctx)
}
