package extent

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

func BenchmarkNewParser(b *testing.B) {
	for b.Loop() {
		NewParser(ontology.Default())
	}
}

func BenchmarkRead(b *testing.B) {
	for _, text := range []string{
		"1 folder", "14 boxes (6 linear feet)", "1.2 m of textual records. - 85 photographs : b&w ; 20 x 25 cm. - 3 maps",
	} {
		b.Run(fmt.Sprintf("%d bytes", len(text)), func(b *testing.B) {
			for b.Loop() {
				readOne(text, Context{})
			}
		})
	}
}

// awkwardPieces are repeated to make the inputs that look-ahead, nesting or comparison could make slow.
var awkwardPieces = []string{
	"(", "(1 box ", "1 ", "1-", "1 x ", "9", "1,", "a1", "one ", "hundred and ", "<a", "\n", "xii, ", "big ", "A: ", "p. 1, ", "1 m ‖ ",
	"1 box ‖ (2 m) ‖ ", "{whole}1 box ‖ ", "total 2 m ‖ ", "1 min 1 s ", "s", "(s)", "including ", "1 m. - ",
}

func awkwardRecord(piece string, length int) []loader.Statement {
	return recordOf("3 " + strings.Repeat(piece, length/len(piece)) + " boxes")
}

// BenchmarkGrowth shows the same throughput at each length if reading is linear.
func BenchmarkGrowth(b *testing.B) {
	for _, piece := range awkwardPieces {
		for _, length := range []int{1 << 9, 1 << 12, 1 << 15} {
			statements := awkwardRecord(piece, length)
			b.Run(fmt.Sprintf("%q/%d", piece, length), func(b *testing.B) {
				b.SetBytes(int64(length))
				for b.Loop() {
					defaultParser.Read(statements, Context{})
				}
			})
		}
	}
}

func TestMemoryGrowsLinearly(t *testing.T) {
	allocated := func(statements []loader.Statement) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		defaultParser.Read(statements, Context{})
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	// A token for each byte, in two buffers that grow by copying, stays well below this.
	const length, mostPerByte = 1 << 15, 3000
	for _, piece := range awkwardPieces {
		if perByte := allocated(awkwardRecord(piece, length)) / length; perByte > mostPerByte {
			t.Errorf("repeating %q allocates %d bytes for each byte, want at most %d", piece, perByte, mostPerByte)
		}
	}
}
