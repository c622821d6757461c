package harvest

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ricograph/ricograph/internal/testrig/sites"
	"github.com/ricograph/ricograph/loader"
)

func serve(t *testing.T, handler http.HandlerFunc) string {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func TestFileAtAnAddress(t *testing.T) {
	d := newDesk(t)
	var metres, sent atomic.Int32
	address := serve(t, func(w http.ResponseWriter, r *http.Request) {
		version := fmt.Sprintf(`"%d"`, metres.Load())
		if w.Header().Set("ETag", version); r.Header.Get("If-None-Match") == version {
			w.WriteHeader(http.StatusNotModified)
			return
		}
		if !strings.HasPrefix(r.UserAgent(), "ricograph") {
			t.Errorf("the User-Agent is %q", r.UserAgent())
		}
		sent.Add(1)
		w.Header().Set("Content-Disposition", `attachment; filename="../shelf list.csv"`)
		fmt.Fprintf(w, "Title,Bulk\nEstate,%d linear metres\n", metres.Load())
	})
	metres.Store(3)
	d.options.Reading.Columns = []loader.ColumnMapping{{Field: "extent", Column: "Bulk"}}
	d.expect(d.load(Request{Address: address + "/export?id=7&api_key=s3cret"}), "3")
	if d.expect(d.refresh(Credentials{}), "3"); sent.Load() != 1 {
		t.Errorf("the file was sent %d times", sent.Load())
	}
	metres.Store(5)
	d.expect(d.refresh(Credentials{}), "5")
	if source := d.sources()[0]; source.Name != "shelf-list" || source.Files[0].Path != address+"/export?id=7" {
		t.Errorf("the entry is %+v", source)
	}
	d.expectNowhere("s3cret")
}

func TestCredentialsDoNotFollowARedirect(t *testing.T) {
	d := newDesk(t)
	elsewhere := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if sent := fmt.Sprint(r.Header, r.FormValue("password")); strings.Contains(sent, sites.Key) || strings.Contains(sent, sites.Password) ||
			strings.Contains(sent, "Basic") || strings.Contains(sent, "s3cret") {
			t.Errorf("%s was sent %s", r.URL, sent)
		}
		fmt.Fprint(w, "Title,Extent\nEstate,2 linear metres\n")
	})
	address := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/list.csv" && r.Header.Get("Authorization") == "" {
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		http.Redirect(w, r, elsewhere+r.URL.Path, http.StatusTemporaryRedirect)
	})
	if err := d.load(Request{Address: address + "/list.csv"}); !errors.Is(err, ErrCredentials) {
		t.Errorf("with no credentials: got %v", err)
	}
	d.expect(d.load(Request{Address: strings.Replace(address, "//", "//ada:s3cret@", 1) + "/list.csv?token=s3cret"}), "2")
	d.expect(d.refresh(key), "2")
	d.expectError(d.load(Request{Address: address, Kind: ArchivesSpace, Credentials: login}), "the password is not sent")
	for _, kind := range []string{ArchivesSpace, AtoM} {
		d.expectError(d.load(Request{Address: address, Kind: kind, Credentials: key}), "not the JSON")
	}
	d.expectNowhere("s3cret")
}

func TestErrorsHoldNoSecret(t *testing.T) {
	d, site := newDesk(t), sites.ArchivesSpace(t)
	for _, address := range []string{
		strings.Replace(site.URL, "//", "//ada:s3cret@", 1), site.URL + "/list.csv?key=s3cret", "http://ada:s3cret/@127.0.0.1/", "http://127.0.0.1:1/s3cret@127.0.0.1/",
	} {
		if err := d.load(Request{Address: address}); err == nil || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%s: got %v", address, err)
		}
	}
}

func TestReplyWithNoEndMeetsALimit(t *testing.T) {
	for want, bound := range map[string]limit{"longer than 1 MiB": {bytes: 1 << 20}, "within 50ms": {time: 50 * time.Millisecond}} {
		t.Run(want, func(t *testing.T) {
			d := newDesk(t)
			address := serve(t, func(w http.ResponseWriter, r *http.Request) {
				for r.Context().Err() == nil {
					fmt.Fprint(w, strings.Repeat("<a/>", 1<<14))
					time.Sleep(time.Millisecond)
				}
			})
			bound.bytes = cmp.Or(bound.bytes, 1<<40)
			d.limits = limits{page: bound, file: bound}
			d.expectError(d.load(Request{Address: address}), want)
			d.expectError(d.load(Request{Address: address, Kind: OAI}), want)
		})
	}
}

func TestWhatIsTriedAgain(t *testing.T) {
	d := newDesk(t)
	for want, c := range map[string]struct {
		handler http.HandlerFunc
		tries   int32
	}{
		"404 Not Found":   {http.NotFound, 1},
		"502 Bad Gateway": {func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) }, retries + 1},
		"broke off":       {func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "9") }, retries + 1},
		"in a loop":       {func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, r.URL.Path, http.StatusFound) }, maxRedirects + 1},
		"a wait of 24h": {func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Retry-After", "86400")
			w.WriteHeader(http.StatusTooManyRequests)
		}, 1},
	} {
		var tries atomic.Int32
		address := serve(t, func(w http.ResponseWriter, r *http.Request) { tries.Add(1); c.handler(w, r) })
		if d.expectError(d.load(Request{Address: address + "/list.csv"}), want); tries.Load() != c.tries {
			t.Errorf("%s: tried %d times, want %d", want, tries.Load(), c.tries)
		}
	}
}

func TestRequestsKeepToTheRate(t *testing.T) {
	d, site := newDesk(t), sites.OAI(t, sites.ContentDMOAI, fonds(6)...)
	const rate = 50
	started := time.Now()
	if _, err := d.Fetch(t.Context(), Request{Address: site.URL + sites.ContentDMOAI.Path, Rate: rate}, d); err != nil {
		t.Fatal(err)
	}
	if requests, seconds := len(site.Requests()), time.Since(started).Seconds(); float64(requests-1) > rate*seconds {
		t.Errorf("%d requests went in %.3f seconds", requests, seconds)
	}
}

func TestWebPageIsNamedAsOne(t *testing.T) {
	d := newDesk(t)
	address := serve(t, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<!DOCTYPE html><p>Welcome") })
	d.expectError(d.load(Request{Address: address}), "it is a web page")
}
