package harvest

import (
	"context"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/report"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/testrig/sites"
	"github.com/ricograph/ricograph/ontology"
)

var (
	login = Credentials{User: sites.User, Password: sites.Password}
	key   = Credentials{Token: sites.Key}
)

// fonds have 1, 2, 4… metres, so that a total shows which were counted.
func fonds(count int) (records []sites.Record) {
	for i := range count {
		records = append(records, sites.Record{ID: i + 1, Title: fmt.Sprint("Papers & deeds é ", i+1), Metres: fmt.Sprint(1 << i)})
	}
	return records
}

// desk is a store with its mirrors, and the observer of all that is done to it.
type desk struct {
	*testing.T
	Harvester
	store   backend.Backend
	options ingest.Options
	notices []string
}

func newDesk(t *testing.T) *desk {
	t.Parallel()
	engine, err := sparql.New(sparql.Options{UnionDefaultGraph: true})
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	store := &embedded.Backend{Folder: filepath.Join(folder, "store"), Engine: engine}
	t.Cleanup(func() { store.Close() })
	return &desk{
		T: t, Harvester: Harvester{Folder: filepath.Join(folder, "mirrors"), retryDelay: time.Microsecond},
		store: store, options: ingest.Options{Vocabulary: ontology.Default()},
	}
}

func (*desk) Fetching(Progress)             {}
func (*desk) Reading(int64)                 {}
func (*desk) Progress(int64)                {}
func (*desk) Storing()                      {}
func (d *desk) Notice(notice ingest.Notice) { d.notices = append(d.notices, notice.Message) }

func (d *desk) loaded(outcome ingest.Outcome, err error) error {
	if err == nil && outcome.Refused > 0 {
		return fmt.Errorf("refused: %q", d.notices)
	}
	return err
}

func (d *desk) load(request Request) error {
	request.Rate = MaxRate
	fetched, err := d.Fetch(d.Context(), request, d)
	if err != nil {
		return err
	}
	return d.loaded(fetched.Load(d.Context(), d.store, d.options, d))
}

func (d *desk) sources() []backend.Source {
	sources, err := d.store.Sources(d.Context())
	if err != nil {
		d.Fatal(err)
	}
	return sources
}

// refresh is of the first source, and is given none of the options of its load.
func (d *desk) refresh(credentials Credentials) error {
	refresh := Refresh{Credentials: credentials, Options: ingest.Options{Vocabulary: ontology.Default()}}
	return d.loaded(d.Refresh(d.Context(), d.store, d.sources()[0].Name, refresh, d))
}

// expect takes the error of a step, and wants none, and then the whole store's linear metres.
func (d *desk) expect(err error, metres string) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
	table, err := report.Headline().Run(context.Background(), d.store, report.Options{})
	if err != nil {
		d.Fatal(err)
	}
	if total := table.Columns[table.Bar].Total; total == nil || fmt.Sprintf("%f", total) != metres {
		d.Fatalf("the total is %f, want %s; the notices were %q", total, metres, d.notices)
	}
}

func (d *desk) expectError(err error, parts ...string) {
	d.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			d.Fatalf("got the error %v, want one with %q", err, part)
		}
	}
}

func (d *desk) expectNotice(part string) {
	d.Helper()
	if count(d.notices, part) == 0 {
		d.Errorf("no notice has %q: %q", part, d.notices)
	}
	d.notices = nil
}

// expectNowhere looks for a text in the notices, the entries, and every file of the store and the mirrors.
func (d *desk) expectNowhere(text string) {
	d.Helper()
	err := filepath.WalkDir(filepath.Dir(d.Folder), func(path string, _ fs.DirEntry, err error) error {
		if content, _ := os.ReadFile(path); strings.Contains(string(content), text) {
			d.Errorf("%s holds %q", path, text)
		}
		return err
	})
	if shown := fmt.Sprint(d.notices, d.sources(), *d.sources()[0].Harvest); err != nil || strings.Contains(shown, text) {
		d.Errorf("%s, %v", shown, err)
	}
}

func count(texts []string, part string) (found int) {
	for _, text := range texts {
		if strings.Contains(text, part) {
			found++
		}
	}
	return found
}

// onRequest calls act at the nth request whose address holds part, and if lasting at every later one. act reports whether it has answered.
func onRequest(site *sites.Site, part string, nth int, lasting bool, act func(http.ResponseWriter) bool) {
	seen := 0
	site.Intercept(func(w http.ResponseWriter, r *http.Request) bool {
		if !strings.Contains(r.URL.RequestURI(), part) {
			return false
		}
		seen++
		return (seen == nth || lasting && seen > nth) && act(w)
	})
}

func hangUp(http.ResponseWriter) bool { panic(http.ErrAbortHandler) }

func answer(status int, body string) func(http.ResponseWriter) bool {
	return func(w http.ResponseWriter) bool {
		w.WriteHeader(status)
		fmt.Fprint(w, body)
		return true
	}
}
