package marc

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/links"
)

// Binary reads ISO 2709, in UTF-8 or MARC-8.
var Binary = loader.Format{Name: "marc", Detect: detectBinary, Read: reader(readRecords)}

const (
	recordTerminator  = 0x1D
	fieldTerminator   = 0x1E
	subfieldDelimiter = 0x1F

	tagLength, directoryEntryLength = 3, 12
	// maxRecordSize is ten times what a leader can state, since systems do export larger records.
	maxRecordSize = 1 << 20
	// padding may stand between records.
	padding = " \t\r\n\x00\x1a\ufeff"
)

// opens reports whether a record starts here. Any part of its leader may be damaged, as long as a directory follows.
func opens(raw []byte) bool {
	if len(raw) < leaderLength+directoryEntryLength || !isDirectory(raw[leaderLength:leaderLength+directoryEntryLength]) {
		return false
	}
	end := bytes.IndexByte(raw, fieldTerminator)
	return end > leaderLength && isDirectory(raw[leaderLength:end]) ||
		unicode.IsLetter(rune(raw[recordType])) && (string(raw[10:12]) == "22" || string(raw[20:22]) == "45")
}

func isDirectory(raw []byte) bool {
	for listed := range slices.Chunk(raw, directoryEntryLength) {
		if len(listed) < directoryEntryLength || !isTag(listed[:tagLength]) || len(bytes.Trim(listed[tagLength:], "0123456789")) > 0 {
			return false
		}
	}
	return len(raw) > 0
}

func isTag(tag []byte) bool {
	return len(tag) == tagLength && !slices.ContainsFunc(tag, func(character byte) bool {
		return (character < '0' || character > '9') && (character|0x20 < 'a' || character|0x20 > 'z')
	})
}

// resizeLeader mends a leader that has gained or lost a few bytes, and returns nil for any other record.
// Its codes are taken to start at its first letter.
func resizeLeader(raw []byte) []byte {
	const mostBytes = 3
	end := bytes.IndexByte(raw, fieldTerminator)
	for length := leaderLength - mostBytes; length <= leaderLength+mostBytes && length < end; length++ {
		if length != leaderLength && isDirectory(raw[length:end]) {
			leader := bytes.Repeat([]byte(" "), leaderLength)
			if codes := bytes.IndexFunc(raw[:length], unicode.IsLetter); codes >= recordStatus-mostBytes && codes <= recordStatus+mostBytes {
				copy(leader[recordStatus:characterCoding+1], raw[codes:])
			}
			return append(leader, raw[length:]...)
		}
	}
	return nil
}

func detectBinary(file loader.File, _ loader.Options) (bool, error) {
	const headSize = 16 << 10
	whole := loader.Position{File: file.Name}
	source, err := file.Open()
	if err != nil {
		return false, &loader.Error{Position: whole, Cause: err}
	}
	defer source.Close()
	head, err := io.ReadAll(io.LimitReader(source, headSize))
	if err != nil {
		return false, &loader.Error{Position: whole, Cause: err}
	}
	head = trimPadding(head)
	return opens(head) || resizeLeader(head) != nil, nil
}

// trimPadding leaves the spaces of a leader whose length is blank.
func trimPadding(raw []byte) []byte {
	if start := bytes.TrimLeft(raw, padding[1:]); opens(start) {
		return start
	}
	return bytes.TrimLeft(raw, padding)
}

// readRecords finds records by their terminators, since the lengths in leaders are often wrong.
func readRecords(file loader.File, options loader.Options, records *catalogue, visit func(links.Record) error) error {
	characters, err := newDecoder(options.Encoding, records.sink)
	if err != nil {
		return &loader.Error{Position: records.whole, Cause: err}
	}
	source, err := file.Open()
	if err != nil {
		return &loader.Error{Position: records.whole, Cause: err}
	}
	defer source.Close()

	content := bufio.NewReaderSize(source, maxRecordSize)
	for at := (loader.Position{File: file.Name, Unit: loader.RecordNumber, Number: 1}); ; {
		raw, err := content.ReadSlice(recordTerminator)
		if errors.Is(err, bufio.ErrBufferFull) {
			return at.Errorf("the record is longer than the limit of %d MiB", maxRecordSize>>20)
		} else if err != nil && !errors.Is(err, io.EOF) {
			return &loader.Error{Position: at, Cause: err}
		}
		if raw = trimPadding(bytes.TrimSuffix(raw, []byte{recordTerminator})); len(raw) > 0 {
			if err := readRecord(raw, err == nil, at, characters, records, visit); err != nil {
				return err
			}
			at.Number++
		}
		if err != nil {
			return nil
		}
	}
}

func readRecord(raw []byte, terminated bool, at loader.Position, characters *decoder, records *catalogue,
	visit func(links.Record) error,
) error {
	if mended := resizeLeader(raw); mended != nil {
		records.sink.Warn(at, "the leader is not 24 bytes long; the record's fields are sound, and are read")
		raw = mended
	}
	fields, err := splitFields(raw)
	if err != nil {
		return &loader.Error{Position: at, Cause: err}
	}
	if !terminated {
		records.sink.Warn(at, "the file stops before the end of this record; all that is read from the record is there, but later records may be missing")
	}
	source := entry{leader: string(raw[:leaderLength])}
	characters.begin(raw, at)
	for _, found := range fields {
		if isMapped(found.tag) {
			source.fields = append(source.fields, found.decode(characters))
		} else if isTag([]byte(found.tag)) {
			source.fields = append(source.fields, dataField{tag: found.tag})
		}
	}
	return records.send(&source, at, visit)
}

type rawField struct {
	tag string
	// start is where the directory says that the content is.
	start   string
	content []byte
}

// splitFields finds fields by their terminators too, and takes from the directory only their
// tags and order. Its offsets are wrong in any file that was converted as if it were text.
func splitFields(raw []byte) ([]rawField, error) {
	end := bytes.IndexByte(raw, fieldTerminator)
	switch {
	case end < 0 && opens(raw):
		return nil, errors.New("the record ends inside its directory; the file seems to be cut short")
	case end < leaderLength || (end-leaderLength)%directoryEntryLength != 0:
		return nil, fmt.Errorf("%q is not the start of a MARC leader and directory", raw[:min(len(raw), leaderLength)])
	}
	var fields []rawField
	for listed := range slices.Chunk(raw[leaderLength:end], directoryEntryLength) {
		const startOffset = 7
		text := string(listed)
		fields = append(fields, rawField{tag: text[:tagLength], start: text[startOffset:]})
	}
	data := bytes.TrimRight(raw[end+1:], padding)
	// Past the size that five digits can state, the offsets wrap round or stick, and the directory's order is all there is.
	const largestOffset = 99_999
	if len(data) <= largestOffset {
		slices.SortStableFunc(fields, func(first, second rawField) int { return cmp.Compare(first.start, second.start) })
	}
	for index := range fields {
		var whole bool
		fields[index].content, data, whole = bytes.Cut(data, []byte{fieldTerminator})
		// A link or a local field at the very end is no reason to lose the description.
		if tag := fields[index].tag; !whole && index == len(fields)-1 && tag == "856" {
			fields[index].content = nil
		} else if !whole && (index < len(fields)-1 || isMapped(tag) && tag < "900") {
			return nil, fmt.Errorf("the record ends in field %d of %d; the file is damaged or cut short", index+1, len(fields))
		}
	}
	if len(data) > 0 {
		return nil, fmt.Errorf("the record goes on after the %d fields that its directory lists; the file is damaged", len(fields))
	}
	return fields, nil
}

func (f rawField) decode(characters *decoder) dataField {
	decoded := dataField{tag: f.tag}
	characters.beginField(f.tag)
	if f.tag < "010" {
		decoded.value = characters.decode(f.content)
		return decoded
	}
	indicators, rest, _ := bytes.Cut(f.content, []byte{subfieldDelimiter})
	copy(decoded.indicators[:], indicators)
	for part := range bytes.SplitSeq(rest, []byte{subfieldDelimiter}) {
		if len(part) > 1 {
			decoded.subfields = append(decoded.subfields, subfield{part[0], clean(characters.decode(part[1:]))})
		}
	}
	return decoded
}
