package sheet

import (
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader/internal/text"
	"github.com/ricograph/ricograph/ontology/words"
)

func TestRecognise(t *testing.T) {
	for name, want := range map[string]string{
		"EXTENT AND MEDIUM": "extent", "3.1.5 Extent and medium": "extent", "field_extent": "extent", "Extent 2": "extent",
		"dc.format.extent[en_US]": "extent", "dcterms:extent": "extent", "mods_physicalDescription_extent_ms": "extent",
		"Physical Description": "extent", "Duration": "extent", "File Size": "extent", "Dimensions": "dimensions",
		"Linear feet": "extent linear feet", "Total Lin. Ft.": "extent linear feet", "Extent (cubic feet)": "extent cubic feet",
		"Extent (m)": "extent m", "Shelf length (m)": "extent linear metres", "Umfang in lfm": "extent lfm",
		"Métrage linéaire": "extent mètres linéaires", "pagecount": "extent pages", "No. of boxes": "extent boxes",
		"artifact_number": "extent artifacts", "Duration (min)": "extent minutes", "File size (MB)": "extent MB",
		"Dimensions (cm)": "dimensions cm", "Subject (LCSH)": "subject", "Subjects_Geographic": "place", "dc.title": "title",
		"Box": "container", "Box number": "container", "Folder": "container", "Volume": "", "Page": "", "images": "", "File": "", "m": "",
		"Date (digitized)": "other-date", "Date (scanned)": "", "Date modified": "", "Width (cm)": "", "Unprocessed linear feet": "extent linear feet", "mlEntree": "extent mètres linéaires",
		"Publish to web?": "status", "isPublic": "status", "Published (Y/N)": "status", "Not for publication": "private", "Suppress from OPAC": "private",
		"Staff only": "private", "Public domain": "", "Published by": "", "Processing status": "", "Internal ID": "", "Private notes": "",
	} {
		found := recognise(name)
		if got := strings.TrimSpace(string(found.field) + " " + found.unit.Text); got != want {
			t.Errorf("%q: got %q, want %q", name, got, want)
		}
	}
}

func TestColumnNamesAreSound(t *testing.T) {
	for _, row := range words.List("column") {
		field, _, _ := strings.Cut(row.Meaning, " ")
		if !slices.Contains(mappableFields, Field(field)) {
			t.Errorf("no field %q", field)
		}
		for _, name := range row.Spellings {
			found := knownNames().names[text.Key(name)]
			if found.field != Field(field) || (found.confidence == weak) != strings.HasSuffix(name, "?") {
				t.Errorf("%q is under %s, and another row makes it %+v", name, row.Meaning, found)
			}
		}
	}
}

func TestAWordHasOneMeaning(t *testing.T) {
	for _, list := range []string{"column word", "column size", "answer", "total", "portion", "event", "agent kind"} {
		meaningOf := words.Lookup(list)
		for _, row := range words.List(list) {
			for _, spelling := range row.Spellings {
				if got := meaningOf(spelling); got != row.Meaning {
					t.Errorf("%s: %q means both %q and %q", list, spelling, row.Meaning, got)
				}
			}
		}
	}
}
