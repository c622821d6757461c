package federation

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"
)

const (
	// DefaultTimeout covers one exchange, to the end of its answer, so that a stalled host cannot hold the store.
	DefaultTimeout = 2 * time.Minute
	// DefaultMaxBytes bounds one answer, after decompression.
	DefaultMaxBytes = 256 << 20
	// maxRedirects ends a loop of redirects.
	maxRedirects = 10
	// UserAgent goes with every request that ricograph makes, since some sites refuse a library's default.
	UserAgent = "ricograph (https://github.com/ricograph/ricograph)"
)

// Client fetches what SERVICE and LOAD ask for. It is safe for concurrent use.
type Client struct {
	Allowed AllowList
	// LocalFiles lets LOAD read file: IRIs. A server must leave it off.
	LocalFiles bool
	// Timeout and MaxBytes take their defaults when zero.
	Timeout  time.Duration
	MaxBytes int64
	// Transport is http.DefaultTransport when nil.
	Transport http.RoundTripper
}

// Error is a SERVICE or a LOAD that failed.
type Error struct {
	// Keyword is SERVICE or LOAD, and Address is its IRI without any password.
	Keyword, Address string
	Cause            error
}

func (e *Error) Error() string { return fmt.Sprintf("%s <%s>: %v", e.Keyword, e.Address, e.Cause) }
func (e *Error) Unwrap() error { return e.Cause }

func failure(keyword, iri string, cause error) error {
	if address, err := url.Parse(iri); err == nil && address.User != nil {
		iri = address.Redacted()
	}
	if wrapper, ok := errors.AsType[*url.Error](cause); ok {
		cause = wrapper.Err // The wrapper would repeat the address, and the whole query in it.
	}
	return &Error{Keyword: keyword, Address: iri, Cause: cause}
}

// send returns a successful response, whose body keeps to the limits.
func (c *Client) send(request *http.Request, accept string) (*http.Response, error) {
	if err := c.Allowed.checkURL(request.URL); err != nil {
		return nil, err
	}
	timeout, maxBytes := cmp.Or(c.Timeout, DefaultTimeout), cmp.Or(c.MaxBytes, DefaultMaxBytes)
	ctx, cancel := context.WithTimeoutCause(request.Context(), timeout, fmt.Errorf("no complete answer within %v", timeout))
	request.Header.Set("Accept", accept)
	request.Header.Set("User-Agent", UserAgent)
	client := http.Client{Transport: c.Transport, CheckRedirect: c.checkRedirect}
	response, err := client.Do(request.WithContext(ctx))
	if err != nil {
		cancel()
		return nil, err
	}
	response.Body = &limitedBody{body: response.Body, limit: maxBytes, cancel: cancel}
	if response.StatusCode != http.StatusOK {
		return nil, errors.Join(statusError(response), response.Body.Close())
	}
	if cut := CutShort(response); cut != nil {
		return nil, errors.Join(errors.New("the server "+cut.Reason), response.Body.Close())
	}
	return response, nil
}

func (c *Client) checkRedirect(next *http.Request, earlier []*http.Request) error {
	if err := c.Allowed.checkURL(next.URL); err != nil {
		return fmt.Errorf("redirected, and %w", err)
	}
	switch {
	case len(earlier) > maxRedirects:
		return fmt.Errorf("more than %d redirects", maxRedirects)
	case next.Method != earlier[0].Method:
		return fmt.Errorf("the endpoint has moved to <%s>", next.URL.Redacted())
	}
	next.Header.Del("Referer") // It would pass the query on.
	return nil
}

// statusError quotes the start of a plain-text body, where endpoints say what was wrong.
func statusError(response *http.Response) error {
	const quotedBytes = 300
	status := fmt.Sprintf("the server answered %d %s", response.StatusCode, http.StatusText(response.StatusCode))
	if strings.HasPrefix(response.Header.Get("Content-Type"), "text/plain") {
		if reason, _ := io.ReadAll(io.LimitReader(response.Body, quotedBytes)); len(reason) > 0 {
			return fmt.Errorf("%s: %q", status, bytes.TrimSpace(reason))
		}
	}
	return errors.New(status)
}

// limitedBody fails past its limit, where io.LimitReader would pass off a part as the whole.
type limitedBody struct {
	body        io.ReadCloser
	limit, read int64
	cancel      context.CancelFunc
}

func (b *limitedBody) Read(buffer []byte) (int, error) {
	n, err := b.body.Read(buffer)
	if b.read += int64(n); b.read > b.limit {
		return 0, fmt.Errorf("the answer is longer than %d bytes", b.limit)
	}
	return n, err
}

func (b *limitedBody) Close() error {
	defer b.cancel()
	return b.body.Close()
}
