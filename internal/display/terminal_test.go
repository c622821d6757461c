package display

import (
	"io"
	"strings"
	"testing"
)

func TestHarmlessEscapesCommandsHoweverTheWritesAreCut(t *testing.T) {
	const text, want = "é\t\x1b[2J\u009b\x9b\u202e\ra\r\n", "é\t\\u001B[2J\\u009B\ufffd\\u202E\\u000Da\r\n"
	for cut := range len(text) {
		var out strings.Builder
		terminal := Harmless(&out)
		for _, part := range []string{text[:cut], text[cut:]} {
			if n, err := io.WriteString(terminal, part); n != len(part) || err != nil {
				t.Fatal(n, err)
			}
		}
		if out.String() != want {
			t.Errorf("cut at %d: got %q", cut, &out)
		}
	}
}
