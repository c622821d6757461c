package remote

import (
	"crypto/md5"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/icholy/digest"
)

const secret = "s3cr/t:é"

var (
	userAndPassword = Credentials{User: "ada", Password: secret}
	bearer          = Credentials{Token: secret}
)

func withUser(t *testing.T, address string) string {
	parsed := must(url.Parse(address))(t)
	parsed.User = url.UserPassword("ada", secret)
	return parsed.String()
}

func TestBasicAndBearer(t *testing.T) {
	upstream := newMemoryStore(t, true)
	// It sends no challenge, like a store that shows strangers an empty dataset.
	address := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if user, password, _ := r.BasicAuth(); user == "ada" && password == secret || r.Header.Get("Authorization") == "Bearer "+secret {
			upstream.ServeHTTP(w, r)
		}
	})
	for _, options := range []Options{
		{QueryURL: address, Credentials: userAndPassword}, {QueryURL: address, Credentials: bearer},
		{QueryURL: withUser(t, address), UpdateURL: address + "/update", Credentials: Credentials{Token: "another"}},
	} {
		store := connect(t, options)
		check(t, load(t.Context(), store, "a", boxes("a", 2)))
		expectAnswer(t, store, totalByLabel, "Boxes 2")
	}
}

// digestGate checks RFC 2617 by hand. A nonce serves three requests, in order.
type digestGate struct {
	t      *testing.T
	next   http.Handler
	mutex  sync.Mutex
	counts []int
}

func (g *digestGate) admits(w http.ResponseWriter, r *http.Request) bool {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if _, _, basic := r.BasicAuth(); basic {
		g.t.Error("a store that wants Digest was sent the password")
	}
	hash := func(parts ...string) string { return fmt.Sprintf("%x", md5.Sum([]byte(strings.Join(parts, ":")))) }
	if sent, err := digest.ParseCredentials(r.Header.Get("Authorization")); err == nil {
		want := hash(hash("ada", "store", secret), sent.Nonce, fmt.Sprintf("%08x", sent.Nc), sent.Cnonce, "auth", hash(r.Method, r.RequestURI))
		if count := &g.counts[len(sent.Nonce)-1]; sent.Response == want && sent.Nc == *count+1 && sent.Nc <= 3 {
			*count++
			return true
		}
	}
	g.counts = append(g.counts, 0)
	w.Header().Set("WWW-Authenticate", `Digest realm="store", qop="auth", nonce="`+strings.Repeat("n", len(g.counts))+`"`)
	w.WriteHeader(http.StatusUnauthorized)
	return false
}

func (g *digestGate) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if g.admits(w, r) {
		g.next.ServeHTTP(w, r)
	}
}

func TestDigestUnderConcurrentUse(t *testing.T) {
	address := serve(t, (&digestGate{t: t, next: newMemoryStore(t, true)}).ServeHTTP)
	store := connect(t, Options{QueryURL: address, Credentials: userAndPassword})
	var loads sync.WaitGroup
	for _, name := range []string{"a", "b", "c", "d"} {
		loads.Go(func() {
			if err := load(t.Context(), store, name, boxes(name, 5)); err != nil {
				t.Error(err)
			}
		})
	}
	loads.Wait()
	expectAnswer(t, store, totalByLabel, "Boxes 20")
	_, err := connect(t, Options{QueryURL: address, Credentials: Credentials{User: "ada", Password: "wrong"}}).Sources(t.Context())
	expectError(t, err, "401", "does not accept the credentials")
	_, err = connect(t, Options{QueryURL: address}).Sources(t.Context())
	expectError(t, err, "401", "RICOGRAPH_ENDPOINT_USER")
}

func TestRedirectsStayWithinTheOrigin(t *testing.T) {
	elsewhere := serve(t, func(http.ResponseWriter, *http.Request) { t.Error("a redirect to another port was followed") })
	upstream := newMemoryStore(t, true)
	address := serve(t, func(w http.ResponseWriter, r *http.Request) {
		targets := map[string]string{
			"/sparql/moved": "/sparql", "/sparql/loop": "/sparql/loop", "/sparql/port": elsewhere,
			"/sparql/host": "http://" + strings.Replace(r.Host, "127.0.0.1", "localhost", 1) + "/sparql",
		}
		if target := targets[r.URL.Path]; target != "" {
			http.Redirect(w, r, target, http.StatusFound)
		} else if r.Header.Get("Authorization") != "" {
			upstream.ServeHTTP(w, r)
		}
	})
	for _, credentials := range []Credentials{userAndPassword, bearer} {
		check(t, load(t.Context(), connect(t, Options{QueryURL: address + "/moved", Credentials: credentials}), "a", boxes("a", 1)))
		for path, want := range map[string]string{"/loop": "in a loop", "/port": "not followed", "/host": "not followed"} {
			_, err := connect(t, Options{QueryURL: address + path, Credentials: credentials}).Sources(t.Context())
			expectError(t, err, want)
		}
	}
}

func TestRedirectToPlainHTTPIsNotFollowed(t *testing.T) {
	server := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, "http://"+r.Host+"/", http.StatusTemporaryRedirect)
	}))
	defer server.Close()
	store := connect(t, Options{QueryURL: server.URL, Credentials: bearer})
	store.transport.TLSClientConfig = server.Client().Transport.(*http.Transport).TLSClientConfig
	_, err := store.Sources(t.Context())
	expectError(t, err, "not followed")
}

func TestUserInOneURLDoesNotGoToAnother(t *testing.T) {
	updates := serve(t, func(w http.ResponseWriter, r *http.Request) {
		http.Error(w, "sent ["+r.Header.Get("Authorization")+"]", http.StatusBadRequest)
	})
	store := connect(t, Options{QueryURL: withUser(t, serve(t, newMemoryStore(t, true).ServeHTTP)), UpdateURL: updates})
	expectError(t, load(t.Context(), store, "a", boxes("a", 1)), "sent []")
}

func TestErrorsHoldNoSecret(t *testing.T) {
	echo := serve(t, func(w http.ResponseWriter, r *http.Request) {
		_, password, _ := r.BasicAuth()
		http.Error(w, r.Header.Get("Authorization")+" "+password, http.StatusForbidden)
	})
	hangUp := serve(t, func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	for _, options := range []Options{
		{QueryURL: withUser(t, echo)}, {QueryURL: echo, Credentials: bearer}, {QueryURL: withUser(t, hangUp) + "?key=s3cr"},
		{QueryURL: "http://ada:s3cr/t@127.0.0.1/"}, {QueryURL: "ada:s3cr@127.0.0.1/"}, {QueryURL: "http://ada:1/s3cr@127.0.0.1/"},
		{QueryURL: echo, UpdateURL: "ftp://ada:s3cr@127.0.0.1/"}, {QueryURL: echo, Credentials: Credentials{Token: "s3cr\n"}},
		{QueryURL: echo, Credentials: Credentials{Password: secret}}, {QueryURL: echo, Credentials: Credentials{User: "ada", Token: secret}},
	} {
		store, err := New(options)
		if err == nil {
			store.retryDelay = 0
			_, err = store.Sources(t.Context())
		}
		if err == nil || strings.Contains(err.Error(), "s3cr") || strings.Contains(err.Error(), userAndPassword.basic()) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
}

func TestReadCredentials(t *testing.T) {
	path := filepath.Join(t.TempDir(), "credentials")
	for content, want := range map[string]Credentials{
		"ada:" + secret + "\r\n": userAndPassword, "Bearer " + secret + "\n": bearer, "s3cr": {}, "": {}, "ada:s3cr\nbob:s3cr": {},
	} {
		check(t, os.WriteFile(path, []byte(content), 0o600))
		got, err := ReadCredentials(path)
		if got != want || (err != nil) != (want == Credentials{}) || strings.Contains(fmt.Sprint(err), "s3cr") {
			t.Errorf("%q: got %+v, %v", content, got, err)
		}
	}
}
