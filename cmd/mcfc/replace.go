package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// A replacer writes each file whole or not at all.
type replacer struct {
	mu        sync.Mutex
	temporary string // the file being written
}

// replace writes a new file beside path, and then renames it. It keeps links, the
// owner and the permissions. It appends to a device, and to a file that is named by a
// descriptor, as /dev/fd/3 is: that is someone's open stream.
func (r *replacer) replace(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	switch {
	case err == nil && (!old.Mode().IsRegular() || isDescriptor(followLinks(path))):
		err = writeInto(path, write)
	case err == nil: // a file that may not be written may not be replaced
		err = writeInto(path, func(io.Writer) error { return nil })
		if err == nil {
			err = r.swap(followLinks(path), old, write)
		}
	case errors.Is(err, fs.ErrNotExist):
		err = r.swap(followLinks(path), nil, write)
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, failure.Err)
	}
	return err
}

// isStdout reports whether path names standard output, as /dev/stdout does. To
// replace the file behind that would lose what it is being appended to.
func isStdout(path string) bool {
	named, _ := os.Stat(path) // after an error, it is the same as no file
	stdout, _ := os.Stdout.Stat()
	return path == "-" || os.SameFile(named, stdout)
}

// followLinks returns the file that path leads to, which need not exist. The links
// must not form a cycle.
func followLinks(path string) string {
	for {
		target, err := os.Readlink(path)
		if err != nil || isDescriptor(path) {
			return path
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(path)
			target = folder + target // Join would resolve ".." without regard to links
		}
		path = target
	}
}

func isDescriptor(path string) bool {
	folder, _ := filepath.EvalSymlinks(filepath.Dir(path)) // after an error, it is no such folder
	return folder == "/dev/fd" || strings.HasPrefix(folder, "/proc/") && filepath.Base(folder) == "fd"
}

func writeInto(path string, write func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return errors.Join(write(f), f.Close())
}

func (r *replacer) swap(path string, old fs.FileInfo, write func(io.Writer) error) error {
	folder, _ := filepath.Split(path)
	r.mu.Lock()
	r.temporary = folder + ".mcfc-" + rand.Text()
	f, err := os.OpenFile(r.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	r.mu.Unlock()
	if err != nil {
		return err
	}
	mustStay := old != nil && !standsIn(f, old)
	if old != nil {
		err = f.Chmod(old.Mode().Perm())
	}
	if err == nil {
		err = write(f)
	}
	err = errors.Join(err, f.Sync(), f.Close())
	switch {
	case err == nil && mustStay:
		return r.copyOver(path)
	case err == nil:
		err = os.Rename(f.Name(), path)
	}
	if err != nil {
		_ = os.Remove(f.Name()) // err says more than its error would
	}
	return err
}

// copyOver copies the finished file into one that must stay the same file. No signal
// that mcfc handles breaks it off, and if it fails the finished file is kept.
func (r *replacer) copyOver(path string) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	finished := r.temporary
	r.temporary = ""
	data, err := os.ReadFile(finished)
	if err == nil {
		err = os.WriteFile(path, data, 0)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %s; the new text is in %s", path, err.Error(), finished)
	}
	return os.Remove(finished)
}

// abandon removes a file that is half written, and lets no other be started.
func (r *replacer) abandon() {
	r.mu.Lock()
	_ = os.Remove(r.temporary) // there may be none
}
