package table_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
	"github.com/ricograph/ricograph/loader/table"
)

func TestRows(t *testing.T) {
	for content, want := range map[string]string{
		"Checked, at last\n\nRecord ;ACTION;Why\nMS 1, a;exclude\n": `3 ["record" "action" "Why"], 4 ["MS 1, a" "exclude"]`,
		"record,reason\nMS 1,gone\n":                                `f: no header row has the columns ["record" "action"]`,
	} {
		var got []string
		for row, err := range table.Rows(readertest.Bytes("f", content), loader.Options{}, "record", "action") {
			if err != nil {
				got = append(got, err.Error())
			} else {
				got = append(got, fmt.Sprintf("%d %q", row.Position.Number, row.Cells))
			}
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%q: got %q, want %s", content, got, want)
		}
	}
}
