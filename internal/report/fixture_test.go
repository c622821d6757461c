package report_test

import (
	"context"
	"slices"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/loader/mapping"
	"github.com/ricograph/ricograph/ontology"
)

const base = "http://example.org/"

var parser = extent.NewParser(ontology.Default())

// failer is what testing and rapid share.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func must[T any](value T, err error) func(failer) T {
	return func(t failer) T {
		t.Helper()
		if err != nil {
			t.Fatalf("%v", err)
		}
		return value
	}
}

// memoryStore answers from mapped records.
type memoryStore struct {
	data    *dataset.Memory
	engine  *sparql.Engine
	sources []backend.Source
}

func (s *memoryStore) Query(ctx context.Context, request backend.Request) (*results.Result, error) {
	return s.engine.Query(ctx, s.data, request)
}

func (s *memoryStore) Sources(context.Context) ([]backend.Source, error) { return s.sources, nil }

// storeOf takes each record's file name for its source.
func storeOf(t failer, records ...loader.Record) *memoryStore {
	t.Helper()
	store := &memoryStore{engine: must(sparql.New(sparql.Options{UnionDefaultGraph: true}))(t)}
	var quads []rdf.Quad
	var mappers []*mapping.Mapper
	for i, record := range records {
		name := record.Position.File
		at := slices.IndexFunc(store.sources, func(source backend.Source) bool { return source.Name == name })
		if at < 0 {
			graph := mapping.GraphIRI(base, name)
			at, store.sources = len(mappers), append(store.sources, backend.Source{Name: name, Graph: graph})
			mappers = append(mappers, mapping.New(mapping.Options{
				Base: base, Source: name, Language: "en", Parser: parser,
				Warn: func(at loader.Position, message string) { t.Fatalf("%s: %s", at, message) },
				Emit: func(triple rdf.Triple) error {
					quads = append(quads, rdf.Quad{Triple: triple, Graph: rdf.IRI(graph)})
					return nil
				},
			}))
		}
		record.Position.Unit, record.Position.Number = loader.Row, i+2
		must(0, mappers[at].Record(&record))(t)
	}
	for _, mapper := range mappers {
		must(mapper.Finish())(t)
	}
	store.data = dataset.NewMemory(quads)
	return store
}

// described is a set whose title and identifier are its id.
func described(source, id, parent string, statements ...string) loader.Record {
	record := loader.Record{Position: loader.Position{File: source}, ID: id, Parent: parent, Title: id, Identifiers: []string{id}}
	for _, text := range statements {
		record.Extents = append(record.Extents, loader.Statement{Text: text})
	}
	return record
}

func tryReport(store backend.Reader, name string, options report.Options, banks ...string) (*report.Table, error) {
	bank, err := report.OpenBank(banks...)
	if err != nil {
		return nil, err
	}
	query, err := bank.Find(name)
	if err != nil {
		return nil, err
	}
	return query.Run(context.Background(), store, options)
}

func run(t failer, store backend.Reader, name string, options report.Options) *report.Table {
	t.Helper()
	return must(tryReport(store, name, options))(t)
}

// columns returns the text of the named columns, row by row.
func columns(t failer, table *report.Table, names ...string) [][]string {
	t.Helper()
	rows := make([][]string, len(table.Rows))
	for _, name := range names {
		at := slices.IndexFunc(table.Columns, func(column report.Column) bool { return column.Name == name })
		if at < 0 {
			t.Fatalf("report %s has no column %s", table.Name, name)
		}
		for i, row := range table.Rows {
			rows[i] = append(rows[i], row[at].Text)
		}
	}
	return rows
}
