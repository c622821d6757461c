package jsonstream

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

// titles gives the line and title of each object that has one.
func titles(content string) (string, error) {
	shape := Shape{Members: []string{"title", "parent"}, IsRecord: func(keys []string) bool { return slices.Contains(keys, "title") }}
	var all []string
	err := Each(readertest.Bytes("f", content), loader.Options{}, nil, shape, func(found Object) error {
		var record struct {
			Title Text `json:"title"`
		}
		err := found.Decode(&record)
		all = append(all, fmt.Sprint(found.Position.Number, ":", record.Title))
		return err
	})
	return strings.Join(all, " "), err
}

func TestFindsRecords(t *testing.T) {
	for content, want := range map[string]string{
		`{"title": "a \"b\" \\"}`:                                           `1:a "b" \`,
		"[\r\n{\"title\": 1914},\r{\"title\": \"b\"}\n]":                    "2:1914 3:b",
		"{\"title\": \"a\"}\n\n{\"title\": \"b\"}\n":                        "1:a 3:b",
		`[{"results": [{"title": "a"}]}, {"results": [], "n": -1.5e3}]`:     "1:a",
		"{\"parent\":\n{\"title\": \"a\"}}":                                 "2:a",
		`{"link": {"_resolved": {"title": "copy"}}, "title": "a"}`:          "1:a",
		`{"title": "a", "parent": {"title": "mention"}, "x": [true, null]}`: "1:a",
	} {
		if got, err := titles(content); got != want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", content, got, err, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for content, want := range map[string]string{
		"[{\"title\": \"a\"},\n{\"title\": \"b": "f: line 2: the file ends in the middle of its JSON",
		"[{\"title\": \"a\"},\n]":               "f: line 2: invalid JSON: found ']' in place of a value; JSON allows no comma",
		"{\"title\": \"a,\n\"b\": 1}":           "f: line 1: invalid JSON: a line break or control character inside a string",
		"{'title': 1}":                          `f: line 1: invalid JSON: found '\'' in place of a key in double quotes`,
		`{"title": "a", "title": "b"}`:          `f: line 1: the key "title" is repeated`,
		`{"title": {}}`:                         `f: line 1: in the record that starts here, "title" cannot be a JSON object`,
		strings.Repeat("[", MaxDepth+1):         "f: line 1: JSON nested over the limit of 200 levels",
	} {
		if _, err := titles(content); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", content, err, want)
		}
	}
}

func TestSizeLimit(t *testing.T) {
	if _, err := newScanner(strings.NewReader(`"abcdefgh"`), "f").rawValue(5); err == nil || !strings.Contains(err.Error(), "over the limit") {
		t.Errorf("got %v", err)
	}
}

// FuzzEach checks that what encoding/json accepts is never called invalid.
func FuzzEach(f *testing.F) {
	f.Add(`[{"title": "a", "parent": {"x": [1, true]}}, "\u00e9"]`)
	f.Fuzz(func(t *testing.T, content string) {
		const longestLiteral = 64
		_, err := titles(content)
		if err != nil && len(content) < longestLiteral && json.Valid([]byte(content)) && strings.Contains(err.Error(), "invalid JSON") {
			t.Error(err)
		}
	})
}
