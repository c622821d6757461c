// Package text turns an input file into UTF-8, and tidies the values read from it.
package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/ricograph/ricograph/loader"
)

const (
	// sniffSize is how much of a file is looked at to tell UTF-16 from single bytes.
	sniffSize = 4096
	readSize  = 32 << 10
)

// Open streams a file as UTF-8, without its byte-order mark.
//
// A mark decides the encoding, then options.Encoding. Otherwise the file is UTF-16
// if it has that pattern of zero bytes, or else UTF-8. If it is not UTF-8 anywhere,
// it is read as Windows-1252 and sink, which may be nil, gets a warning.
// Errors, from Open and from reading, are *loader.Error. One for a bad byte comes
// after all the text before that byte.
func Open(file loader.File, options loader.Options, sink loader.Sink) (io.ReadCloser, error) {
	whole := loader.Position{File: file.Name}
	source, err := file.Open()
	if err != nil {
		return nil, &loader.Error{Position: whole, Cause: err}
	}
	warn := func(message string) {
		if sink != nil {
			sink.Warn(whole, message)
		}
	}
	raw := bufio.NewReaderSize(source, readSize)
	start, err := raw.Peek(sniffSize)
	if err != nil && !errors.Is(err, io.EOF) {
		source.Close()
		return nil, &loader.Error{Position: whole, Cause: err}
	}
	known, markSize := markedEncoding(start)
	if known == nil {
		if known, err = unmarkedEncoding(start, options.Encoding, warn); err != nil {
			source.Close()
			return nil, &loader.Error{Position: whole, Cause: err}
		}
	}
	_, _ = raw.Discard(markSize) // Peek has buffered the mark.

	var decoder transform.Transformer = &utf8Checker{file: file.Name, mayFallBack: known == nil, warn: warn}
	if known != nil && known != unicode.UTF8 {
		decoder = known.NewDecoder()
	}
	return &decoded{text: transform.NewReader(raw, decoder), Closer: source, whole: whole}, nil
}

// Head returns up to size bytes from the start of a file, as UTF-8, for detection.
// It reads past bad bytes, which reading the file proper will report.
func Head(file loader.File, options loader.Options, size int) ([]byte, error) {
	source, err := file.Open()
	if err != nil {
		return nil, &loader.Error{Position: loader.Position{File: file.Name}, Cause: err}
	}
	defer source.Close()
	start, err := io.ReadAll(io.LimitReader(source, int64(size)))
	if err != nil {
		return nil, &loader.Error{Position: loader.Position{File: file.Name}, Cause: err}
	}
	known, markSize := markedEncoding(start)
	if known == nil {
		if known, err = unmarkedEncoding(start, options.Encoding, func(string) {}); err != nil {
			return nil, &loader.Error{Position: loader.Position{File: file.Name}, Cause: err}
		}
	}
	start = start[markSize:]
	if known == nil || known == unicode.UTF8 {
		return repairUTF8(start), nil
	}
	return known.NewDecoder().Bytes(start)
}

// decoded gives a position to the errors of the underlying file.
type decoded struct {
	text io.Reader
	io.Closer
	whole loader.Position
}

func (d *decoded) Read(buffer []byte) (int, error) {
	count, err := d.text.Read(buffer)
	if err == nil || errors.Is(err, io.EOF) {
		return count, err
	}
	if _, placed := errors.AsType[*loader.Error](err); !placed {
		err = &loader.Error{Position: d.whole, Cause: err}
	}
	return count, err
}

// byteOrderMarks lists UTF-32 first, because its little-endian mark begins like that of UTF-16.
var byteOrderMarks = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	{"\xef\xbb\xbf", unicode.UTF8},
}

func markedEncoding(start []byte) (marked encoding.Encoding, markSize int) {
	for _, candidate := range byteOrderMarks {
		for bytes.HasPrefix(start[markSize:], []byte(candidate.mark)) {
			markSize += len(candidate.mark) // Saving a file twice can double its mark.
		}
		if markSize > 0 {
			return candidate.encoding, markSize
		}
	}
	return nil, 0
}

// unmarkedEncoding returns nil where only the rest of the file can tell.
func unmarkedEncoding(start []byte, name string, warn func(string)) (encoding.Encoding, error) {
	var named encoding.Encoding
	if name != "" {
		var err error
		if named, err = Encoding(name); err != nil {
			return nil, err
		}
	}
	if wide := unmarkedUTF16(start[:min(len(start), sniffSize)]); wide != nil {
		return wide, nil
	}
	if named != nil && named != unicode.UTF8 && looksLikeUTF8(start) {
		warn(fmt.Sprintf("read as %s, but the text looks like UTF-8; if letters come out wrong, pass --encoding utf-8", name))
	}
	return named, nil
}

// unmarkedUTF16 finds the zero byte that UTF-16 puts beside each ASCII character.
func unmarkedUTF16(start []byte) encoding.Encoding {
	var zeros [2]int
	for index, value := range start {
		if value == 0 {
			zeros[index%2]++
		}
	}
	const lopsided = 8
	switch {
	case zeros[0]+zeros[1] <= len(start)/lopsided:
		return nil
	case zeros[1] > lopsided*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > lopsided*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func looksLikeUTF8(start []byte) bool {
	multiByte := false
	for utf8.FullRune(start) {
		character, size := utf8.DecodeRune(start)
		if character == utf8.RuneError && size == 1 {
			return false
		}
		multiByte = multiByte || size > 1
		start = start[size:]
	}
	return multiByte
}

// encodingAliases are names that people type and the registries lack.
var encodingAliases = map[string]string{
	"latin-1": "latin1", "macroman": "macintosh", "mac-roman": "macintosh", "ansi": "windows-1252",
	"utf16": "utf-16", "utf-8-sig": "utf-8", "cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr",
}

// Encoding returns the character encoding of that name. As in a browser,
// ISO-8859-1 and ASCII stand for Windows-1252.
func Encoding(name string) (encoding.Encoding, error) {
	label := strings.ToLower(strings.TrimSpace(name))
	if alias, ok := encodingAliases[label]; ok {
		label = alias
	}
	if found, err := htmlindex.Get(label); err == nil && found != encoding.Replacement {
		return found, nil
	}
	if found, err := ianaindex.IANA.Encoding(label); err == nil && found != nil {
		return found, nil
	}
	return nil, fmt.Errorf("unknown encoding %q; --encoding takes names such as utf-8, utf-16, windows-1252, iso-8859-2 and macintosh", name)
}
