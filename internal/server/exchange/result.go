package exchange

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/display/answer"
	"github.com/ricograph/ricograph/internal/rdf/syntax"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// menu lists media types, the default first, each with the name of the format that writes it.
type menu struct{ mediaTypes, formats []string }

func (m *menu) add(format string, mediaTypes ...string) {
	for _, mediaType := range mediaTypes {
		m.mediaTypes, m.formats = append(m.mediaTypes, mediaType), append(m.formats, format)
	}
}

var solutionsMenu = func() (m menu) {
	for _, format := range results.Formats() {
		m.add(format.String(), format.MediaType())
	}
	for _, format := range results.Formats() {
		m.add(format.String(), format.MediaTypes()[1:]...)
	}
	return m
}()

var graphMenu = func() (m menu) {
	for _, format := range []syntax.Format{syntax.Turtle, syntax.NTriples, syntax.RDFXML, syntax.JSONLD, syntax.TriG, syntax.NQuads} {
		m.add(format.String(), format.MediaTypes()...)
	}
	m.add(syntax.Turtle.String(), "text/n3")
	m.add(syntax.NTriples.String(), "text/plain")
	m.add(syntax.JSONLD.String(), "application/json")
	m.add(syntax.RDFXML.String(), "application/xml")
	return m
}()

// GraphTypes lists the media types in which a graph can be had.
func GraphTypes() []string { return slices.Clone(graphMenu.mediaTypes) }

// choose takes a name or media type that fits over the Accept header. One that
// does not is no error: clients send the same to every kind of query.
func (m *menu) choose(request *http.Request, wanted string) int {
	if wanted != "" {
		// An unescaped "+" in a URL arrives as a space.
		wanted = strings.ReplaceAll(strings.ToLower(wanted), " ", "+")
		if i := max(slices.Index(m.formats, wanted), slices.Index(m.mediaTypes, wanted)); i >= 0 {
			return i
		}
	}
	return Negotiate(request, m.mediaTypes...)
}

// WriteResult writes a query's answer in the format wanted by name or media type, or else by the Accept header.
func (r *Reply) WriteResult(result *results.Result, wanted string) error {
	offered := &solutionsMenu
	if result.Kind == results.Graph {
		offered = &graphMenu
	}
	chosen := offered.choose(r.request, wanted)
	if chosen < 0 {
		return Failf(http.StatusNotAcceptable, "this answer can be had as %s", strings.Join(offered.mediaTypes, ", "))
	}
	r.SetType(offered.mediaTypes[chosen])
	return answer.Write(r, result, offered.formats[chosen], 0)
}

// Switch reads a parameter that is true or false. With no value it is as usual.
func Switch(parameters url.Values, name string, usual bool) (bool, error) {
	switch value := parameters.Get(name); value {
	case "":
		return usual, nil
	case "true", "1":
		return true, nil
	case "false", "0":
		return false, nil
	default:
		return false, Failf(http.StatusBadRequest, "%s must be true or false, not %q", name, value)
	}
}

// Origin is the scheme and host by which a client reached the server.
func Origin(request *http.Request) string {
	if request.Header.Get("X-Forwarded-Proto") == "https" {
		return "https://" + request.Host
	}
	return "http://" + request.Host
}
