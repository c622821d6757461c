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
		WantRecord(tb, record, &want[index])
		if record.Position.Number != want[index].Position.Number {
			tb.Errorf("record %q is at %s, want %d", record.ID, record.Position, want[index].Position.Number)
		}
	}
}

// WantRecord compares all of two records' fields but their positions.
// The evidence around a statement is compared only where some is wanted.
func WantRecord(tb testing.TB, got, want *loader.Record) {
	tb.Helper()
	if !slices.ContainsFunc(want.Extents, func(s loader.Statement) bool { return s.Label+s.Beside+s.Sizes != "" || s.Group != 0 }) {
		got = new(*got)
		got.Extents = slices.Clone(got.Extents)
		for i := range got.Extents {
			got.Extents[i].Label, got.Extents[i].Beside, got.Extents[i].Group = "", "", 0
			got.Extents[i].Sizes = ""
		}
	}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[loader.Record]()) {
		actual, expected := reflect.ValueOf(*got).FieldByIndex(field.Index), reflect.ValueOf(*want).FieldByIndex(field.Index)
		bothEmpty := actual.Kind() == reflect.Slice && actual.Len()+expected.Len() == 0
		if field.Name != "Position" && !bothEmpty && !reflect.DeepEqual(actual.Interface(), expected.Interface()) {
			tb.Errorf("record %q, %s:\n got %#v\nwant %#v", got.ID, field.Name, actual, expected)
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

// Outline writes each record's place: "id", "id<parent", "+id" for a supplement, or "id@language" for a translation.
func (s *Sink) Outline() string {
	var places []string
	for _, record := range s.Records {
		place := record.ID
		switch {
		case record.Role == loader.Supplement:
			place = "+" + place
		case record.Role == loader.Translation:
			place += "@" + record.Language
		case record.Parent != "":
			place += "<" + record.Parent
		}
		places = append(places, place)
	}
	return strings.Join(places, " ")
}

// WantMessages checks that there is one message for each phrase, in order, and no other.
func WantMessages(tb testing.TB, messages []string, phrases ...string) {
	tb.Helper()
	if !slices.EqualFunc(messages, phrases, strings.Contains) {
		tb.Errorf("got the messages %q, want %q", messages, phrases)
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
