package readertest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
)

// Shown writes out all of a record but its Private and Hidden parts.
func Shown(record *loader.Record) string {
	public := *record
	public.Private, public.Hidden, public.Agent, public.Accession = nil, nil, nil, nil
	return fmt.Sprintf("%+v %+v %+v", public, record.Agent, record.Accession)
}

// WantWithheld checks that the public part of a record has nothing marked SECRET, and each of the texts given.
func WantWithheld(tb testing.TB, record *loader.Record, open ...string) {
	tb.Helper()
	shown := Shown(record)
	if strings.Contains(shown, "SECRET") {
		tb.Errorf("record %q shows a secret: %s", record.ID, shown)
	}
	for _, text := range open {
		if !strings.Contains(shown, text) {
			tb.Errorf("record %q lacks %q: %s", record.ID, text, shown)
		}
	}
}

// Standing writes each record's marks: "internal", its statuses in brackets, or "-" for none.
func (s *Sink) Standing() string {
	var all []string
	for _, record := range s.Records {
		switch {
		case record.Internal:
			all = append(all, "internal")
		case record.Statuses != nil:
			all = append(all, "["+strings.Join(record.Statuses, ",")+"]")
		default:
			all = append(all, "-")
		}
	}
	return strings.Join(all, " ")
}
