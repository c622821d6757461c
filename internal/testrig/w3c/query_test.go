package w3c_test

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path"
	"slices"
	"testing"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/dataset"
	"github.com/ricograph/ricograph/internal/sparql"
	"github.com/ricograph/ricograph/internal/sparql/algebra"
	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/internal/sparql/syntax"
	"github.com/ricograph/ricograph/internal/testrig/w3c"
)

var resultFormats = map[string]results.Format{".srx": results.XML, ".srj": results.JSON, ".tsv": results.TSV, ".csv": results.CSV}

// runQuery wants the expected answer with the optimiser on and with it off.
func runQuery(t *testing.T, test w3c.Test) {
	action := test.Get(w3c.Manifest + "action")
	iri := action.Get(w3c.QueryTest + "query").Value
	text := string(w3c.ReadFile(t, iri))
	query, err := syntax.ParseQuery(text, syntax.Options{Base: iri})
	check(t, err)
	data := queryData(t, action, query.Dataset)
	options := serviceOptions(t, action)
	options.Base = iri

	resultFile := test.Get(w3c.Manifest + "result").Value
	want := expectedAnswer(t, resultFile, query.Form)
	rules := comparison{
		ordered:        query.Form == algebra.Select && isOrdered(query.Pattern),
		numbersByValue: slices.Contains(respelledNumbers, test.Name),
		repeatsMayDrop: test.Get(w3c.Manifest+"resultCardinality").Value == w3c.Manifest+"LaxCardinality",
	}
	for _, options.Unoptimised = range []bool{false, true} {
		engine, err := sparql.New(options)
		check(t, err)
		result, err := engine.Query(t.Context(), data, backend.Request{Text: text})
		check(t, err)
		if got := receivedAnswer(t, result, resultFile); !rules.same(got, want) {
			t.Fatalf("unoptimised: %v\n%s\ngot %v\nwant %v", options.Unoptimised, text, got, want)
		}
	}
}

func isOrdered(pattern algebra.Pattern) bool {
	if project, ok := pattern.(*algebra.Project); ok {
		_, ordered := project.Input.(*algebra.OrderBy)
		return ordered
	}
	return isOrdered(algebra.Children(pattern)[0])
}

// queryData stores a test's data. The files that FROM names are graphs of the store too.
func queryData(t *testing.T, action w3c.Node, from *algebra.Dataset) dataset.Dataset {
	var quads []rdf.Quad
	for _, file := range action.All(w3c.QueryTest + "data") {
		quads = appendGraph(t, quads, file.Value, rdf.Term{})
	}
	var graphs []rdf.Term
	for _, file := range action.All(w3c.QueryTest + "graphData") {
		graphs = append(graphs, file.Term)
	}
	if from != nil {
		graphs = slices.Concat(graphs, from.Default, from.Named)
	}
	for i, graph := range graphs {
		if !slices.Contains(graphs[:i], graph) {
			quads = appendGraph(t, quads, graph.Value, graph)
		}
	}
	return newStore(t, quads).dataset(t)
}

// receivedAnswer takes a result through the format of the expected file, as a client would get it.
func receivedAnswer(t *testing.T, result *results.Result, resultFile string) answer {
	format, known := resultFormats[path.Ext(resultFile)]
	if !known {
		return collect(t, result)
	}
	var document bytes.Buffer
	check(t, results.Write(&document, format, result))
	check(t, result.Close())
	return decodeAnswer(t, document.Bytes(), format)
}

func decodeAnswer(t *testing.T, document []byte, format results.Format) answer {
	if format == results.CSV {
		return decodeCSV(t, document)
	}
	result, err := results.Read(io.NopCloser(bytes.NewReader(document)), format)
	check(t, err)
	return collect(t, result)
}

// endpoints stands in for the network, so that no test reaches the hosts that it names.
type endpoints struct {
	options *sparql.Options
	data    map[string]dataset.Dataset
}

func serviceOptions(t *testing.T, action w3c.Node) sparql.Options {
	network := endpoints{options: &sparql.Options{}, data: map[string]dataset.Dataset{}}
	network.options.Transport = network
	for _, service := range action.All(w3c.QueryTest + "serviceData") {
		address, err := url.Parse(service.Get(w3c.QueryTest + "endpoint").Value)
		check(t, err)
		network.data[address.Host] = queryData(t, service, nil)
		network.options.AllowedHosts = append(network.options.AllowedHosts, address.Host)
	}
	return *network.options
}

func (e endpoints) RoundTrip(request *http.Request) (*http.Response, error) {
	engine, err := sparql.New(*e.options)
	if err != nil {
		return nil, err
	}
	result, err := engine.Query(request.Context(), e.data[request.URL.Host], backend.Request{Text: request.FormValue("query")})
	if err != nil {
		return nil, err
	}
	defer result.Close()
	response := httptest.NewRecorder()
	response.Header().Set("Content-Type", results.JSON.MediaType())
	if err := results.Write(response, results.JSON, result); err != nil {
		return nil, err
	}
	return response.Result(), nil
}
