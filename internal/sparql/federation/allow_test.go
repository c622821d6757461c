package federation_test

import (
	"errors"
	"testing"

	"github.com/ricograph/ricograph/internal/sparql/federation"
)

func mustAllow(t *testing.T, hosts ...string) federation.AllowList {
	t.Helper()
	list, err := federation.ParseAllowList(hosts)
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func TestAllowList(t *testing.T) {
	list := mustAllow(t, "Any.test", "one.test:443", "[::1]:3030")
	for iri, allowed := range map[string]bool{
		"http://any.test/sparql":       true,
		"HTTPS://ANY.TEST:8890/":       true,
		"https://one.test/":            true,
		"http://[::1]:3030/":           true,
		"http://one.test/":             false,
		"http://[::1]/":                false,
		"http://sub.any.test/":         false,
		"http://any.test.other.test/":  false,
		"http://any.test@other.test/":  false,
		"http://other.test/#@any.test": false,
		"ftp://any.test/":              false,
		"file://any.test/a.ttl":        false,
		"http:any.test":                false,
		"http://any.test:port/":        false,
	} {
		if err := list.Check(iri); (err == nil) != allowed || err != nil && !errors.Is(err, federation.ErrNotAllowed) {
			t.Errorf("%s: got %v, want allowed to be %v", iri, err, allowed)
		}
	}
	if mustAllow(t).Check("http://any.test/") == nil {
		t.Error("an empty list allowed a host")
	}
}

func TestMalformedEntries(t *testing.T) {
	for _, entry := range []string{"", "*", "http://a.test", "a.test/sparql", "a.test:", ":80", "a.test:99999", "user@a.test", "a.test,b.test"} {
		if _, err := federation.ParseAllowList([]string{entry}); err == nil {
			t.Errorf("%q was accepted", entry)
		}
	}
}
