package reading

import (
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/ontology"
)

var parser = extent.NewParser(ontology.Default())

func TestJSON(t *testing.T) {
	for text, want := range map[string]string{
		"0.1 m and 0.2 m (2 boxes)": `{"statement":"0.1 m and 0.2 m (2 boxes)","measures":[` +
			`{"text":"0.1 m","quantity":0.1,"unit":"metres","extentType":"Linear metres"},` +
			`{"text":"and 0.2 m","quantity":0.2,"unit":"metres","extentType":"Linear metres"},` +
			`{"text":"2 boxes","quantity":2,"extentType":"Boxes"}],"unread":false,"linearMetres":0.3,"counts":{"Boxes":2},"choices":[` +
			`{"text":"0.1 m","outcome":"shelf length","evidence":[{"clue":"the record is a set","weight":2}]},` +
			`{"text":"0.2 m","outcome":"shelf length","evidence":[{"clue":"the record is a set","weight":2},{"clue":"it follows a shelf length","weight":2}]},` +
			`{"text":"0.2 m","outcome":"further material","evidence":[{"clue":"lengths side by side add up","weight":-2}]}]}`,
		"ca. 100 boxes": `{"statement":"ca. 100 boxes","measures":[{"text":"ca. 100 boxes","quantity":100,"extentType":"Boxes","approximate":true}],` +
			`"unread":false,"estimatedMetres":12.7,"counts":{"Boxes":100}}`,
		"<12>": `{"statement":"<12>","measures":[{"text":"<12>","omission":"number without a unit"}],"unread":true,"counts":{}}`,
		"":     `{"statement":"","measures":[],"unread":false,"counts":{}}`,
	} {
		var out strings.Builder
		if err := Read(parser, text, extent.Context{}).WriteJSON(&out); err != nil || out.String() != want+"\n" {
			t.Errorf("%q: %v\n got %swant %s", text, err, out.String(), want)
		}
	}
}

func TestTotalsByFamily(t *testing.T) {
	got := Read(parser, "1 m (3.3 ft); 2 cubic metres; 90 min.; 1 GiB", extent.Context{})
	if got.LinearMetres != "1" || got.CubicMetres != "2" || got.Seconds != "5400" || got.Bytes != "1073741824" || len(got.Counts) != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestTableSaysWhatEachMeasureAdds(t *testing.T) {
	var statements []Statement
	for _, text := range []string{"ca. 1 m (3.3 ft)", "1 m (9 ft)", "434 pages ; 29 cm", "Typescript", "5 volumes (30 cm)"} {
		statements = append(statements, Read(parser, text, extent.Context{}))
	}
	var out strings.Builder
	if err := WriteTable(&out, statements, 0); err != nil {
		t.Fatal(err)
	}
	rest := out.String()
	for _, want := range []string{
		"1 linear metres (approximate)\n", "nothing: restated\n", "nothing: restated, and disagrees\n", "434 pages\n", "nothing: dimension\n", "nothing: no quantity\n",
		`"30 cm" is a dimension:`, "   -3  it could be the height of one of them\n", "Doubt: Is “30 cm” shelf length", "the length is 0.3 m.\n",
	} {
		var found bool
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("%q is not in its place in\n%s", want, out.String())
		}
	}
}
