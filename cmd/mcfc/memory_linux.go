package main

import (
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

// systemMemory returns the bytes that the system will let this process use. That is the least of
// the machine's memory, the limits of the process's control groups, and what ulimit -v leaves.
func systemMemory() int64 {
	least := int64(math.MaxInt64)
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) == nil {
		least = int64(info.Totalram) * int64(info.Unit)
	}
	return min(least, controlGroupMemory(), freeAddressSpace())
}

// firstNumber returns the number that a file starts with. It reports false if there is none.
func firstNumber(name string) (int64, bool) {
	data, _ := os.ReadFile(name) // after an error there is no number
	first, _, _ := strings.Cut(strings.TrimSpace(string(data)), " ")
	number, err := strconv.ParseInt(first, 10, 64)
	return number, err == nil
}

func controlGroupMemory() int64 {
	least := int64(math.MaxInt64)
	groups, _ := os.ReadFile("/proc/self/cgroup") // after an error there is no group
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3) // a number, the controllers, the group
		root, file := "/sys/fs/cgroup", "memory.max"
		switch {
		case len(fields) < 3:
			continue
		case strings.Contains(fields[1], "memory"): // version 1
			root = "/sys/fs/cgroup/memory"
			file = "memory.limit_in_bytes"
		case fields[1] != "":
			continue
		}
		for group := path.Join("/", fields[2]); ; group = path.Dir(group) {
			if limit, ok := firstNumber(path.Join(root, group, file)); ok {
				least = min(least, limit)
			}
			if group == "/" {
				break
			}
		}
	}
	return least
}

// freeAddressSpace allows for the Go runtime, which reserves over a gigabyte at the start, and
// for the stacks of threads.
func freeAddressSpace() int64 {
	const forThreads, leastUseful = 256 << 20, 64 << 20
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur >= math.MaxInt64 {
		return math.MaxInt64
	}
	pages, _ := firstNumber("/proc/self/statm")
	const rounding = 256 << 20 // so that the result is the same from run to run
	reserved := (pages*int64(os.Getpagesize())/rounding + 1) * rounding
	return max(int64(limit.Cur)-reserved-forThreads, leastUseful)
}
