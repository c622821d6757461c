package ead

import (
	"archive/tar"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/testrig/suites"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

// libraryOfCongress returns the finding aids of the benchmark set, in memory, and their size.
func libraryOfCongress(tb testing.TB) (files []loader.File, size int64) {
	tb.Helper()
	packed, err := os.Open(suites.Path(tb, "corpus", "bench", "loc-findingaids.tar.gz"))
	if err != nil {
		tb.Fatal(err)
	}
	defer packed.Close()
	unpacked, err := gzip.NewReader(packed)
	if err != nil {
		tb.Fatal(err)
	}
	for archive := tar.NewReader(unpacked); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			return files, size
		} else if err != nil {
			tb.Fatal(err)
		}
		content, err := io.ReadAll(archive)
		if err != nil {
			tb.Fatal(err)
		}
		if strings.HasSuffix(header.Name, ".xml") {
			files, size = append(files, readertest.Bytes(header.Name, content)), size+header.Size
		}
	}
}

type counter struct {
	readertest.Sink
	originals int
}

func (c *counter) Record(record *loader.Record) error {
	if record.Role == loader.Original {
		c.originals++
	}
	return nil
}

func readAll(tb testing.TB, files []loader.File) {
	tb.Helper()
	var sink counter
	if err := Format.Read(files, loader.Options{}, &sink); err != nil || sink.originals != 201_588 {
		tb.Fatalf("got %d records and %v", sink.originals, err)
	}
}

func TestLibraryOfCongress(t *testing.T) {
	files, _ := libraryOfCongress(t)
	readAll(t, files)
}

func BenchmarkLibraryOfCongress(b *testing.B) {
	files, size := libraryOfCongress(b)
	b.SetBytes(size)
	b.ReportAllocs()
	for b.Loop() {
		readAll(b, files)
	}
}
