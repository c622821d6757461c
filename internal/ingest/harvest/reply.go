package harvest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/display"
)

// reply is a whole response, whatever its status.
type reply struct {
	*http.Response
	head []byte
}

func statusText(response *http.Response) string {
	return strings.TrimSpace(fmt.Sprint(response.StatusCode, " ", http.StatusText(response.StatusCode)))
}

// date is the site's time, which need not be ours.
func (r *reply) date() time.Time {
	if date, err := http.ParseTime(r.Header.Get("Date")); err == nil {
		return date
	}
	return time.Now()
}

// body is that of the last reply.
func (c *client) body() ([]byte, error) { return os.ReadFile(c.spool.Name()) }

// decode reads the last reply as JSON, if it is a success.
func (c *client) decode(got *reply, into any) error {
	if got.StatusCode != http.StatusOK {
		return c.refusal(got)
	}
	body, err := c.body()
	if err == nil && json.Unmarshal(body, into) != nil {
		return fmt.Errorf("%s: the reply is not the JSON that was expected%s", c.describe(got.Request.URL), c.excerpt(got))
	}
	return err
}

// describe names a request, briefly.
func (c *client) describe(address *url.URL) string {
	const maxRunes = 200
	text := shown(without(address, func(name string) bool { return strings.HasSuffix(name, "%5B%5D") }))
	if sameSite(c.transport.own, address) {
		text = strings.TrimPrefix(text, address.Scheme+"://"+address.Host)
	}
	return fmt.Sprintf("at %.*s", maxRunes, c.hide(cmp.Or(text, "/")))
}

func (r *reply) isDenied() bool {
	return r.StatusCode == http.StatusUnauthorized || r.StatusCode == http.StatusForbidden
}

func (r *reply) isHTML() bool {
	start := strings.ToLower(strings.TrimLeft(string(r.head), "\ufeff \t\r\n"))
	if strings.HasPrefix(start, "<?xml") || strings.HasPrefix(start, "<!--") {
		return strings.Contains(start, "<!doctype html") || strings.Contains(start, "<html ") && strings.Contains(r.Header.Get("Content-Type"), "html")
	}
	return strings.HasPrefix(http.DetectContentType([]byte(start)), "text/html")
}

func (c *client) excerpt(got *reply) string {
	const maxRunes = 200
	if got.isHTML() {
		return " (a web page)"
	}
	if words := strings.Fields(c.hide(string(got.head))); len(words) > 0 {
		return fmt.Sprintf(": %.*s", maxRunes, display.Line(strings.Join(words, " ")))
	}
	return ""
}

// refusal is the error for a reply that is no success.
func (c *client) refusal(got *reply) error {
	err := fmt.Errorf("%s: the site answered %s%s", c.describe(got.Request.URL), statusText(got.Response), c.excerpt(got))
	switch {
	case !got.isDenied():
		return err
	case !sameSite(c.transport.own, got.Request.URL):
		return fmt.Errorf("%w; credentials do not follow a redirect, so give that address if it is the site's", err)
	case c.usedCredentials:
		return fmt.Errorf("%w; %w other than those given", err, ErrCredentials)
	}
	return fmt.Errorf("%w; %w", err, ErrCredentials)
}

// hide takes the secrets out of a site's text, which may echo a request.
func (c *client) hide(text string) string {
	for _, secret := range c.secrets {
		if secret != "" {
			text = strings.NewReplacer(secret, "…", url.QueryEscape(secret), "…").Replace(text)
		}
	}
	return text
}
