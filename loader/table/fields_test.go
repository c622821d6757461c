package table_test

import (
	"errors"
	"io"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/aspace"
	"github.com/ricograph/ricograph/loader/atom"
	"github.com/ricograph/ricograph/loader/internal/readertest"
	"github.com/ricograph/ricograph/loader/table"
)

func TestTheRestOfADescription(t *testing.T) {
	const viaf = "https://viaf.org/viaf/1"
	record := read(t, "Title,Shelfmark,Box,Folder,Room,Shelf,URL,Creator,Creator URI,Recipient,Function,Arrangement,Bulk dates,Date issued,Notes,Accession no\n"+
		"A,MS 1,7,2,North,4,https://example.org/a.jpg,Orm,"+viaf+",Tern,Milling,By year,1910-1920,1950,See (https://example.org/b_(1)).,2020.1\n").Records[0]
	readertest.WantRecord(t, record, &loader.Record{
		ID: "MS 1", Title: "A", Identifiers: []string{"MS 1"}, FromAccessions: []string{"2020.1"},
		Copies: []loader.Copy{{
			Containers: []loader.Container{{Type: "box", Label: "7"}, {Type: "folder", Label: "2"}}, Shelfmark: "MS 1", Location: "North, Shelf 4",
		}},
		DigitalObjects: []loader.Link{{Address: "https://example.org/a.jpg"}}, Related: []loader.Link{{Address: "https://example.org/b_(1)"}},
		Creators:     []loader.Agent{{Name: "Orm", Authority: loader.Authority{ID: viaf}}},
		Contributors: []loader.Agent{{Name: "Tern", Role: "addressee"}}, Functions: []string{"Milling"},
		Arrangement: []string{"By year"}, Notes: []string{"By year", "See (https://example.org/b_(1)).", "Tern (addressee)"},
		Dates: []loader.Date{{Text: "1950"}, {Text: "1910-1920", Kind: loader.DateBulk}, {Text: "1950", Kind: loader.DatePublication}},
	})
}

func TestRegisterOfAccessions(t *testing.T) {
	got := read(t, "Accession number,Date received,Title,Linear feet\n2020.1,2020-03-01,A,2\n").Records[0].Accession
	if want := (&loader.Accession{Keys: []string{"2020.1"}, Date: loader.Date{Text: "2020-03-01"}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestRefusalSuggestsAMappingThatLoads(t *testing.T) {
	file := readertest.Bytes("f", "Kode,What it is,When,Span $\nZQ 1,Lantern minutes,1900-1950,2.5 linear feet\nZQ 2,Wick accounts,1910,3 boxes\n")
	_, err := table.Format.Detect(file, loader.Options{})
	refusal, ok := errors.AsType[*table.UnknownColumnsError](err)
	if !ok || !errors.Is(err, loader.ErrNotCatalogue) ||
		!strings.HasSuffix(err.Error(), `--map title="What it is" --map identifier=Kode --map date=When --map extent='Span $'`) {
		t.Fatalf("got %v", err)
	}
	if refusal.Headings[1] != "What it is" || len(refusal.Rows) != 2 || !slices.Contains(refusal.Fields, "extent") {
		t.Errorf("got %+v", *refusal)
	}
	sink, err := readertest.Try(table.Format, loader.Options{Columns: refusal.Suggested}, file)
	if err != nil || sink.Records[0].Title != "Lantern minutes" || readertest.Statements(sink.Records[0]) != "2.5 linear feet" {
		t.Errorf("got %+v, %v", sink.Records, err)
	}
}

// TestCorpusAddressesAreKept finds the addresses of authorities, files and object pages by their look, and not by their column.
func TestCorpusAddressesAreKept(t *testing.T) {
	address := regexp.MustCompile(`https?://[^\s"|;\\]+`)
	wanted := regexp.MustCompile(`id\.loc\.gov/authorities|viaf\.org|vocab\.getty|wikidata|data\.europeana|/cdm/ref/|/u\?/|/iiif/|/uploads/|\.(?:jpe?g|jp2|tiff?|pdf|mp3)$`)
	all, kept := 0, 0
	for _, file := range readertest.Corpus(t, "contentdm", "table", "atom-csv", "atom-json", "aspace") {
		formats := []loader.Format{atom.JSON, aspace.JSON, atom.CSV, table.Format}
		index := slices.IndexFunc(formats, func(format loader.Format) bool {
			detected, _ := format.Detect(file.File, loader.Options{})
			return detected
		})
		if index < 0 {
			continue
		}
		found := addressesIn(readertest.Read(t, formats[index], file.File).Records)
		source, err := file.File.Open()
		if err != nil {
			t.Fatal(err)
		}
		content, err := io.ReadAll(source)
		if err = errors.Join(err, source.Close()); err != nil {
			t.Fatal(err)
		}
		written := address.FindAllString(strings.NewReplacer(",", " ").Replace(string(content)), -1)
		for _, one := range slices.Compact(slices.Sorted(slices.Values(written))) {
			if !wanted.MatchString(one) {
				continue
			}
			all++
			if found[one] || strings.Contains(one, "/u?/") && found[one+",0"] {
				kept++
			} else {
				t.Logf("%s: lost %s", file.Name, one)
			}
		}
	}
	if t.Logf("kept %d of %d", kept, all); all < 400 || kept*100 < all*99 {
		t.Error("want at least 99%")
	}
}

func addressesIn(records []*loader.Record) map[string]bool {
	found := map[string]bool{}
	for _, record := range records {
		found[record.HolderAuthority.ID] = true
		for _, object := range record.DigitalObjects {
			found[object.Address] = true
		}
		for _, heading := range record.Authorities {
			found[heading.Authority.ID] = true
		}
		for _, agent := range slices.Concat(record.Creators, record.Contributors, record.Names) {
			found[agent.Authority.ID] = true
		}
	}
	return found
}
