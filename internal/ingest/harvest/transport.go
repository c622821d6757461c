package harvest

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"

	"golang.org/x/time/rate"

	"github.com/ricograph/ricograph/internal/sparql/federation"
)

const maxRedirects = 10

// transport sees every request, redirected and repeated ones too. It alone adds credentials.
type transport struct {
	*http.Transport
	pace *rate.Limiter
	// login has the headers that go to the site at own, and nowhere else.
	own   *url.URL
	login http.Header
}

func (t *transport) RoundTrip(request *http.Request) (*http.Response, error) {
	if err := t.pace.Wait(request.Context()); err != nil {
		return nil, err
	}
	request = request.Clone(request.Context())
	request.Header.Set("User-Agent", federation.UserAgent)
	request.Header.Del("Referer") // It could hold a key.
	if sameSite(t.own, request.URL) {
		maps.Copy(request.Header, t.login)
	}
	return t.Transport.RoundTrip(request)
}

func checkRedirect(next *http.Request, earlier []*http.Request) error {
	switch first := earlier[0]; {
	case len(earlier) > maxRedirects:
		return finalError{errors.New("the site redirects in a loop")}
	case first.Method == http.MethodPost && (next.Method != http.MethodPost || !sameSite(first.URL, next.URL)):
		return finalError{fmt.Errorf("the site redirects to %s://%s, where the password is not sent; if that is the site, give that address",
			next.URL.Scheme, next.URL.Host)}
	}
	return nil
}

// signIn sends the credentials from here on: a user's as Basic, and a token under each of the headers.
func (c *client) signIn(tokenHeaders ...string) {
	login := http.Header{}
	if c.credentials.User != "" {
		login.Set("Authorization", "Basic "+basic(c.credentials))
	}
	for _, name := range tokenHeaders {
		if token := c.credentials.Token; token != "" && name != "Authorization" {
			login.Set(name, token)
		} else if token != "" && c.credentials.User == "" {
			login.Set(name, "Bearer "+token)
		}
	}
	c.transport.login, c.usedCredentials = login, len(login) > 0
}

func (c *client) signOut() { c.transport.login, c.usedCredentials = nil, false }

// sendOpenly keeps the credentials back until the site asks for some: AtoM refuses a wrong key even where it needs none.
func (c *client) sendOpenly(ctx context.Context, sent call) (*reply, error) {
	got, err := c.send(ctx, sent)
	if err != nil || !got.isDenied() || c.usedCredentials || c.credentials == (Credentials{}) {
		return got, err
	}
	c.signIn("Authorization", "OAI-API-Key", "X-OAI-API-Key")
	return c.send(ctx, sent)
}
