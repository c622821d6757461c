package remote

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/sparql/federation"
)

const (
	maxRedirects = 5
	// quotedRunes is how much of a store's error text is passed on, and readBytes how much is looked at.
	quotedRunes = 400
	readBytes   = 16 << 10
)

// endpoint is one URL of a store. Its errors are *backend.UpstreamError, or the context's.
type endpoint struct {
	address *url.URL
	auth    authenticator
	// refusesForms is set once the store has taken a query as the whole body, and not as a form.
	refusesForms atomic.Bool
}

// parseAddress quotes nothing in its error, since the text may hold a password.
func parseAddress(text, what string) (*url.URL, error) {
	address, err := url.Parse(text)
	if err != nil || address.Scheme != "http" && address.Scheme != "https" || address.Hostname() == "" {
		return nil, fmt.Errorf("the %s is not an http or https URL, such as http://localhost:8890/sparql", what)
	}
	// A password with a bare "/", "?" or "#" ends the host early, and would be shown as the path.
	if address.User == nil && strings.Contains(address.EscapedPath()+address.RawQuery+address.EscapedFragment(), "@") {
		return nil, fmt.Errorf(`the %s has "@" after its host; percent-encode it, and any "/", "?" or "#" in a password`, what)
	}
	return address, nil
}

func newEndpoint(address *url.URL, credentials Credentials, transport http.RoundTripper) *endpoint {
	bare := *address
	bare.User = nil
	return &endpoint{address: &bare, auth: authenticator{credentials: credentials, transport: transport}}
}

// shown leaves out the parts of a URL that may hold a secret.
func shown(address *url.URL) string {
	return address.Scheme + "://" + address.Host + address.EscapedPath()
}

func sameOrigin(a, b *url.URL) bool {
	port := func(address *url.URL) string {
		return cmp.Or(address.Port(), map[string]string{"http": "80", "https": "443"}[address.Scheme])
	}
	return a.Scheme == b.Scheme && strings.EqualFold(a.Hostname(), b.Hostname()) && port(a) == port(b)
}

// message is the body of a POST, and what goes with it.
type message struct {
	contentType, accept, body string
	parameters                url.Values
	namesGraphs               bool
}

// post returns a successful response, whose body the caller must close.
func (e *endpoint) post(ctx context.Context, sent message) (*http.Response, error) {
	address := *e.address
	address.RawQuery = strings.Trim(e.ownParameters(sent)+"&"+sent.parameters.Encode(), "&")
	for range maxRedirects {
		request, err := http.NewRequestWithContext(ctx, http.MethodPost, address.String(), strings.NewReader(sent.body))
		if err != nil {
			return nil, e.failure(0, "has an address that cannot be used")
		}
		request.Header = http.Header{
			"Content-Type": {sent.contentType + charset}, "Accept": {sent.accept}, "User-Agent": {federation.UserAgent}, "Te": {"trailers"},
		}
		response, err := e.auth.send(request)
		if err != nil {
			return nil, &transientError{error: e.broken(ctx, "did not answer", err), unreachable: isDialError(err)}
		}
		if response.StatusCode/100 == 2 {
			response.Body = &trailedBody{ReadCloser: response.Body, response: response}
			return response, nil
		}
		next, err := e.redirection(response)
		if response.Body.Close(); err != nil {
			return nil, err
		}
		address = *next
	}
	return nil, e.failure(0, "redirects in a loop")
}

// redirection returns where to send the request again, or else what the response says went wrong.
func (e *endpoint) redirection(response *http.Response) (*url.URL, error) {
	next, err := response.Location()
	switch {
	case response.StatusCode/100 != 3 || err != nil:
		return nil, e.refusal(response)
	// After 303 the request may have been carried out already.
	case !sameOrigin(next, e.address) || response.StatusCode == http.StatusSeeOther:
		return nil, e.failure(response.StatusCode, "redirects to %s, which is not followed; if that is the store, give it as the endpoint", shown(next))
	}
	next.User = nil
	if next.RawQuery == "" {
		next.RawQuery = response.Request.URL.RawQuery
	}
	return next, nil
}

func (e *endpoint) refusal(response *http.Response) error {
	start, _ := io.ReadAll(io.LimitReader(response.Body, readBytes)) // The status says enough without it.
	// Virtuoso ends with the query, which could hold any words.
	text, _, _ := strings.Cut(e.auth.credentials.hide(string(start)), "\nSPARQL query:")
	status, reason := response.StatusCode, ""
	if words := strings.Fields(text); len(words) > 0 && !isHTML(response) {
		reason = fmt.Sprintf(": %.*s", quotedRunes, strings.Join(words, " "))
	}
	failure := e.failure(status, "answered %d %s%s", status, http.StatusText(status), reason)
	switch {
	case ranOutOfTime(status, text):
		// The same request would take as long again.
		failure.Timeout = true
		return failure
	case status == http.StatusGatewayTimeout, status == http.StatusRequestTimeout:
		failure.Timeout = true
	case status == http.StatusUnauthorized && e.auth.credentials == Credentials{}:
		failure.Message += "; set RICOGRAPH_ENDPOINT_USER and RICOGRAPH_ENDPOINT_PASSWORD, or RICOGRAPH_ENDPOINT_TOKEN"
	case status == http.StatusUnauthorized:
		failure.Message += "; it does not accept the credentials"
	case strings.Contains(reason, "SR186"), strings.Contains(reason, "RDF02"):
		failure.Message += "; Virtuoso takes updates at /sparql-auth, from a user with the role SPARQL_UPDATE"
		return failure
	case containsAny(reason, "access token", "Bearer") && e.auth.credentials.Token == "":
		failure.Message += "; give the store's token as RICOGRAPH_ENDPOINT_TOKEN"
		return failure
	}
	seconds, _ := strconv.Atoi(response.Header.Get("Retry-After")) // A date, or nothing, leaves the usual delay.
	return &transientError{error: failure, retryAfter: time.Duration(seconds) * time.Second, conflict: isConflict(text)}
}

func isHTML(response *http.Response) bool {
	return strings.Contains(strings.ToLower(response.Header.Get("Content-Type")), "html")
}

func (e *endpoint) failure(status int, format string, args ...any) *backend.UpstreamError {
	text := e.auth.credentials.hide(fmt.Sprintf(format, args...))
	return &backend.UpstreamError{Status: status, Message: "the store at " + shown(e.address) + " " + display.Line(text)}
}

// broken is the error for an exchange that did not finish.
func (e *endpoint) broken(ctx context.Context, what string, cause error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	failure := e.failure(0, "%s: %v", what, cause)
	if network, ok := errors.AsType[net.Error](cause); ok {
		failure.Timeout = network.Timeout()
	}
	if late, ok := errors.AsType[lateFailure](cause); ok {
		failure.Timeout = ranOutOfTime(http.StatusInternalServerError, string(late))
	}
	return failure
}

func isDialError(err error) bool {
	operation, ok := errors.AsType[*net.OpError](err)
	return ok && operation.Op == "dial"
}
