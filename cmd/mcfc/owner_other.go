//go:build !unix

package main

import (
	"io/fs"
	"os"
)

// standsIn reports whether a new file can take an old one's place.
func standsIn(*os.File, fs.FileInfo) bool { return true }
