package marc

import (
	"bytes"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// decoder turns the bytes of binary records into Unicode. It goes by each record's
// bytes before its leader, which is often left as it was when a file is converted.
type decoder struct {
	sink loader.Sink
	// named and namedMARC8 are what --encoding says.
	named        encoding.Encoding
	namedMARC8   bool
	warnedOfFlag bool

	// These are about the current record and field.
	at      loader.Position
	isMARC8 bool
	warned  bool
	tag     string
	sets    characterSets
}

func newDecoder(name string, sink loader.Sink) (decoding *decoder, err error) {
	decoding = &decoder{sink: sink, namedMARC8: strings.EqualFold(strings.ReplaceAll(name, "-", ""), "marc8")}
	if name != "" && !decoding.namedMARC8 {
		decoding.named, err = text.Encoding(name)
	}
	return decoding, err
}

func (d *decoder) begin(raw []byte, at loader.Position) {
	d.at, d.warned, d.isMARC8 = at, false, d.namedMARC8
	if d.named != nil || d.namedMARC8 {
		return
	}
	flaggedUnicode := raw[characterCoding] == 'a'
	multiByte, invalid := countUTF8(raw)
	if multiByte+invalid == 0 {
		d.isMARC8 = !flaggedUnicode || bytes.IndexByte(raw, escape) >= 0
		return
	}
	// A stray byte does not make a record MARC-8, nor a chance sequence UTF-8.
	d.isMARC8 = invalid > multiByte || invalid > 0 && !flaggedUnicode
	if d.isMARC8 == flaggedUnicode && !d.warnedOfFlag {
		d.warnedOfFlag = true
		stated, found := "MARC-8", "UTF-8"
		if flaggedUnicode {
			stated, found = found, stated
		}
		d.sink.Warn(at, fmt.Sprintf("the leader says %s, but this record and any like it are read as %s; if letters come out wrong, pass --encoding",
			stated, found))
	}
}

func countUTF8(raw []byte) (multiByte, invalid int) {
	for len(raw) > 0 {
		character, size := utf8.DecodeRune(raw)
		if size > 1 {
			multiByte++
		} else if character == utf8.RuneError {
			invalid++
		}
		raw = raw[size:]
	}
	return multiByte, invalid
}

func (d *decoder) beginField(tag string) { d.tag, d.sets = tag, defaultSets }

func (d *decoder) decode(raw []byte) string {
	if d.isMARC8 {
		decoded, problem := d.sets.decode(raw)
		d.warn(problem)
		return decoded
	}
	if d.named != nil {
		if converted, err := d.named.NewDecoder().Bytes(raw); err == nil {
			raw = converted
		}
	}
	if bytes.ContainsRune(raw, utf8.RuneError) {
		d.warn("has bytes that are no characters, shown as \ufffd; --encoding names another encoding")
	}
	return strings.ToValidUTF8(string(raw), "\ufffd")
}

// warn reports the first problem of a record.
func (d *decoder) warn(problem string) {
	if problem != "" && !d.warned {
		d.warned = true
		d.sink.Warn(d.at, fmt.Sprintf("field %s %s", strings.ToValidUTF8(d.tag, "?"), problem))
	}
}
