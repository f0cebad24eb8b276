//go:build !linux

package main

import "math"

// systemMemory knows of no limit on this system.
func systemMemory() int64 { return math.MaxInt64 }
