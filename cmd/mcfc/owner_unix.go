//go:build unix

package main

import (
	"io/fs"
	"os"
	"syscall"
)

// standsIn gives f the owner of an old file. It reports whether f can then take that
// file's place, which it cannot if the old one has another name too.
func standsIn(f *os.File, old fs.FileInfo) bool {
	stat, ok := old.Sys().(*syscall.Stat_t)
	return !ok || stat.Nlink == 1 && f.Chown(int(stat.Uid), int(stat.Gid)) == nil
}
