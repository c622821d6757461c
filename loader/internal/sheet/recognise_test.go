package sheet

import (
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader/internal/text"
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
		"Box": "", "Box number": "", "Folder": "", "Volume": "", "Page": "", "images": "", "File": "", "m": "",
		"Date (digitized)": "", "Date modified": "", "Width (cm)": "",
	} {
		found := recognise(name)
		if got := strings.TrimSpace(string(found.field) + " " + found.unit.Text); got != want {
			t.Errorf("%q: got %q, want %q", name, got, want)
		}
	}
}

func TestColumnNamesAreSound(t *testing.T) {
	seen := map[string]string{}
	for line := range strings.Lines(columnNames) {
		field, names, found := strings.Cut(strings.TrimSpace(line), ": ")
		if !found || strings.HasPrefix(line, "#") {
			continue
		}
		if !slices.Contains(mappableFields, Field(field)) {
			t.Errorf("no field %q", field)
		}
		for name := range strings.SplitSeq(names, ",") {
			if other, repeated := seen[text.Key(name)]; repeated || text.Key(name) == "" {
				t.Errorf("%q under %s is empty, or also under %s", name, field, other)
			}
			seen[text.Key(name)] = field
		}
	}
}
