// Package backend says what commands, reports and the server need from a
// store, so that none of them knows whether it is embedded or remote.
package backend

import (
	"context"
	"errors"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// DefaultBase starts the IRIs of a store whose first load names no base.
const DefaultBase = "http://localhost:7979/id/"

// ErrNoSource is wrapped by the error for a source name that is not loaded.
var ErrNoSource = errors.New("no such source")

// ErrNoStore is wrapped by the error for a store that nothing has been written to yet.
var ErrNoStore = errors.New("no store")

// Request is a SPARQL query or update.
type Request = sparql.Request

// Reader answers queries. It is safe for concurrent use.
type Reader interface {
	Query(ctx context.Context, request Request) (*results.Result, error)
	// Sources lists what is loaded, by name.
	Sources(ctx context.Context) ([]Source, error)
}

// Backend is a store that can be read and changed. Each read sees the latest complete write.
type Backend interface {
	Reader
	// Base is the start of the IRIs that loads mint.
	Base(ctx context.Context) (string, error)
	// View runs read against one state of the store, as far as the store can hold one still.
	View(ctx context.Context, read func(Reader) error) error
	// Update applies a SPARQL Update request, all or nothing.
	Update(ctx context.Context, request Request) error
	// OpenWriter starts loading and dropping sources. An empty base keeps the
	// store's; one that differs from the store's is an error.
	OpenWriter(ctx context.Context, base string) (Writer, error)
	Close() error
}

// Writer replaces and removes sources, each all or nothing. It is safe for concurrent use.
type Writer interface {
	Base() string
	// Sources lists what was loaded when the writer was opened or last flushed, by name.
	Sources() []Source
	// Stage starts collecting the new content of a source's graph.
	Stage(ctx context.Context, graph string) (Stage, error)
	// Describe replaces the entry of a loaded source and leaves its graph alone.
	Describe(ctx context.Context, source Source) error
	Drop(ctx context.Context, name string) error
	// Flush returns once everything committed, described and dropped is durable and visible.
	Flush(ctx context.Context) error
	// Close lets go of the store. What was not flushed is either wholly there or wholly absent.
	Close() error
}

// Stage is the coming content of one graph, for use by one goroutine. Nothing
// changes in the store before Commit.
type Stage interface {
	// Add takes a triple. Repeats are harmless.
	Add(triple rdf.Triple) error
	// Commit makes the staged triples the graph's whole content, and source its
	// entry. The write may be put off until Writer.Flush, to share a transaction.
	Commit(ctx context.Context, source Source) error
	// Discard drops the stage. After Commit it does nothing.
	Discard()
}
