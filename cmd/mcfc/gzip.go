package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
)

// unpacked returns the content of a file that has been read without fault.
func unpacked(data []byte) []byte {
	if r, err := gzip.NewReader(bytes.NewReader(data)); err == nil {
		data, _ = io.ReadAll(r)
	}
	return data
}

// packedIf returns write, made to write a gzip file if pack is set.
func packedIf(pack bool, write func(io.Writer) error) func(io.Writer) error {
	if !pack {
		return write
	}
	return func(w io.Writer) error {
		packer := gzip.NewWriter(w)
		return errors.Join(write(packer), packer.Close())
	}
}
