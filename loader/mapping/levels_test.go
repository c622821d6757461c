package mapping_test

import (
	"testing"

	"github.com/ricograph/ricograph/loader/mapping"
)

func TestIsItemLevel(t *testing.T) {
	for written, want := range map[string]struct{ item, known bool }{
		"Item": {true, true}, "Pièce": {true, true}, "Part": {true, true}, "Fonds": {false, true}, "Trunkful": {false, false},
	} {
		if item, known := mapping.IsItemLevel(written); item != want.item || known != want.known {
			t.Errorf("%s: item %t and known %t, want %+v", written, item, known, want)
		}
	}
}
