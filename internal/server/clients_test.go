package server

import (
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/sparql/results"
	"github.com/ricograph/ricograph/internal/testrig/suites"
)

const fondsTitle = "Kestrel Bay Harbour Trust fonds"

func wantOutput(t *testing.T, command *exec.Cmd, want string) {
	t.Helper()
	command.Env = append(command.Environ(), "no_proxy=*")
	command.Stderr = os.Stderr
	if got, err := command.Output(); err != nil || string(got) != want {
		t.Errorf("%s: %v; got\n%q\nwant\n%q", command.Args[0], err, got, want)
	}
}

func TestCurl(t *testing.T) {
	program, server := suites.Program(t, "curl"), start(t, storeOf(t, sampleFolder), writable)
	curl := func(arguments ...string) *exec.Cmd {
		return exec.Command(program, append([]string{"-sSf"}, arguments...)...)
	}
	const query = `query=SELECT ?title { [] rico:identifier "F12" ; rico:title ?title }`
	for _, style := range []string{"--get", "--compressed", "--http1.0"} {
		wantOutput(t, curl(style, "-H", "Accept: text/csv", "--data-urlencode", query, server.url+"/sparql"), "title\r\n"+fondsTitle+"\r\n")
	}
	wantOutput(t, curl("--anyauth", "-u", "me:"+token, "--data-urlencode", "update="+insertion, server.url+"/sparql"), "")
	server.wantAsk("<urn:x:s> ?p 1", "true")
	file := fileOf(t, "more.ttl", "<urn:x:s> <urn:x:p> 2 .")
	wantOutput(t, curl("--oauth2-bearer", token, "-F", "file=@"+file, server.url+"/gsp?graph=urn:x:g"), "")
	server.wantAsk("GRAPH <urn:x:g> { ?s ?p 2 }", "true")

	failing := start(t, streaming(repeated{count: manyRows, end: cutShort}), Options{})
	for _, style := range []string{"--http1.1", "--compressed", "--http1.0"} {
		if curl(style, failing.url+"/sparql?query=SELECT&format=csv").Run() == nil {
			t.Errorf("curl %s took a broken result for a whole one", style)
		}
	}
}

func TestSPARQLWrapper(t *testing.T) {
	// Debian installs the module for its own Python, which need not be the first on the PATH.
	python := suites.Program(t, "/usr/bin/python3")
	if exec.Command(python, "-c", "import SPARQLWrapper").Run() != nil {
		suites.Program(t, "python3-sparqlwrapper")
	}
	server := start(t, storeOf(t, sampleFolder), writable)
	wantOutput(t, exec.Command(python, "testdata/client.py", server.url+"/sparql", token), strings.Repeat(fondsTitle+"\n", 7)+"True\nTrue\nmalformed\n")
}

func TestFetchSparqlEndpoint(t *testing.T) {
	modules, server := suites.NodeModules(t, "fetch-sparql-endpoint"), start(t, storeOf(t, sampleFolder), writable)
	command := exec.Command("node", "testdata/client.js", server.url+"/sparql", token)
	command.Env = append(os.Environ(), "NODE_PATH="+modules)
	wantOutput(t, command, strings.Repeat(fondsTitle+"\n", 4)+"false\ntrue\n")
}

// knakk/sparql posts forms to one address, and names the format of a CONSTRUCT in a field.
func TestKnakkRequestStyle(t *testing.T) {
	server := start(t, storeOf(t, sampleFolder), writable)
	post := func(form url.Values, headers ...string) answer {
		return server.do(http.MethodPost, "/sparql", form.Encode(), append(headers, "Content-Type", formType)...)
	}
	selected := post(url.Values{"query": {someTitles}}, "Accept", "application/sparql-results+json").want(http.StatusOK, fondsTitle)
	constructed := post(url.Values{"query": {titleGraph}, "format": {"text/turtle"}}).wantHeader("Content-Type", "text/turtle; charset=utf-8")
	if rows, triples := must(results.Collect(resultIn(selected))), graphIn(constructed); len(rows) != 16 || len(triples) != 16 {
		t.Errorf("%d rows and %d triples, want 16 of each: 15 records and a finding aid", len(rows), len(triples))
	}
	post(url.Values{"update": {insertion}}, basic("me", token)...).want(http.StatusNoContent)
	server.wantAsk("<urn:x:s> ?p 1", "true")
}
