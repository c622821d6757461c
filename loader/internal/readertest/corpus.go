package readertest

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/testrig/suites"
	"github.com/ricograph/ricograph/loader"
)

// Unstated is a count that the corpus does not give.
const Unstated = -1

// CorpusFile is a row of the shared corpus's SOURCES.tsv.
type CorpusFile struct {
	// Name is the path within the corpus, with slashes.
	Name string
	File loader.File
	// Records and RecordsWithExtent were counted independently, or are Unstated.
	Records, RecordsWithExtent int
	Note                       string
}

// Corpus lists the files in the named top-level folders of the shared corpus,
// or all its files if none is named. Without the corpus it skips the test.
func Corpus(tb testing.TB, folders ...string) []CorpusFile {
	tb.Helper()
	root := suites.Path(tb, "corpus")
	table, err := os.ReadFile(filepath.Join(root, "SOURCES.tsv"))
	if err != nil {
		tb.Fatal(err)
	}
	rows := strings.Split(strings.TrimRight(string(table), "\n"), "\n")
	header := strings.Split(rows[0], "\t")
	var files []CorpusFile
	for _, row := range rows[1:] {
		cells := strings.Split(row, "\t")
		cell := func(column string) string {
			index := slices.Index(header, column)
			if index < 0 || index >= len(cells) {
				tb.Fatalf("SOURCES.tsv: no %s in row %q", column, row)
			}
			return cells[index]
		}
		name := cell("local_path")
		if folder, _, _ := strings.Cut(name, "/"); len(folders) > 0 && !slices.Contains(folders, folder) {
			continue
		}
		files = append(files, CorpusFile{
			Name:              name,
			File:              Path(filepath.Join(root, filepath.FromSlash(name))),
			Records:           count(cell("records")),
			RecordsWithExtent: count(cell("records_with_extent")),
			Note:              cell("note"),
		})
	}
	if len(files) == 0 {
		tb.Fatalf("SOURCES.tsv lists no files in %v", folders)
	}
	return files
}

func count(cell string) int {
	number, err := strconv.Atoi(cell)
	if err != nil {
		return Unstated
	}
	return number
}
