package pages

import (
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

// links turns IRIs into addresses on this server. Only onTheWeb lets a page link to an IRI itself.
type links struct {
	base string
	// path is where the base is on this server. It is empty if the base is no web address.
	path string
}

func linksUnder(base string) links {
	parsed, err := url.Parse(base)
	if err != nil || !strings.HasPrefix(parsed.Scheme, "http") || !strings.HasSuffix(base, "/") || strings.ContainsAny(base, "?#") {
		return links{base: base}
	}
	return links{base: base, path: parsed.EscapedPath()}
}

var (
	// plainPath is what browsers and the router both leave as it is.
	plainPath = regexp.MustCompile(`^(/([\w~:@$&+=,;-]|%[0-9A-F]{2})([\w.~:@$&+=,;-]|%[0-9A-F]{2})*)+$`)
	// takenPath is what another route answers, or a browser takes for a dot segment.
	takenPath = regexp.MustCompile(`^/(reports|sources|add|jobs|doubts|correct|open|search|query|resource|assets|sparql|gsp|healthz|metrics)(/|$)|/%2E`)
)

func (l links) to(iri string) string {
	if rest, under := strings.CutPrefix(iri, l.base); under && l.path != "" {
		if path := l.path + rest; plainPath.MatchString(path) && !takenPath.MatchString(path) {
			return path
		}
	}
	return resourceAddress(iri)
}

// onTheWeb returns an address from data if a page may link to it, and else nothing: it could be a script, or a local file.
func onTheWeb(address string) string {
	if parsed, err := url.Parse(address); err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Host == "" || parsed.User != nil {
		return ""
	}
	return address
}

func isIRI(text string) bool { return rdf.IsAbsoluteIRI(text) && rdf.CheckIRI(text) == nil }

func resourceAddress(iri string) string { return "/resource?iri=" + url.QueryEscape(iri) }

// shortened writes an IRI with a well-known prefix, if it has one.
func shortened(iri string) string {
	for _, prefix := range rdf.WellKnownPrefixes() {
		if local, found := strings.CutPrefix(iri, prefix.Namespace); found && local != "" && !strings.ContainsAny(local, "/#%") {
			return prefix.Name + ":" + local
		}
	}
	return iri
}

// isVocabulary reports whether an IRI is a class or property of a well-known vocabulary, which no store here describes.
func isVocabulary(iri string) bool {
	prefix, _, _ := strings.Cut(shortened(iri), ":")
	return shortened(iri) != iri && prefix != "extenttype" && prefix != "unit" && prefix != "rst"
}

// addressWith is the request's own address with parameters changed, given as names and values in turn. An empty value removes one.
func addressWith(request *http.Request, changes ...string) string {
	parameters := request.URL.Query()
	for i := 0; i < len(changes); i += 2 {
		parameters.Set(changes[i], changes[i+1])
	}
	maps.DeleteFunc(parameters, func(_ string, values []string) bool { return strings.Join(values, "") == "" })
	return (&url.URL{Path: request.URL.Path, RawPath: request.URL.RawPath, RawQuery: parameters.Encode()}).String()
}

// pager is one page of a longer list.
type pager struct {
	// First and Last count from 1.
	First, Last, Total int
	// More says that there are more than Total.
	More           bool
	Previous, Next string

	request      *http.Request
	number, size int
}

func pagerOf(request *http.Request, size int) (*pager, error) {
	const lastPage = 1_000_000
	page := &pager{request: request, number: 1, size: size}
	if written := request.URL.Query().Get("page"); written != "" {
		var err error
		if page.number, err = strconv.Atoi(written); err != nil || page.number < 1 || page.number > lastPage {
			return nil, exchange.Failf(http.StatusBadRequest, "page must be a number from 1, not %q", written)
		}
	}
	return page, nil
}

func (p *pager) skipped() int { return (p.number - 1) * p.size }

// setTotal takes a page past the end, as a bookmark may be once the list has shrunk, for the last one.
func (p *pager) setTotal(total int) {
	p.number = min(p.number, max(1, (total+p.size-1)/p.size))
	p.First, p.Last, p.Total = p.skipped()+1, min(p.skipped()+p.size, total), total
	if p.number > 1 {
		p.Previous = addressWith(p.request, "page", strconv.Itoa(p.number-1))
	}
	if p.Last < total {
		p.Next = addressWith(p.request, "page", strconv.Itoa(p.number+1))
	}
}

func pageOf[T any](p *pager, all []T) []T {
	p.setTotal(len(all))
	return all[p.First-1 : p.Last]
}
