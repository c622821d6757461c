package display

import (
	"strings"
	"testing"
)

func TestAWrappedColumnIsShownWhole(t *testing.T) {
	grid := Grid{
		Columns: []Column{{Heading: "Question", Wrap: true}, {Heading: "m", Right: true, Keep: true}},
		Rows:    [][]string{{"Is this the same collection? 一二三四五六七八九十", "12"}},
	}
	var text strings.Builder
	want := "Question       m\n────────────  ──\nIs this the   12\nsame\ncollection?\n一二三四五六\n七八九十\n"
	if err := grid.Write(&text, 16); err != nil || text.String() != want {
		t.Errorf("got\n%s%v, want\n%s", &text, err, want)
	}
}
