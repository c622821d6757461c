package extent

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/testrig/suites"
	"github.com/ricograph/ricograph/ontology"
)

// checkKnown holds a statement to being one measure, of a built-in type that is named after its last word.
func checkKnown(t *testing.T, statement string) {
	t.Helper()
	measures := measuresIn(readOne(statement, Context{Language: "en"}))
	if len(measures) != 1 || measures[0].Type == nil || measures[0].Type.Derived {
		t.Errorf("%q is not of a known type: %+v", statement, measures)
		return
	}
	last := statement[strings.LastIndexAny(statement, " _")+1:]
	if label := measures[0].Type.Label.Text; !strings.Contains(strings.ToLower(label), strings.TrimRight(last, "sy")) {
		t.Errorf("%q is of the type %s", statement, label)
	}
}

func TestISBDMTerms(t *testing.T) {
	for _, name := range []string{
		"values-1022-category-of-carrier.tsv", "values-1275-extent-of-unitary-structure.tsv", "values-1278-extent-of-aggregated-content.tsv",
	} {
		terms := map[string]string{}
		for _, row := range readTable(t, suites.Path(t, "corpus", "isbdm", "ifla-isbdm", name), 2) {
			statement := "1 " + row.cells[0]
			checkKnown(t, statement)
			reading := summarise(readOne(statement, Context{}), false)
			if other, taken := terms[reading]; taken {
				t.Errorf("%q and %q are one type", other, statement)
			}
			terms[reading] = statement
		}
	}
}

func TestRADDesignations(t *testing.T) {
	for general := range strings.SplitSeq("architectural drawings, cartographic material, graphic material, moving images, multiple media, "+
		"objects, philatelic records, sound recordings, technical drawings, textual records", ", ") {
		checkKnown(t, "30 cm of "+general)
	}
	for specific := range strings.SplitSeq("collages, drawings, icons, paintings, photographs, pictures, prints, watercolours, "+
		"atlases, diagrams, globes, maps, models, profiles, remote-sensing images, sections, views, "+
		"film cartridges, film cassettes, film loops, film reels, videocassettes, videodiscs, video cartridges, "+
		"audio cartridges, audio cassettes, audio cylinders, audio discs, audio reels, "+
		"aperture cards, microfiches, microfilm reels, microopaques, computer discs, postage stamps", ", ") {
		checkKnown(t, "3 "+specific)
	}
}

func TestArchivesSpaceTypes(t *testing.T) {
	for name := range strings.FieldsSeq("cassettes cubic_feet files gigabytes leaves linear_feet megabytes " +
		"photographic_prints photographic_slides reels sheets terabytes volumes") {
		checkKnown(t, "3 "+name)
	}
}

func TestLocalVocabulary(t *testing.T) {
	path := filepath.Join(t.TempDir(), "terms.csv")
	const terms = "term,spellings,broader,metres\nHollinger boxes,Hollinger|HB,Boxes,0.13\nType 1 boxes,T1,Boxes,0.18\nTotes,,,0.4\n" +
		"Boxes,,,0.15\nVolumes,,,0.05\nCubic feet,,,0.25\nLinear metres,spm,,\nFolders,f,,\n"
	if err := os.WriteFile(path, []byte(terms), 0o600); err != nil {
		t.Fatal(err)
	}
	vocabulary, err := ontology.WithFile(path)
	if err != nil {
		t.Fatal(err)
	}
	parser := NewParser(vocabulary)
	for statement, want := range map[string]string{
		"10 Hollinger boxes":        "estimate=1.3 local-hollinger-boxes=10",
		"10 hollingers":             "estimate=1.3 local-hollinger-boxes=10",
		"1 Hollinger":               "estimate=0.13 local-hollinger-boxes=1",
		"2 HB, 1 box":               "boxes=1 estimate=0.41 local-hollinger-boxes=2",
		"3 boxes (2 HB)":            "boxes=3 estimate=0.45",
		"2 half Hollinger boxes":    "estimate=0.127 half-boxes=2",
		"10 Hollingers (1.5 m)":     "local-hollinger-boxes=10 m=1.5",
		"2 type 1 boxes and 1 T1":   "estimate=0.54 local-type-1-boxes=3",
		"1 tote (40 cm)":            "local-totes=1 m=0.4",
		"2 totes, 4 volumes":        "estimate=1 local-totes=2 volumes=4",
		"4 cubic feet":              "estimate=1 m3=0.113267386368",
		"2.5 spm":                   "m=2.5",
		"4 oversize f.":             "folders=4",
		"2 boxes (10 volumes)":      "boxes=2 estimate=0.3 volumes=10",
		"1 volume ; 30 cm":          "estimate=0.05 volumes=1",
		"2 record cartons, 2 boxes": "boxes=2 estimate=0.9096 record-cartons=2",
	} {
		if got := summarise(parser.Read(recordOf(statement), Context{}), true); got != want {
			t.Errorf("%q: got %s, want %s", statement, got, want)
		}
	}
}
