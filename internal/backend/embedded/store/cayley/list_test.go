package cayley

import (
	"encoding/binary"
	"slices"
	"testing"
)

func TestTheNeighboursOfTheLastQuadGoLast(t *testing.T) {
	encode := func(ids ...uint64) (list []byte) {
		for _, id := range ids {
			list = binary.AppendUvarint(list, id)
		}
		return list
	}
	for near, want := range map[uint64][]byte{
		0:      encode(300, 400, 70_000, 5),
		5:      encode(400, 70_000, 5, 300),
		350:    encode(5, 70_000, 300, 400),
		500:    encode(5, 300, 400, 70_000),
		80_000: encode(5, 300, 400, 70_000),
	} {
		if got := likeliestLast(encode(5, 300, 400, 70_000), near); !slices.Equal(got, want) {
			t.Errorf("near %d: got %v, want %v", near, got, want)
		}
	}
}
