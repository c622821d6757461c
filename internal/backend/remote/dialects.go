package remote

// Where stores other than Virtuoso go their own way within the protocol.

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// jenaUnion is Fuseki's name for the union of its graphs. Given a list of them, it visits each for every lookup.
const jenaUnion = "urn:x-arq:UnionGraph"

func containsAny(text string, parts ...string) bool {
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(text, part) })
}

// ranOutOfTime tells a store's own time limit from a sign that it is busy, which has the same status.
func ranOutOfTime(status int, text string) bool {
	switch status {
	case http.StatusTooManyRequests: // QLever, whose errors are JSON
		return containsAny(text, `"exception"`, "timed out")
	case http.StatusInternalServerError, http.StatusServiceUnavailable: // Virtuoso, Fuseki, RDF4J and Neptune
		return containsAny(text, "Virtuoso S1T", "Query timed out", "took too long", "TimeLimitExceededException")
	}
	return false
}

// isConflict finds Virtuoso's and Neptune's words for a transaction that gave way to another.
func isConflict(text string) bool {
	return containsAny(text, "Virtuoso 40001", "ConcurrentModificationException")
}

// ownParameters are those of the endpoint's URL, as they should go with a message.
func (e *endpoint) ownParameters(sent message) string {
	parameters := strings.Split(e.address.RawQuery, "&")
	if sent.namesGraphs {
		// Oxigraph refuses to be told both.
		parameters = slices.DeleteFunc(parameters, func(parameter string) bool { return strings.Contains(parameter, "union-default-graph") })
	}
	if strings.Contains(e.address.Path, "/repositories/") && !e.address.Query().Has("infer") {
		// RDF4J and GraphDB would add inferred triples to every answer and every copy.
		parameters = append(parameters, "infer=false")
	}
	return strings.Join(parameters, "&")
}

// lateFailure is what Neptune says of a request that failed after status 200.
type lateFailure string

func (f lateFailure) Error() string { return fmt.Sprintf("%.*s", quotedRunes, string(f)) }

// lateFailureIn finds the error that Neptune adds to the answer to an update, for a gateway may drop the trailers.
func lateFailureIn(outcome []byte) error {
	at := bytes.LastIndex(outcome, []byte(`"detailedMessage"`))
	// In QLever's copy of the request, quotation marks are escaped.
	if at < 1 || outcome[at-1] == '\\' {
		return nil
	}
	return lateFailure(strings.Join(strings.Fields(string(outcome[bytes.LastIndexByte(outcome[:at], '{')+1:])), " "))
}

// trailedBody ends in an error if the response's trailers give one.
type trailedBody struct {
	io.ReadCloser
	response *http.Response
}

func (b *trailedBody) Read(buffer []byte) (int, error) {
	n, err := b.ReadCloser.Read(buffer)
	if !errors.Is(err, io.EOF) {
		return n, err
	}
	if status := b.response.Trailer.Get("X-Neptune-Status"); status != "" && status[0] != '2' {
		detail := b.response.Trailer.Get("X-Neptune-Detail")
		if decoded, err := url.QueryUnescape(detail); err == nil {
			detail = decoded
		}
		return n, lateFailure(status + " " + detail)
	}
	return n, err
}
