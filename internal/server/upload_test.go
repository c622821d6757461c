package server

import (
	"encoding/json"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/server/guard"
)

const (
	key      = "one-time"
	atomHead = "legacyId,title,levelOfDescription,extentAndMedium,publicationStatus\n"
)

// sendFiles takes names and contents in turn.
func (r *running) sendFiles(headers []string, files ...string) answer {
	var body strings.Builder
	form := multipart.NewWriter(&body)
	for i := 0; i < len(files); i += 2 {
		must(io.WriteString(must(form.CreateFormFile("file", files[i])), files[i+1]))
	}
	form.Close()
	return r.do(http.MethodPost, "/add", body.String(), append([]string{"Content-Type", form.FormDataContentType()}, headers...)...)
}

// submit posts a form with the token. It takes names and values in turn.
func (r *running) submit(path string, fields ...string) answer {
	form := url.Values{}
	for i := 0; i < len(fields); i += 2 {
		form.Add(fields[i], fields[i+1])
	}
	return r.do(http.MethodPost, path, form.Encode(), append([]string{"Content-Type", formType}, bearer...)...)
}

// outcome waits for the job that a reply leads to, and returns its address and the words of its page.
func (r *running) outcome(started answer) (string, answer) {
	r.Helper()
	shown := started.want(http.StatusSeeOther).header.Get("Location")
	job, _, _ := strings.Cut(shown, "?")
	r.waitFor("the job's end", func() bool {
		var progress struct{ Busy bool }
		return json.Unmarshal([]byte(r.get(job+"?format=json", bearer...).body), &progress) == nil && !progress.Busy
	})
	return job, r.get(shown, append(bearer, asPage...)...).words()
}

func (r *running) wantTotal(metres string) {
	r.Helper()
	var document struct {
		Totals struct{ LinearMetres json.Number }
	}
	got := r.get("/reports/linear-metres").want(http.StatusOK)
	if err := json.Unmarshal([]byte(got.body), &document); err != nil || document.Totals.LinearMetres.String() != metres {
		r.Errorf("the total is not %s: %s", metres, got.body)
	}
}

func TestAnUploadIsPreviewedLoadedReplacedAndRemoved(t *testing.T) {
	store, temporary := storeOf(t), t.TempDir()
	t.Setenv("TMPDIR", temporary)
	server := start(t, store, writable)
	job, page := server.outcome(server.sendFiles(bearer, "export.csv", atomHead+"1,Mill,Fonds,2 m,Published\n2,SECRET,Fonds,3 m,Draft\n", "broken.xml", "<ead><a></ead>"))
	page.want(http.StatusOK, "Ready to load", "5.00 linear metres", "export", "New", "broken.xml").without(temporary)
	server.wantTotal("0")
	_, page = server.outcome(server.submit(job, "do", "load", "public-only", "true"))
	page.want(http.StatusOK, "Loaded", "2.00 linear metres")
	server.wantTotal("2")
	server.query("SELECT * { ?s ?p ?o }").want(http.StatusOK, "Mill").without("SECRET", temporary)
	server.get("/add?source=export", bearer...).want(http.StatusOK, `value="true" checked`)

	job, page = server.outcome(server.sendFiles(bearer, "export.csv", atomHead+"1,Mill,Fonds,7 m,Published\n"))
	page.want(http.StatusOK, "Replaces the source of this name, which had 1 record")
	_, page = server.outcome(server.submit(job, "do", "load", "source", "other"))
	page.want(http.StatusOK, "checked again", "other", "New")
	server.wantTotal("2")
	server.outcome(server.submit(job, "do", "check"))
	server.outcome(server.submit(job, "do", "load"))
	server.outcome(server.submit(job, "do", "load"))
	server.wantTotal("7")

	job, _ = server.outcome(server.sendFiles(bearer, "folder/inner/more.csv", atomHead+"1,Forge,Fonds,1 m,\n"))
	_, page = server.outcome(server.submit(job, "do", "stop"))
	page.want(http.StatusOK, "Nothing was stored")
	server.outcome(server.submit(job, "do", "load"))
	server.get("/sources/remove?source=export", bearer...).want(http.StatusOK, "1 record")
	server.wantTotal("7")
	server.submit("/sources/remove", "source", "expert").want(http.StatusNotFound)
	_, page = server.outcome(server.submit("/sources/remove", "source", "export"))
	page.want(http.StatusOK, "Removed")
	server.wantTotal("0")
	if left := must(filepath.Glob(filepath.Join(temporary, "ricograph-*"))); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestABadUploadIsRefusedAndLeavesNothing(t *testing.T) {
	store, temporary := storeOf(t), t.TempDir()
	t.Setenv("TMPDIR", temporary)
	server := start(t, store, Options{Rules: writable.Rules, MaxUploadBytes: 1 << 20})
	server.sendFiles(bearer).want(http.StatusBadRequest, "choose a file")
	server.sendFiles(bearer, "a.csv", "x", "a.csv", "y").want(http.StatusBadRequest, "two files")
	for _, name := range []string{"../out.csv", "a/../../out.csv", filepath.Join(temporary, "out.csv"), "."} {
		server.sendFiles(bearer, name, "x").want(http.StatusBadRequest, "cannot be a file's name")
	}
	request := "POST /add HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer " + token + "\r\nContent-Type: multipart/form-data; boundary=b\r\n"
	part := "--b\r\nContent-Disposition: form-data; name=file; filename=a.csv\r\n\r\n" + strings.Repeat("x", 1<<20)
	for _, large := range []string{"Content-Length: 2000000\r\n\r\n", "Transfer-Encoding: chunked\r\n\r\n200000\r\n" + part + part} {
		connection := server.send(request)
		go io.WriteString(connection, large) //nolint:errcheck // The server need not take it all.
		if got := statusLine(connection); !strings.Contains(got, "413") {
			t.Errorf("%.30q got %q", large, got)
		}
	}
	if left := must(os.ReadDir(temporary)); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

func TestTheKeyLetsOneBrowserWrite(t *testing.T) {
	server := start(t, storeOf(t), Options{Rules: guard.Rules{Key: key}})
	for _, wrong := range []string{"/open", "/open?key=", "/open?key=other"} {
		server.get(wrong).want(http.StatusForbidden).wantHeader("Set-Cookie", "")
	}
	set := server.get("/open?key="+key).want(http.StatusSeeOther).wantHeader("Location", "/add").header.Get("Set-Cookie")
	if !strings.Contains(set, "HttpOnly") || !strings.Contains(set, "SameSite=Strict") || strings.Contains(set, key) {
		t.Errorf("the cookie is %q", set)
	}
	cookie, _, _ := strings.Cut(set, ";")
	server.get("/open?key="+key).want(http.StatusForbidden, "has been used").wantHeader("Set-Cookie", "")
	server.get("/open?key="+key, "Cookie", cookie).want(http.StatusSeeOther)
	server.get("/sources", "Cookie", cookie).want(http.StatusOK, `href="/add"`)
	server.get("/sources").want(http.StatusOK).without(`href="/add"`)

	job := server.sendFiles([]string{"Cookie", cookie, "Origin", server.url}, "a.csv", atomHead).want(http.StatusSeeOther).header.Get("Location")
	for _, headers := range [][]string{
		nil, {"Cookie", cookie + "x"}, {"Authorization", "Bearer " + key}, {"Authorization", "Bearer "},
		{"Cookie", cookie, "Origin", "http://127.0.0.1:1"}, {"Cookie", cookie, "Sec-Fetch-Site", "same-site"}, {"Cookie", cookie, "Host", "other.example"},
	} {
		server.get(job, headers...).want(http.StatusForbidden)
		server.update(insertion, headers...).want(http.StatusForbidden)
		for _, path := range append(writingPaths, job) {
			server.do(http.MethodPost, path, "", headers...).want(http.StatusForbidden)
		}
	}
}

var writingPaths = []string{"/add", "/sources/remove", "/correct", "/add/address", "/sources/refresh"}

func TestPagesWriteOnlyWithTheToken(t *testing.T) {
	closed, guarded := start(t, storeOf(t), Options{}), start(t, storeOf(t), writable)
	closed.get("/open?key=").want(http.StatusNotFound)
	for _, path := range writingPaths {
		closed.submit(path).want(http.StatusForbidden, "read-only")
		guarded.do(http.MethodPost, path, "").want(http.StatusUnauthorized)
	}
}

func TestAStatusCanBeDeclaredPublic(t *testing.T) {
	server := start(t, storeOf(t), writable)
	job, page := server.outcome(server.sendFiles(bearer, "export.csv", atomHead+"1,Mill,Fonds,2 m,Cleared by Ann\n2,Forge,Fonds,3 m,With the lawyers\n"))
	page.want(http.StatusOK, "Cleared by Ann 1 record With the lawyers 1 record")
	server.outcome(server.submit(job, "do", "load", "public-only", "true", "public-status", "Cleared by Ann"))
	server.wantTotal("2")
}
