// Package remote is a backend.Backend over the SPARQL 1.1 Protocol. An answer is
// whole and over the union of all graphs, each triple once, or else it is an error.
// docs/remote.md describes what it keeps in the store.
package remote

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/federation"
)

// idleConnections lets a busy server reuse its connections; the default is two.
const idleConnections = 16

// Options say where a store is.
type Options struct {
	// QueryURL and UpdateURL may hold a user and password, which win over Credentials. UpdateURL defaults to QueryURL.
	QueryURL, UpdateURL string
	Credentials         Credentials
	// ReaderCredentials, if given, take the place of all others in work for a stranger.
	ReaderCredentials Credentials
	// AllowedFunctions are the starts of the IRIs of a store's own functions that a stranger may call.
	AllowedFunctions []string
	// Engine vets requests, and does not run them.
	Engine *sparql.Engine
}

// Backend is a SPARQL store elsewhere. It is safe for concurrent use.
type Backend struct {
	writing sync.Mutex

	queries, updates *endpoint
	// graphStore is nil unless the store may be a Virtuoso that takes uploads.
	graphStore       *endpoint
	engine           *sparql.Engine
	transport        *http.Transport
	retryDelay       time.Duration
	sizes            stageSizes
	allowedFunctions []string
	// readers is the same store under ReaderCredentials, which may be shown other graphs. It is nil without them.
	readers *Backend

	mutex  sync.Mutex
	layout *layout
}

var _ backend.Backend = (*Backend)(nil)

// New checks the options, and sends nothing.
func New(options Options) (*Backend, error) {
	queryURL, err := parseAddress(options.QueryURL, "endpoint")
	if err != nil {
		return nil, err
	}
	updateURL, err := parseAddress(cmp.Or(options.UpdateURL, options.QueryURL), "update endpoint")
	if err != nil {
		return nil, err
	}
	forQueries, forUpdates := cmp.Or(credentialsIn(queryURL), options.Credentials), options.Credentials
	if sameOrigin(queryURL, updateURL) {
		forUpdates = forQueries
	}
	forUpdates = cmp.Or(credentialsIn(updateURL), forUpdates)
	if err := cmp.Or(forQueries.check(), forUpdates.check(), options.ReaderCredentials.check()); err != nil {
		return nil, err
	}
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.MaxIdleConnsPerHost = idleConnections
	connect := func(forQueries, forUpdates Credentials) *Backend {
		return &Backend{
			queries: newEndpoint(queryURL, forQueries, transport), updates: newEndpoint(updateURL, forUpdates, transport),
			engine: options.Engine, transport: transport, retryDelay: defaultRetryDelay, sizes: defaultSizes,
			allowedFunctions: options.AllowedFunctions,
		}
	}
	store := connect(forQueries, forUpdates)
	store.graphStore = graphStoreOf(store.updates)
	if options.ReaderCredentials != (Credentials{}) {
		store.readers = connect(options.ReaderCredentials, Credentials{})
	}
	return store, nil
}

// String is the store's address, less any credentials.
func (b *Backend) String() string { return shown(b.queries.address) }

// Sources implements backend.Reader.
func (b *Backend) Sources(ctx context.Context) ([]backend.Source, error) {
	entries, err := b.actingFor(ctx).entries(ctx, queryPatience)
	return sourcesOf(entries), err
}

// Base implements backend.Backend.
func (b *Backend) Base(ctx context.Context) (string, error) {
	current, err := b.actingFor(ctx).state(ctx, queryPatience)
	return cmp.Or(current.base, backend.DefaultBase), err
}

// Update implements backend.Backend. It is all or nothing only if the store makes it so, and is never sent twice.
func (b *Backend) Update(ctx context.Context, request backend.Request) error {
	if b.updates.lends(ctx) {
		return fmt.Errorf("an update without the server's token is %w", federation.ErrNotAllowed)
	}
	forwarded, err := b.engine.ForwardUpdate(ctx, request)
	if err != nil {
		return err
	}
	parsed, err := b.engine.ParseUpdate(ctx, request)
	if err != nil {
		return err
	}
	defer b.forgetLayout()
	if err := b.update(ctx, forwarded); err != nil {
		return err
	}
	if err := b.noteEdits(ctx, parsed); err != nil {
		return errors.Join(errors.New("the store took the update, but the sources that it edits could not be marked"), err)
	}
	return nil
}

// Close implements backend.Backend.
func (b *Backend) Close() error {
	b.transport.CloseIdleConnections()
	return nil
}
