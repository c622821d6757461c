package server

import (
	"bytes"
	"context"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/ingest/input"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/server/guard"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/ontology"
)

const (
	token        = "open-sesame"
	sampleFolder = "../../testdata/sample"
	formType     = "application/x-www-form-urlencoded"
	// eventually is how long a test waits for what should be at once, on a machine that may be busy.
	eventually = time.Minute
)

var (
	writable = Options{Rules: guard.Rules{Token: token}}
	bearer   = []string{"Authorization", "Bearer " + token}
	asPage   = []string{"Accept", "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newEngine() *sparql.Engine { return must(sparql.New(sparql.Options{UnionDefaultGraph: true})) }

// storeOf is an embedded store with some files loaded. With none, it is not yet on disk.
func storeOf(tb testing.TB, paths ...string) backend.Backend {
	tb.Helper()
	store := &embedded.Backend{Folder: filepath.Join(tb.TempDir(), "store"), Engine: newEngine()}
	tb.Cleanup(func() { store.Close() })
	if len(paths) > 0 {
		load(tb, store, "", paths...)
	}
	return EmptyUntilWritten(store, store.Engine)
}

type unobserved struct{}

func (unobserved) Reading(int64)        {}
func (unobserved) Progress(int64)       {}
func (unobserved) Storing()             {}
func (unobserved) Notice(ingest.Notice) {}

func load(tb testing.TB, store backend.Backend, base string, paths ...string) {
	tb.Helper()
	batch := input.Gather(tb.Context(), paths, nil, "")
	defer batch.Close()
	outcome, err := ingest.Load(tb.Context(), batch, store, ingest.Options{Base: base, Vocabulary: ontology.Default()}, unobserved{})
	if err != nil || outcome.Refused > 0 {
		tb.Fatalf("load: %d refused, %v", outcome.Refused, err)
	}
}

func fileOf(tb testing.TB, name, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

// running is a server on a port of its own.
type running struct {
	testing.TB
	address, url string
	store        backend.Backend
	client       *http.Client
	log          *sharedBuffer
	// stop starts a shutdown, and wait returns how it ended.
	stop func()
	wait func() error
}

func start(tb testing.TB, store backend.Backend, options Options) *running {
	tb.Helper()
	listener, log := must(net.Listen("tcp", "127.0.0.1:0")), &sharedBuffer{}
	if options.Log = slog.New(slog.NewJSONHandler(log, nil)); options.Bank == nil {
		options.Bank = must(report.OpenBank())
	}
	options.Loading.Vocabulary = ontology.Default()
	if options.Harvester.Folder == "" {
		options.Harvester.Folder = tb.TempDir()
	}
	server := must(New(store, options))
	ctx, stop := context.WithCancel(context.Background())
	ended := make(chan error, 1)
	go func() { ended <- server.Serve(ctx, listener) }()
	r := &running{
		TB: tb, store: store, address: listener.Addr().String(), url: "http://" + listener.Addr().String(), log: log,
		stop: stop, wait: sync.OnceValue(func() error { return <-ended }),
		client: &http.Client{
			Transport: &http.Transport{DisableCompression: true}, Timeout: 2 * eventually,
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
	}
	tb.Cleanup(func() {
		r.client.CloseIdleConnections()
		stop()
		if err := r.wait(); err != nil {
			tb.Error(err)
		}
	})
	return r
}

type sharedBuffer struct {
	mutex  sync.Mutex
	buffer bytes.Buffer
}

func (s *sharedBuffer) Write(content []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.buffer.Write(content)
}

func (s *sharedBuffer) String() string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.buffer.String()
}

// answer is a response, read as far as it went. err is why it went no further.
type answer struct {
	tb      testing.TB
	request string
	status  int
	header  http.Header
	body    string
	err     error
}

// do takes headers as names and values in turn.
func (r *running) do(method, path, body string, headers ...string) answer {
	request := must(http.NewRequest(method, r.url+path, strings.NewReader(body)))
	for i := 0; i < len(headers); i += 2 {
		request.Header.Add(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	got := answer{tb: r.TB, request: method + " " + path}
	response, err := r.client.Do(request)
	if got.err = err; err == nil {
		defer response.Body.Close()
		content, err := io.ReadAll(response.Body)
		got.status, got.header, got.body, got.err = response.StatusCode, response.Header, string(content), err
	}
	return got
}

func (r *running) get(path string, headers ...string) answer {
	return r.do(http.MethodGet, path, "", headers...)
}

func (r *running) page(path string) answer { return r.get(path, asPage...) }

func queryPath(text string) string { return "/sparql?query=" + url.QueryEscape(text) }

func (r *running) query(text string, headers ...string) answer {
	return r.get(queryPath(text), headers...)
}

func (r *running) update(text string, headers ...string) answer {
	return r.do(http.MethodPost, "/sparql", "update="+url.QueryEscape(text), append([]string{"Content-Type", formType}, headers...)...)
}

// wantAsk checks the answer to an ASK query.
func (r *running) wantAsk(pattern, want string) {
	r.Helper()
	r.query("ASK { "+pattern+" }").want(http.StatusOK, `"boolean":`+want)
}

// waitFor waits until a condition holds.
func (r *running) waitFor(what string, holds func() bool) {
	r.Helper()
	for deadline := time.Now().Add(eventually); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			r.Fatalf("never saw %s; the log is\n%s", what, r.log)
		}
	}
}

func (r *running) waitForLog(text string) {
	r.Helper()
	r.waitFor(text, func() bool { return strings.Contains(r.log.String(), text) })
}

// want checks that the reply is whole, and has a status and some texts.
func (a answer) want(status int, texts ...string) answer {
	a.tb.Helper()
	if a.err != nil || a.status != status {
		a.tb.Errorf("%.200s: status %d and error %v, want %d\n%.3000s", a.request, a.status, a.err, status, a.body)
		return a
	}
	for _, text := range texts {
		if !strings.Contains(a.body, text) {
			a.tb.Errorf("%.200s: no %q in\n%.6000s", a.request, text, a.body)
		}
	}
	return a
}

func (a answer) without(texts ...string) answer {
	a.tb.Helper()
	for _, text := range texts {
		if strings.Contains(a.body, text) {
			a.tb.Errorf("%.200s: %q is in\n%.6000s", a.request, text, a.body)
		}
	}
	return a
}

func (a answer) wantHeader(name, value string) answer {
	a.tb.Helper()
	if got := a.header.Get(name); got != value {
		a.tb.Errorf("%.200s: %s is %q, want %q", a.request, name, got, value)
	}
	return a
}

// scripted is a store whose queries do what a test says.
type scripted struct {
	backend.Backend
	query func(ctx context.Context, text string) (*results.Result, error)
}

func (s scripted) Query(ctx context.Context, request backend.Request) (*results.Result, error) {
	return s.query(ctx, request.Text)
}

func (s scripted) View(_ context.Context, read func(backend.Reader) error) error { return read(s) }
func (scripted) Base(context.Context) (string, error)                            { return backend.DefaultBase, nil }
func (scripted) Sources(context.Context) ([]backend.Source, error)               { return nil, nil }

// repeated gives one row count times, and then end.
type repeated struct {
	count  int
	end    error
	closed chan<- struct{}
}

func (r *repeated) Next() ([]rdf.Term, error) {
	if r.count--; r.count < 0 {
		return nil, r.end
	}
	return []rdf.Term{rdf.IRI("urn:x:" + strings.Repeat("s", r.count%50)), rdf.IRI("urn:x:p"), rdf.String("some words of a title")}, nil
}

func (r *repeated) Close() error {
	if r.closed != nil {
		r.closed <- struct{}{}
	}
	return nil
}

// streaming answers each query with a copy of rows, as a graph for CONSTRUCT.
func streaming(rows repeated) scripted {
	return scripted{query: func(_ context.Context, text string) (*results.Result, error) {
		if text == "CONSTRUCT" {
			return &results.Result{Kind: results.Graph, Rows: new(rows)}, nil
		}
		return &results.Result{Variables: []string{"s", "p", "o"}, Rows: new(rows)}, nil
	}}
}

func receive[T any](tb testing.TB, from <-chan T, what string) (value T) {
	tb.Helper()
	select {
	case value = <-from:
	case <-time.After(eventually):
		tb.Fatalf("never saw %s", what)
	}
	return value
}
