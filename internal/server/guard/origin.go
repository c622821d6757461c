package guard

import (
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/server/exchange"
)

// WarningHeader names a likely mistake in a query that was answered all the same.
const WarningHeader = "Ricograph-Warning"

// CheckHost refuses a request addressed to a name that the owner did not give.
// Any site can point its own name at this machine, and its pages could then read the catalogue.
func (g *Guard) CheckHost(request *http.Request) error {
	name := hostName(request.Host)
	if _, err := netip.ParseAddr(name); err == nil || name == "localhost" || name == "" ||
		slices.Contains(g.rules.Hosts, name) || slices.Contains(g.rules.Hosts, "*") {
		return nil
	}
	return exchange.Failf(http.StatusForbidden, "this server does not answer to the name %q; to allow it, start it with --public-host", name)
}

func hostName(host string) string {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return strings.ToLower(strings.TrimSuffix(strings.Trim(host, "[]"), "."))
}

// ShareWithOrigin adds the CORS headers for an allowed origin. It reports
// whether the request was a preflight, which needs no other answer.
func (g *Guard) ShareWithOrigin(header http.Header, request *http.Request) bool {
	if len(g.rules.Origins) == 0 {
		return false
	}
	header.Add("Vary", "Origin")
	origin := request.Header.Get("Origin")
	if !slices.Contains(g.rules.Origins, origin) {
		if origin = "*"; !slices.Contains(g.rules.Origins, origin) {
			return false
		}
	}
	header.Set("Access-Control-Allow-Origin", origin)
	header.Set("Access-Control-Expose-Headers", "Location, Content-Disposition, Retry-After, "+WarningHeader)
	if request.Method != http.MethodOptions || request.Header.Get("Access-Control-Request-Method") == "" {
		return false
	}
	header.Set("Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, DELETE")
	header.Set("Access-Control-Allow-Headers", "Accept, Authorization, Content-Encoding, Content-Type")
	header.Set("Access-Control-Max-Age", "600")
	return true
}
