// Package guard decides who may reach the server, who may write, and how much one request may take.
package guard

import (
	"crypto/rand"
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/ricograph/ricograph/internal/server/exchange"
)

// Rules are what the server's owner allows.
type Rules struct {
	// Hosts are the names, beside localhost and IP addresses, that a request may be addressed to. "*" is any.
	Hosts []string
	// Origins are the sites whose scripts may read replies. "*" is any.
	Origins []string
	// Token lets its bearer write, and Key the first browser that brings it. Without either, nobody can.
	Token, Key string
	// TimeLimit bounds one request, from its headers to the end of its reply. Zero is no limit.
	TimeLimit time.Duration
	// Patience is how long a client may take to send its headers, or to send or take one piece of a body.
	Patience time.Duration
	// MaxMemory bounds the bytes that a request holds, beside its body.
	MaxMemory int64
	// MaxQueries is how many requests may read the store at once.
	MaxQueries int
	// MaxWait is how long a read waits for its turn.
	MaxWait time.Duration
	// MaxBodyBytes bounds a request's body, both as sent and decompressed.
	MaxBodyBytes int64
}

// Guard applies Rules. It is safe for concurrent use.
type Guard struct {
	rules Rules
	// session is the cookie that the key is traded for.
	session     string
	keyUsed     atomic.Bool
	crossOrigin *http.CrossOriginProtection
	// Writers have a queue of their own, so that those waiting for a load to end keep no reader out.
	readers, writers chan struct{}
}

// New fails for a malformed host or origin.
func New(rules Rules) (*Guard, error) {
	g := &Guard{
		rules: rules, session: rand.Text(), crossOrigin: http.NewCrossOriginProtection(),
		readers: make(chan struct{}, rules.MaxQueries), writers: make(chan struct{}, 1),
	}
	g.rules.Hosts, g.rules.Origins = nil, nil
	for _, host := range rules.Hosts {
		if host == "" || strings.Contains(host, "/") {
			return nil, fmt.Errorf("%q is not a host name such as data.example.org", host)
		}
		g.rules.Hosts = append(g.rules.Hosts, hostName(host))
	}
	for _, origin := range rules.Origins {
		origin = strings.ToLower(strings.TrimSuffix(origin, "/"))
		if origin != "*" && g.crossOrigin.AddTrustedOrigin(origin) != nil {
			return nil, fmt.Errorf("%q is not an origin such as https://www.example.org", origin)
		}
		g.rules.Origins = append(g.rules.Origins, origin)
	}
	return g, nil
}

// Writable reports whether anyone may write.
func (g *Guard) Writable() bool { return g.rules.Token != "" || g.rules.Key != "" }

// Trusts reports whether a request may change the store.
func (g *Guard) Trusts(request *http.Request) bool {
	return g.bearsToken(request) && !g.fromAnotherSite(request)
}

// fromAnotherSite is for any method. A browser sends remembered Basic credentials with any site's
// form or image, and a same-site cookie with those of another port on this host.
func (g *Guard) fromAnotherSite(request *http.Request) bool {
	return g.crossOrigin.Check(&http.Request{Method: http.MethodPost, Host: request.Host, Header: request.Header, URL: request.URL}) != nil
}

// AuthorizeWrite returns nil for a request that may change the store.
func (g *Guard) AuthorizeWrite(reply *exchange.Reply, request *http.Request) error {
	switch {
	case !g.Writable():
		return exchange.Failf(http.StatusForbidden, "this server is read-only; to allow writes, start it with RICOGRAPH_TOKEN or --token-file, or use `ricograph open`")
	case g.fromAnotherSite(request):
		return exchange.Failf(http.StatusForbidden, "a page of another site cannot write, unless --cors names that site")
	case !g.bearsToken(request) && g.rules.Token == "":
		return exchange.Failf(http.StatusForbidden, "only the browser that ricograph opened can make changes; to use this one, stop ricograph and open it again")
	case !g.bearsToken(request):
		reply.Header()["Www-Authenticate"] = []string{`Basic realm="ricograph", charset="UTF-8"`, `Bearer realm="ricograph"`}
		return exchange.Failf(http.StatusUnauthorized, "a write needs the server's token, as a Bearer token or as the password of Basic authentication")
	}
	return nil
}

func (g *Guard) bearsToken(request *http.Request) bool {
	_, token, isBasic := request.BasicAuth()
	if scheme, rest, _ := strings.Cut(request.Header.Get("Authorization"), " "); !isBasic && strings.EqualFold(scheme, "Bearer") {
		token = strings.TrimSpace(rest)
	}
	return same(token, g.rules.Token) || g.bearsCookie(request)
}
