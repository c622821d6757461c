package rdf

import "testing"

func TestResolveIRI(t *testing.T) {
	const base = "http://archive.example/fonds/series/file;v=1?page=2#top"
	for _, test := range []struct{ base, reference, want string }{
		{base, "", "http://archive.example/fonds/series/file;v=1?page=2"},
		{base, "#", "http://archive.example/fonds/series/file;v=1?page=2#"},
		{base, "?", "http://archive.example/fonds/series/file;v=1?"},
		{base, "item", "http://archive.example/fonds/series/item"},
		{base, "Boîte%2f1", "http://archive.example/fonds/series/Boîte%2f1"},
		{base, ".", "http://archive.example/fonds/series/"},
		{base, "..", "http://archive.example/fonds/"},
		{base, "../../../../x", "http://archive.example/x"},
		{base, "a//../b?c/../d", "http://archive.example/fonds/series/a/b?c/../d"},
		{base, "/./x/.y", "http://archive.example/x/.y"},
		{base, "//other.example", "http://other.example"},
		{base, "HTTP://Other/a/../b", "HTTP://Other/a/../b"},
		{"http://archive.example", "x", "http://archive.example/x"},
		{"file:///data/a.ttl", "b.ttl", "file:///data/b.ttl"},
		{"urn:isbn:1", "#x", "urn:isbn:1#x"},
		{"", "urn:x", "urn:x"},
	} {
		if got, err := ResolveIRI(test.base, test.reference); got != test.want || err != nil {
			t.Errorf("ResolveIRI(%q, %q) = %q, %v; want %q", test.base, test.reference, got, err, test.want)
		}
	}
	for _, base := range []string{"", "folder/"} {
		if got, err := ResolveIRI(base, "x"); err == nil {
			t.Errorf("ResolveIRI(%q, x) = %q; want an error", base, got)
		}
	}
}
