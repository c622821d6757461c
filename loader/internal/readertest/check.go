package readertest

import (
	"errors"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
)

// Fixture returns a file in testdata/formats, for the tests of a package directly under loader.
func Fixture(name string) loader.File {
	return Path(filepath.Join("..", "..", "testdata", "formats", name))
}

// WantRecords compares records field by field. Of a position it compares only the number.
func WantRecords(tb testing.TB, got []*loader.Record, want ...loader.Record) {
	tb.Helper()
	if len(got) != len(want) {
		tb.Fatalf("got %d records, want %d", len(got), len(want))
	}
	for index, record := range got {
		actual := *record
		actual.Position = loader.Position{Number: record.Position.Number}
		for _, field := range reflect.VisibleFields(reflect.TypeFor[loader.Record]()) {
			got, want := reflect.ValueOf(actual).FieldByIndex(field.Index), reflect.ValueOf(want[index]).FieldByIndex(field.Index)
			bothEmpty := got.Kind() == reflect.Slice && got.Len()+want.Len() == 0
			if !bothEmpty && !reflect.DeepEqual(got.Interface(), want.Interface()) {
				tb.Errorf("record %d, %s:\n got %#v\nwant %#v", index+1, field.Name, got, want)
			}
		}
	}
}

// Statements writes a record's extents on one line, such as "[whole] 2 m | [restates] 9 boxes".
func Statements(record *loader.Record) string {
	var written []string
	for _, statement := range record.Extents {
		var marks string
		mark := func(name string, set bool) {
			if set {
				marks += "[" + name + "] "
			}
		}
		mark("whole", statement.Coverage == loader.Whole)
		mark("part", statement.Coverage == loader.Part)
		mark("restates", statement.Restates)
		mark("dimensions", statement.Dimensions)
		mark("point", statement.DecimalPoint)
		written = append(written, marks+statement.Text)
	}
	return strings.Join(written, " | ")
}

// Outline writes each record's place: "id", "id<parent", or "+id" for a supplement.
func (s *Sink) Outline() string {
	var places []string
	for _, record := range s.Records {
		place := record.ID
		if record.Role == loader.Supplement {
			place = "+" + place
		} else if record.Parent != "" {
			place += "<" + record.Parent
		}
		places = append(places, place)
	}
	return strings.Join(places, " ")
}

// WantWarnings checks that there is one warning for each phrase, in order, and no other.
func (s *Sink) WantWarnings(tb testing.TB, phrases ...string) {
	tb.Helper()
	if !slices.EqualFunc(s.Warnings, phrases, strings.Contains) {
		tb.Errorf("got the warnings %q, want %q", s.Warnings, phrases)
	}
}

// WantRefusal checks that detecting or reading a file gives a *loader.Error that holds a phrase.
func WantRefusal(tb testing.TB, format loader.Format, file loader.File, phrase string) error {
	tb.Helper()
	detected, err := format.Detect(file, loader.Options{})
	if detected && err == nil {
		_, err = Try(format, loader.Options{}, file)
	}
	if _, placed := errors.AsType[*loader.Error](err); !placed || !strings.Contains(err.Error(), phrase) {
		tb.Errorf("got the error %v, want one with %q", err, phrase)
	}
	return err
}

// WantCounts reads a corpus file, and compares the number of its records, and of those with an extent.
func WantCounts(tb testing.TB, format loader.Format, file CorpusFile) {
	tb.Helper()
	originals := Read(tb, format, file.File).Originals()
	measured := 0
	for _, record := range originals {
		if len(record.Extents) > 0 {
			measured++
		}
	}
	if len(originals) != file.Records || measured != file.RecordsWithExtent {
		tb.Errorf("%s: got %d records and %d with an extent, want %d and %d",
			file.Name, len(originals), measured, file.Records, file.RecordsWithExtent)
	}
}
