package mapping_test

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/mapping"
)

func (m mapped) mentions(text string) bool {
	return strings.Contains(strings.ToLower(fmt.Sprint(m.triples)), strings.ToLower(text))
}

func TestOnlyAStatusKnownToMeanPublicIsPublic(t *testing.T) {
	for statuses, public := range map[string]bool{
		"Published": true, " PUBLIÉ ": true, "TRUE|public": true, "已发布": true, "Approved": true,
		"Draft": false, "Ébauche": false, "Published|private": false, "Not published": false,
		"Published?": false, "Ready": false, "": false,
	} {
		got := mapWith(t, mapping.Options{PublicOnly: true, PublicStatuses: []string{"approved"}},
			loader.Record{ID: "a", Statuses: strings.Split(statuses, "|")})
		if (got.summary.Records == 1) != public {
			t.Errorf("%q: %d records loaded", statuses, got.summary.Records)
		}
	}
}

func TestUnknownStatusesAreCounted(t *testing.T) {
	var records []loader.Record
	for i, status := range []string{"Ready", "Draft", "Ready", "Published", ""} {
		records = append(records, loader.Record{ID: fmt.Sprint(i), Statuses: []string{status}})
	}
	if got := mapAll(t, true, records...).summary.UnknownStatuses; !maps.Equal(got, mapping.Tally{"Ready": 2, "": 1}) {
		t.Errorf("got %v", got)
	}
}

func TestANoOnAnyRowWithholdsTheRecordAndAllBeneathIt(t *testing.T) {
	for _, role := range []loader.Role{loader.Original, loader.Translation, loader.Supplement} {
		records := []loader.Record{
			{ID: "a", Title: "secret"}, {ID: "b", Parent: "a", Title: "secret child"}, {ID: "c", Title: "open"},
			{ID: "a", Role: role, Title: "secret again", Statuses: []string{"Draft"}},
		}
		for range 2 {
			if got := mapAll(t, true, records...); got.mentions("secret") || !got.mentions("open") {
				t.Errorf("role %d: got %v", role, got.triples)
			}
			if marked := mapAll(t, false, records...).pairs(terms.Internal); !strings.Contains(marked, "a<true") || !strings.Contains(marked, "b<true") {
				t.Errorf("role %d: marked %q", role, marked)
			}
			slices.Reverse(records)
		}
	}
}

// fill puts a word in every text that a value can hold, however deep.
func fill(value reflect.Value, word string, depth int) {
	switch value.Kind() {
	case reflect.String:
		value.SetString(word)
	case reflect.Slice:
		value.Set(reflect.MakeSlice(value.Type(), 1, 1))
		fill(value.Index(0), word, depth)
	case reflect.Pointer:
		if depth > 0 {
			value.Set(reflect.New(value.Type().Elem()))
			fill(value.Elem(), word, depth-1)
		}
	case reflect.Struct:
		for i := range value.NumField() {
			fill(value.Field(i), word, depth)
		}
	default:
	}
}

func TestEveryFieldOfAPrivatePartIsWithheld(t *testing.T) {
	var part loader.Record
	fill(reflect.ValueOf(&part).Elem(), "secret", 1)
	holders := map[string]loader.Record{
		"private":               {Private: &part},
		"hidden":                {Hidden: &part},
		"in a finding aid":      {FindingAid: &loader.Record{Private: &part}},
		"an internal header":    {FindingAid: &loader.Record{Internal: true, Title: "secret"}},
		"of an authority":       {Role: loader.Context, Agent: &loader.AuthorityRecord{Agent: loader.Agent{Name: "open"}}, Private: &part},
		"an internal authority": {Role: loader.Context, Agent: &loader.AuthorityRecord{Agent: loader.Agent{Name: "secret"}}, Internal: true},
	}
	for name, record := range holders {
		record.ID, record.Position.File = "a", "file"
		if got := mapAll(t, true, record); got.mentions("secret") {
			t.Errorf("%s: leaked in %v", name, got.triples)
		}
		got := mapAll(t, false, record)
		if loaded := got.mentions("secret"); loaded != (name != "hidden") || loaded != (got.pairs(terms.Internal) != "") {
			t.Errorf("%s, with all records: loaded is %v, and the marks are %q", name, loaded, got.pairs(terms.Internal))
		}
	}
	if !mapAll(t, false, loader.Record{ID: "a", Internal: true, Hidden: &part}).mentions("secret") {
		t.Error("an internal record lost its hidden fields")
	}
}
