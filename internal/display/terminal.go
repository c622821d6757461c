package display

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// isCommand reports whether a terminal could act on a character, in place of showing it.
func isCommand(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r)
}

// Harmless writes control characters, but for tabs and line ends, as \u escapes, which JSON and Turtle read back.
func Harmless(terminal io.Writer) io.Writer { return &harmless{terminal: terminal} }

type harmless struct {
	terminal io.Writer
	// pending is the end of the last write, if what follows decides its meaning.
	pending string
}

func (h *harmless) Write(content []byte) (int, error) {
	text, out := h.pending+string(content), make([]byte, 0, len(content))
	for text != "\r" && utf8.FullRuneInString(text) {
		r, size := utf8.DecodeRuneInString(text)
		if isCommand(r) && r != '\n' && r != '\t' && !strings.HasPrefix(text, "\r\n") {
			out = fmt.Appendf(out, `\u%04X`, r)
		} else {
			out = utf8.AppendRune(out, r)
		}
		text = text[size:]
	}
	h.pending = text
	if _, err := h.terminal.Write(out); err != nil {
		return 0, err
	}
	return len(content), nil
}
