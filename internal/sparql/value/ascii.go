package value

import (
	byteorder "encoding/binary"
	"unicode/utf8"
)

// everyByte times a byte is that byte in each place of a word.
const everyByte = 0x0101010101010101

// LowerASCII returns text in lower case, in buffer's memory if it fits. ok is false if text is not all ASCII.
func LowerASCII(buffer []byte, text string) (lower []byte, ok bool) {
	const highBits = utf8.RuneSelf * everyByte
	var padding [8]byte
	lower = append(append(buffer[:0], text...), padding[:]...)
	for at := 0; at < len(text); at += len(padding) {
		word := byteorder.LittleEndian.Uint64(lower[at:])
		if word&highBits != 0 {
			return lower, false
		}
		// The first sum sets a byte's high bit from "A" on, and the second after "Z".
		capitals := (word + (utf8.RuneSelf-'A')*everyByte) &^ (word + (utf8.RuneSelf-'Z'-1)*everyByte) & highBits
		byteorder.LittleEndian.PutUint64(lower[at:], word|capitals>>2)
	}
	return lower[:len(text)], true
}
