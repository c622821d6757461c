package ingest_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/ingest/input"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/report/history"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/ontology"
)

const (
	sampleFolder  = "../../testdata/sample"
	formatsFolder = "../../testdata/formats"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeFile(t *testing.T, name string, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, content, 0o644))
	return path
}

// run returns a program's standard output.
func run(t *testing.T, program string, arguments ...string) string {
	t.Helper()
	var complaints strings.Builder
	command := exec.CommandContext(t.Context(), program, arguments...)
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, &complaints)
	}
	return string(output)
}

// testStore is a store on disk that keeps the notices of its last load.
type testStore struct {
	*embedded.Backend
	t       *testing.T
	notices []ingest.Notice
}

func newStore(t *testing.T) *testStore {
	t.Helper()
	engine, err := sparql.New(sparql.Options{UnionDefaultGraph: true})
	check(t, err)
	opened := &embedded.Backend{Folder: filepath.Join(t.TempDir(), "store"), Engine: engine}
	t.Cleanup(func() { check(t, opened.Close()) })
	return &testStore{Backend: opened, t: t}
}

func (s *testStore) Reading(int64)               {}
func (s *testStore) Progress(int64)              {}
func (s *testStore) Storing()                    {}
func (s *testStore) Notice(notice ingest.Notice) { s.notices = append(s.notices, notice) }

func (s *testStore) try(options ingest.Options, paths ...string) ingest.Outcome {
	s.t.Helper()
	batch := input.Gather(s.t.Context(), paths, nil, s.Folder)
	defer batch.Close()
	s.notices, options.Vocabulary = nil, ontology.Default()
	outcome, err := ingest.Load(s.t.Context(), batch, s.Backend, options, s)
	check(s.t, err)
	return outcome
}

// load fails the test if any file is refused or skipped.
func (s *testStore) load(paths ...string) ingest.Outcome {
	s.t.Helper()
	outcome := s.try(ingest.Options{}, paths...)
	if outcome.Refused+outcome.Skipped > 0 {
		s.t.Fatalf("not all of %v loaded: %v", paths, s.notices)
	}
	return outcome
}

func (s *testStore) said(severity ingest.Severity, phrase string) bool {
	return slices.ContainsFunc(s.notices, func(notice ingest.Notice) bool {
		return notice.Severity == severity && strings.Contains(notice.Message, phrase)
	})
}

// triples returns the union of all graphs.
func (s *testStore) triples() []rdf.Quad {
	s.t.Helper()
	var all []rdf.Quad
	check(s.t, s.Export(s.t.Context(), embedded.ExportOptions{Merged: true, Without: history.Graph(backend.DefaultBase)}, func(quad rdf.Quad) error {
		all = append(all, quad)
		return nil
	}))
	return all
}

func (s *testStore) export(format syntax.Format) []byte {
	s.t.Helper()
	var out bytes.Buffer
	writer := syntax.NewWriter(&out, format, rdf.WellKnownPrefixes())
	check(s.t, s.Export(s.t.Context(), embedded.ExportOptions{Merged: !format.HoldsGraphs(), Without: history.Graph(backend.DefaultBase)}, writer.Write))
	check(s.t, writer.Close())
	return out.Bytes()
}

// query returns a line of values for each row.
func (s *testStore) query(text string) []string {
	s.t.Helper()
	result, err := s.Query(s.t.Context(), backend.Request{Text: text})
	check(s.t, err)
	return rowLines(s.t, result, plainValue)
}

func plainValue(term rdf.Term) string { return term.Value }

func rowLines(t *testing.T, result *results.Result, write func(rdf.Term) string) []string {
	t.Helper()
	rows, err := results.Collect(result)
	check(t, err)
	lines := make([]string, len(rows))
	for i, row := range rows {
		for _, term := range row {
			lines[i] += " " + write(term)
		}
		lines[i] = strings.TrimSpace(lines[i])
	}
	return lines
}

// report returns a line for each row, with the named columns separated by "|".
func (s *testStore) report(name string, columns ...string) []string {
	s.t.Helper()
	return linesOf(s.table(name, report.Options{}), columns...)
}

func (s *testStore) table(name string, options report.Options) *report.Table {
	s.t.Helper()
	bank, err := report.OpenBank()
	check(s.t, err)
	query, err := bank.Find(name)
	check(s.t, err)
	table, err := query.Run(s.t.Context(), s, options)
	check(s.t, err)
	return table
}

func linesOf(table *report.Table, columns ...string) []string {
	lines := make([]string, len(table.Rows))
	for i, row := range table.Rows {
		var cells []string
		for _, wanted := range columns {
			at := slices.IndexFunc(table.Columns, func(column report.Column) bool { return column.Name == wanted })
			cells = append(cells, row[at].Text)
		}
		lines[i] = strings.Join(cells, "|")
	}
	return lines
}

func wantLines(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		text := func(lines []string) []byte { return []byte(strings.Join(lines, "\n") + "\n") }
		t.Errorf("%s", diff.Diff("want", text(want), "got", text(got)))
	}
}

// sortedLines writes triples in an order that depends on nothing but the triples.
func sortedLines(triples []rdf.Quad) []string {
	lines := make([]string, len(triples))
	for i, quad := range triples {
		lines[i] = tripleText(quad)
	}
	slices.Sort(lines)
	return lines
}

func tripleText(quad rdf.Quad) string {
	return quad.Subject.String() + " " + quad.Predicate.String() + " " + quad.Object.String()
}

// tableRows reads a TSV file without its header.
func tableRows(t *testing.T, path string) [][]string {
	t.Helper()
	content, err := os.ReadFile(path)
	check(t, err)
	var rows [][]string
	for line := range strings.Lines(string(content)) {
		rows = append(rows, strings.Split(strings.TrimRight(line, "\n"), "\t"))
	}
	return rows[1:]
}
