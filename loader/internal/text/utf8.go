package text

import (
	"bytes"
	"fmt"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"

	"github.com/ricograph/ricograph/loader"
)

// utf8Checker passes UTF-8 through. The first character beyond ASCII settles whether
// the file is UTF-8 or Windows-1252, and a later one that disagrees is an error.
type utf8Checker struct {
	transform.NopResetter
	file        string
	mayFallBack bool
	warn        func(message string)

	lineEnds            int
	afterCarriageReturn bool
	// These are the first line with a multi-byte character and the first bad byte, or zero.
	multiByteLine, badLine int
	badByte                byte
}

func (c *utf8Checker) Transform(target, source []byte, atEOF bool) (written, read int, err error) {
	for read < len(source) {
		rest := source[read:min(len(source), read+len(target)-written)]
		plain := asciiPrefix(rest)
		c.countLineEnds(rest[:plain])
		written += copy(target[written:], rest[:plain])
		if read += plain; read == len(source) {
			break
		}
		if len(target)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		if !atEOF && !utf8.FullRune(source[read:]) {
			return written, read, transform.ErrShortSrc
		}
		character, size, err := c.decode(source, read)
		if err != nil {
			return written, read, err
		}
		c.afterCarriageReturn = false
		written += utf8.EncodeRune(target[written:], character)
		read += size
	}
	return written, read, nil
}

// decode reads the character beyond ASCII that starts at source[offset].
func (c *utf8Checker) decode(source []byte, offset int) (character rune, size int, err error) {
	here := loader.Position{File: c.file, Unit: loader.Line, Number: c.lineEnds + 1}
	character, size = utf8.DecodeRune(source[offset:])
	switch {
	case size > 1 && c.badLine == 0:
		if c.multiByteLine == 0 {
			c.multiByteLine = here.Number
		}
		return character, size, nil
	case size > 1 && !isCapitalBeforePunctuation(source[offset:offset+size]):
		return 0, 0, here.Errorf("mixed encodings: %q is UTF-8, but byte 0x%02X on line %d is not; save the file as UTF-8, or pass --encoding",
			character, c.badByte, c.badLine)
	case !utf8.FullRune(source[offset:]) && c.multiByteLine > 0:
		return 0, 0, here.Errorf("the file ends in the middle of a character; it seems to be cut short")
	case c.multiByteLine > 0:
		return 0, 0, here.Errorf("mixed encodings: byte 0x%02X is not UTF-8, but line %d is; save the file as UTF-8, or pass --encoding",
			source[offset], c.multiByteLine)
	case !c.mayFallBack:
		return 0, 0, here.Errorf("byte 0x%02X is not UTF-8; name the file's true encoding with --encoding", source[offset])
	}
	character = charmap.Windows1252.DecodeByte(source[offset])
	if character == utf8.RuneError || unicode.IsControl(character) {
		return 0, 0, here.Errorf("byte 0x%02X is neither UTF-8 nor Windows-1252; name the file's encoding with --encoding", source[offset])
	}
	if c.badLine == 0 {
		c.badLine, c.badByte = here.Number, source[offset]
		c.warn(fmt.Sprintf("not UTF-8, so read as Windows-1252, which gives %q on line %d; if that is wrong, pass --encoding",
			repairUTF8(wordAround(source, offset)), here.Number))
	}
	return character, 1, nil
}

// isCapitalBeforePunctuation finds Windows-1252 that is valid UTF-8 by chance, as in
// «CAFÉ» or „Fuß“. UTF-8 has those pairs only for phonetic signs and rare scripts.
func isCapitalBeforePunctuation(sequence []byte) bool {
	return len(sequence) == 2 &&
		bytes.IndexByte([]byte("\xc8\xc9\xd3\xdf"), sequence[0]) >= 0 &&
		bytes.IndexByte([]byte("\x85\x92\x93\x94\xa0\xab\xbb"), sequence[1]) >= 0
}

func (c *utf8Checker) countLineEnds(ascii []byte) {
	if len(ascii) == 0 {
		return
	}
	c.lineEnds += bytes.Count(ascii, []byte("\n"))
	if returns := bytes.Count(ascii, []byte("\r")); returns > 0 {
		c.lineEnds += returns - bytes.Count(ascii, []byte("\r\n"))
	}
	if c.afterCarriageReturn && ascii[0] == '\n' {
		c.lineEnds--
	}
	c.afterCarriageReturn = ascii[len(ascii)-1] == '\r'
}

func asciiPrefix(data []byte) int {
	for index, value := range data {
		if value >= utf8.RuneSelf {
			return index
		}
	}
	return len(data)
}

func wordAround(data []byte, offset int) []byte {
	const reach = 20
	inWord := func(value byte) bool { return value >= utf8.RuneSelf || unicode.IsLetter(rune(value)) }
	start, end := offset, offset
	for start > max(0, offset-reach) && inWord(data[start-1]) {
		start--
	}
	for end < min(len(data), offset+reach) && inWord(data[end]) {
		end++
	}
	return data[start:end]
}

// repairUTF8 reads each byte that is not UTF-8 as Windows-1252.
func repairUTF8(data []byte) []byte {
	if utf8.Valid(data) {
		return data
	}
	repaired := make([]byte, 0, len(data))
	for len(data) > 0 {
		character, size := utf8.DecodeRune(data)
		if character == utf8.RuneError && size == 1 {
			character = charmap.Windows1252.DecodeByte(data[0])
		}
		repaired = utf8.AppendRune(repaired, character)
		data = data[size:]
	}
	return repaired
}
