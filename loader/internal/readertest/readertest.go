// Package readertest runs a loader.Format in tests and collects what it finds.
package readertest

import (
	"bytes"
	"io"
	"os"
	"testing"

	"github.com/ricograph/ricograph/loader"
)

// Path returns the file at a path.
func Path(path string) loader.File {
	return loader.File{Name: path, Open: func() (io.ReadCloser, error) { return os.Open(path) }}
}

// Bytes returns a file that holds content.
func Bytes[Content ~string | ~[]byte](name string, content Content) loader.File {
	data := []byte(content)
	return loader.File{Name: name, Open: func() (io.ReadCloser, error) {
		return io.NopCloser(bytes.NewReader(data)), nil
	}}
}

// Sink keeps all that a reader sends. Messages read "position: message".
type Sink struct {
	Records     []*loader.Record
	Warnings    []string
	Information []string
}

// Record implements loader.Sink.
func (s *Sink) Record(record *loader.Record) error {
	s.Records = append(s.Records, record)
	return nil
}

// Warn implements loader.Sink.
func (s *Sink) Warn(at loader.Position, message string) {
	s.Warnings = append(s.Warnings, at.String()+": "+message)
}

// Inform implements loader.Sink.
func (s *Sink) Inform(at loader.Position, message string) {
	s.Information = append(s.Information, at.String()+": "+message)
}

// Originals returns the records that are neither supplements nor translations.
func (s *Sink) Originals() []*loader.Record {
	var originals []*loader.Record
	for _, record := range s.Records {
		if record.Role == loader.Original {
			originals = append(originals, record)
		}
	}
	return originals
}

// Try reads files as one source, and returns what arrived before any error.
func Try(format loader.Format, options loader.Options, files ...loader.File) (*Sink, error) {
	sink := &Sink{}
	return sink, format.Read(files, options, sink)
}

// Read fails the test unless the format detects the files and reads them without error.
func Read(tb testing.TB, format loader.Format, files ...loader.File) *Sink {
	tb.Helper()
	for _, file := range files {
		if detected, err := format.Detect(file, loader.Options{}); !detected || err != nil {
			tb.Fatalf("%s is not detected as %s (error: %v)", file.Name, format.Name, err)
		}
	}
	sink, err := Try(format, loader.Options{}, files...)
	if err != nil {
		tb.Fatal(err)
	}
	return sink
}
