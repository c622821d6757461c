package marc

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/links"
)

// Binary reads ISO 2709, in UTF-8 or MARC-8.
var Binary = loader.Format{Name: "marc", Detect: detectBinary, Read: readBinary}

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

// opening matches a leader and the first entry of a directory. The length may be anything.
var opening = regexp.MustCompile(`^[ -~]{5}[a-z ][a-z][ -~]{3}(?:22[ -~]{12}|[ -~]{10}45[ -~]{2})\w{3}\d{9}`)

func detectBinary(file loader.File, _ loader.Options) (bool, error) {
	const headSize = 256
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
	if head = trimPadding(head); bytes.HasPrefix(head, []byte("=LDR ")) {
		return false, whole.Errorf("this is MarcEdit's text form of MARC; compile it to .mrc, or export MARCXML")
	}
	return opening.Match(head), nil
}

// trimPadding leaves the spaces of a leader whose length is blank.
func trimPadding(raw []byte) []byte {
	if start := bytes.TrimLeft(raw, padding[1:]); opening.Match(start) {
		return start
	}
	return bytes.TrimLeft(raw, padding)
}

func readBinary(files []loader.File, options loader.Options, sink loader.Sink) error {
	return links.Read(files, func(file loader.File, sink loader.Sink, visit func(links.Record) error) error {
		return readRecords(file, options, sink, visit)
	}, sink)
}

// readRecords finds records by their terminators, since the lengths in leaders are often wrong.
func readRecords(file loader.File, options loader.Options, sink loader.Sink, visit func(links.Record) error) error {
	records := catalogue{whole: loader.Position{File: file.Name}, sink: sink}
	characters, err := newDecoder(options.Encoding, sink)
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
			if err := readRecord(raw, err == nil, at, characters, &records, visit); err != nil {
				return err
			}
			at.Number++
		}
		if err != nil {
			return records.Finish()
		}
	}
}

func readRecord(raw []byte, terminated bool, at loader.Position, characters *decoder, records *catalogue,
	visit func(links.Record) error,
) error {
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
		}
	}
	record, err := records.convert(&source, at)
	if record.Record == nil {
		return err
	}
	record.Position, record.ID = at, cmp.Or(record.ID, "record-"+strconv.Itoa(at.Number))
	return visit(record)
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
	case end < 0 && opening.Match(raw):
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
		if !whole && (index < len(fields)-1 || isMapped(fields[index].tag)) {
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
