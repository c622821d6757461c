package guard

// A key is good once, since an address stays in the browser's history and can be seen in the list of
// processes. The browser that brings it gets a cookie, which then stands for the token.

import (
	"crypto/sha256"
	"crypto/subtle"
	"net"
	"net/http"

	"github.com/ricograph/ricograph/internal/server/exchange"
)

// KeyPath is where a browser brings the key, as the parameter "key".
const KeyPath = "/open"

func same(sent, secret string) bool {
	a, b := sha256.Sum256([]byte(sent)), sha256.Sum256([]byte(secret))
	return secret != "" && subtle.ConstantTimeCompare(a[:], b[:]) == 1
}

// cookieName has the port, since browsers share cookies between the ports of a host.
func cookieName(request *http.Request) string {
	_, port, _ := net.SplitHostPort(request.Host) // With no port, there is one name.
	return "ricograph-" + port
}

func (g *Guard) bearsCookie(request *http.Request) bool {
	for _, cookie := range request.CookiesNamed(cookieName(request)) {
		if same(cookie.Value, g.session) {
			return true
		}
	}
	return false
}

// Admit trades the key for a cookie.
func (g *Guard) Admit(reply *exchange.Reply, request *http.Request) error {
	switch {
	case g.bearsCookie(request):
	case g.rules.Key == "":
		return exchange.Failf(http.StatusNotFound, "this server has no key; `ricograph open` starts one that has")
	case request.Method != http.MethodGet || !same(request.URL.Query().Get("key"), g.rules.Key) || g.keyUsed.Swap(true):
		return exchange.Failf(http.StatusForbidden,
			"this link lets one browser in, and it has been used or is out of date. You can still read everything. To make changes here, stop ricograph and open it again")
	default:
		http.SetCookie(reply, &http.Cookie{Name: cookieName(request), Value: g.session, Path: "/", HttpOnly: true, SameSite: http.SameSiteStrictMode})
	}
	return nil
}
