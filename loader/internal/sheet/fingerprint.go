package sheet

import (
	"hash/maphash"

	"github.com/ricograph/ricograph/loader/internal/rows"
)

// Fingerprint stands for a text in a map that has an entry for each row. It takes less memory, and has no
// pointer for the collector to follow. With 128 bits, no two texts in any catalogue will share one.
type Fingerprint [2]uint64

var seeds = [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}

// FingerprintOf gives the same result for the same text until the program ends.
func FingerprintOf(value string) Fingerprint {
	return Fingerprint{maphash.String(seeds[0], value), maphash.String(seeds[1], value)}
}

// rowHash tells rows with one id apart.
func rowHash(row rows.Row) (hash uint64) {
	for index, cell := range row.Cells {
		if cell != "" {
			hash = maphash.Comparable(seeds[0], [3]uint64{hash, uint64(index), maphash.String(seeds[1], cell)})
		}
	}
	return hash
}
