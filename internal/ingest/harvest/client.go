package harvest

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/hashicorp/go-retryablehttp"
	"golang.org/x/time/rate"

	"github.com/ricograph/ricograph/internal/ingest"
)

const (
	// retries follow after retryDelay, which doubles each time.
	retries           = 5
	defaultRetryDelay = 500 * time.Millisecond
	// maxRetryAfter is the longest wait that a site can ask for without ending the harvest.
	maxRetryAfter = 15 * time.Minute
	// maxRecords ends a list that has no end.
	maxRecords = 10_000_000
	// headBytes is how much of a reply is looked at to tell what it is.
	headBytes   = 8 << 10
	spoolPrefix = "reply-"
)

// limit bounds one reply, after decompression.
type limit struct {
	bytes int64
	time  time.Duration
}

// limits are for a page of records, which is held in memory, and for a file, which is not.
type limits struct{ page, file limit }

// ArchivesSpace can take minutes to write one finding aid.
var defaultLimits = limits{page: limit{128 << 20, 10 * time.Minute}, file: limit{2 << 30, 2 * time.Hour}}

// client makes one request at a time, politely.
type client struct {
	retrying  *retryablehttp.Client
	transport *transport
	limits    limits
	site      *site
	// spool holds the body of the last reply.
	spool *os.File

	credentials     Credentials
	usedCredentials bool
	secrets         []string
	// answered is set once the site is known to be there.
	answered bool
}

// call is a request. It is a POST if it has a form.
type call struct {
	address *url.URL
	form    url.Values
	header  http.Header
	isFile  bool
	// guess is set for an address that the site may not have, and may answer with 500.
	guess bool
}

// finalError is a failure that another try would not mend.
type finalError struct{ error }

func (h Harvester) newClient(address *url.URL, request Request, s *site) (*client, error) {
	if err := os.MkdirAll(h.Folder, 0o700); err != nil {
		return nil, err
	}
	removeOldSpools(h.Folder)
	spool, err := os.CreateTemp(h.Folder, spoolPrefix)
	if err != nil {
		return nil, err
	}
	given := request.Credentials
	c := &client{
		limits: cmp.Or(h.limits, defaultLimits), site: s, spool: spool, credentials: given,
		secrets: []string{basic(given), given.Password, given.Token},
		transport: &transport{
			Transport: http.DefaultTransport.(*http.Transport).Clone(), own: address,
			pace: rate.NewLimiter(rate.Limit(cmp.Or(request.Rate, DefaultRate)), 1),
		},
	}
	for name, values := range address.Query() {
		if isSecret(name) {
			c.secrets = append(c.secrets, values...)
		}
	}
	c.retrying = &retryablehttp.Client{
		HTTPClient: &http.Client{Transport: c.transport, CheckRedirect: checkRedirect}, RetryMax: retries,
		RetryWaitMin: cmp.Or(h.retryDelay, defaultRetryDelay), RetryWaitMax: maxRetryAfter,
		Backoff: c.announceWait, ErrorHandler: retryablehttp.PassthroughErrorHandler,
	}
	return c, nil
}

// removeOldSpools clears up after harvests that were killed. One at work writes to its own far more often.
func removeOldSpools(folder string) {
	entries, _ := os.ReadDir(folder) // What is left only takes room.
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && strings.HasPrefix(entry.Name(), spoolPrefix) && time.Since(info.ModTime()) > 24*time.Hour {
			os.Remove(filepath.Join(folder, entry.Name()))
		}
	}
}

func basic(credentials Credentials) string {
	if credentials.User == "" {
		return ""
	}
	return base64.StdEncoding.EncodeToString([]byte(credentials.User + ":" + credentials.Password))
}

func (c *client) close() {
	c.transport.CloseIdleConnections()
	c.spool.Close()
	os.Remove(c.spool.Name())
}

func (c *client) announceWait(least, most time.Duration, attempt int, response *http.Response) time.Duration {
	wait, cause := retryablehttp.DefaultBackoff(least, most, attempt, response), "the connection broke"
	if response != nil && response.StatusCode/100 != 2 {
		cause = "the site answered " + statusText(response)
	}
	c.site.notify(ingest.Information, "%s; trying again in %v", cause, wait.Round(time.Second/10))
	return wait
}

// send fails only if no whole reply came.
func (c *client) send(ctx context.Context, sent call) (*reply, error) {
	method, body, bound := http.MethodGet, []byte(nil), c.limits.page
	if sent.form != nil {
		method, body = http.MethodPost, []byte(sent.form.Encode())
	}
	if sent.isFile {
		bound = c.limits.file
	}
	request, err := retryablehttp.NewRequestWithContext(ctx, method, sent.address.String(), body)
	if err != nil {
		return nil, errors.New("the address cannot be used")
	}
	if sent.header != nil {
		request.Header = sent.header
	}
	if sent.form != nil {
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	var whole *reply
	c.retrying.HTTPClient.Timeout = bound.time
	c.retrying.CheckRetry = func(ctx context.Context, response *http.Response, err error) (bool, error) {
		return c.worthRetrying(ctx, sent, response, err)
	}
	request.SetResponseHandler(func(response *http.Response) (err error) {
		whole, err = c.keep(response, bound)
		return err
	})
	response, err := c.retrying.Do(request)
	if response != nil {
		defer response.Body.Close()
	}
	if err == nil && whole == nil {
		// The tries have run out on a status, whose page may say why.
		whole, err = c.keep(response, bound)
	}
	if wrapper, ok := errors.AsType[*url.Error](err); ok {
		err = wrapper.Err // The wrapper would quote the whole address.
	}
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		err = fmt.Errorf("no whole reply came within %v, which is the limit", bound.time)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %s", c.describe(sent.address), c.hide(err.Error()))
	}
	return whole, nil
}

func (c *client) worthRetrying(ctx context.Context, sent call, response *http.Response, err error) (bool, error) {
	c.answered = c.answered || response != nil
	if _, final := errors.AsType[finalError](err); final || !c.answered || errors.Is(err, context.DeadlineExceeded) {
		return false, err
	}
	if err == nil && sent.guess && response.StatusCode == http.StatusInternalServerError {
		return false, nil
	}
	if wait := retryablehttp.DefaultBackoff(0, 0, 0, response); wait > maxRetryAfter {
		return false, fmt.Errorf("the site answered %s, and asks for a wait of %v", statusText(response), wait.Round(time.Minute))
	}
	return retryablehttp.DefaultRetryPolicy(ctx, response, err)
}

// keep copies a body to the spool, where one without end fills no memory.
func (c *client) keep(response *http.Response, bound limit) (*reply, error) {
	if _, err := c.spool.Seek(0, io.SeekStart); cmp.Or(err, c.spool.Truncate(0)) != nil {
		return nil, finalError{errors.New("the reply cannot be kept in " + c.spool.Name())}
	}
	length, err := io.Copy(c.spool, io.TeeReader(io.LimitReader(response.Body, bound.bytes+1), meter{c.site}))
	switch {
	case err != nil:
		return nil, fmt.Errorf("the reply broke off: %w", err)
	case length > bound.bytes:
		return nil, finalError{fmt.Errorf("the reply is longer than %d MiB, which is the limit", bound.bytes>>20)}
	}
	head := make([]byte, min(length, headBytes))
	_, err = c.spool.ReadAt(head, 0)
	return &reply{Response: response, head: head}, err
}

// meter reports the bytes that are written to it.
type meter struct{ site *site }

func (m meter) Write(content []byte) (int, error) {
	m.site.progress.Bytes += int64(len(content))
	m.site.observer.Fetching(m.site.progress)
	return len(content), nil
}
