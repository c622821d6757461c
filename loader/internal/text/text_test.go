package text_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// decode reads a byte at a time, so that every character straddles a read.
func decode(content, encodingName string) (decoded string, warnings string, err error) {
	file := loader.File{Name: "f", Open: func() (io.ReadCloser, error) {
		return io.NopCloser(iotest.OneByteReader(strings.NewReader(content))), nil
	}}
	sink := &readertest.Sink{}
	source, err := text.Open(file, loader.Options{Encoding: encodingName}, sink)
	if err != nil {
		return "", "", err
	}
	defer source.Close()
	all, err := io.ReadAll(source)
	return string(all), strings.Join(sink.Warnings, "\n"), err
}

func TestEncodings(t *testing.T) {
	want := strings.Repeat("title,extent\r\n", 400) + "Málaga “port” «CAFÉ»,3 boîtes\n"
	encode := func(target encoding.Encoding) string {
		encoded, err := target.NewEncoder().String(want)
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
	for name, test := range map[string]struct{ content, option, warning string }{
		"UTF-8":              {content: want},
		"mark":               {content: "\ufeff" + want},
		"mark over option":   {content: "\ufeff" + want, option: "latin1"},
		"UTF-16LE":           {content: encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))},
		"UTF-16BE":           {content: encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM))},
		"UTF-16LE, no mark":  {content: encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM))},
		"UTF-16BE, no mark":  {content: encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM))},
		"named":              {content: encode(charmap.Macintosh), option: "MacRoman"},
		"named Windows-1252": {content: encode(charmap.Windows1252), option: "cp1252"},
		"Windows-1252": {
			content: encode(charmap.Windows1252),
			warning: "on line 401; if that is wrong, pass --encoding",
		},
	} {
		t.Run(name, func(t *testing.T) {
			got, warnings, err := decode(test.content, test.option)
			if err != nil || got != want {
				t.Errorf("got ...%q, %v", got[max(0, len(got)-50):], err)
			}
			if !strings.Contains(warnings, test.warning) || test.warning == "" && warnings != "" {
				t.Errorf("warnings %q, want %q", warnings, test.warning)
			}
			head, err := text.Head(readertest.Bytes("f", test.content), loader.Options{Encoding: test.option}, 100)
			if err != nil || !strings.HasPrefix(string(head), "title,extent\r\n") {
				t.Errorf("Head gave %q, %v", head, err)
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	for _, test := range []struct{ content, option, want string }{
		{"é\r\nb\rc\xe9 ", "", "f: line 3: mixed encodings: byte 0xE9 is not UTF-8, but line 1 is"},
		{"\xe9 \né", "", "f: line 2: mixed encodings: 'é' is UTF-8, but byte 0xE9 on line 1 is not"},
		{"a\n\xe9 ", "utf-8", "f: line 2: byte 0xE9 is not UTF-8"},
		{"\x8d ", "", "f: line 1: byte 0x8D is neither UTF-8 nor Windows-1252"},
		{"é\xc3", "", "f: line 1: the file ends in the middle of a character"},
		{"a", "klingon", `f: unknown encoding "klingon"`},
	} {
		if _, _, err := decode(test.content, test.option); err == nil || !strings.HasPrefix(err.Error(), test.want) {
			t.Errorf("%q: got %v, want %s", test.content, err, test.want)
		}
	}
}

func TestOptionThatContradictsTheFile(t *testing.T) {
	if _, warnings, err := decode("Málaga", "latin1"); err != nil || !strings.Contains(warnings, "looks like UTF-8") {
		t.Errorf("got %q, %v", warnings, err)
	}
}

func TestStripMarkup(t *testing.T) {
	for value, want := range map[string]string{
		"  a \u00a0 b\t": "a b",
		"<p>One &amp; <em>two</em></p><P>three<br/>four": "One & two\nthree\nfour",
		`<a href="x">link</a>, <illegible>, <1950>`:      "link, <illegible>, <1950>",
		"a < b and c > d":  "a < b and c > d",
		"?id=1&copy=2":     "?id=1&copy=2",
		"one\r\n\r\n two ": "one\ntwo",
	} {
		if got := text.StripMarkup(value); got != want {
			t.Errorf("StripMarkup(%q) = %q, want %q", value, got, want)
		}
	}
}

func TestTidy(t *testing.T) {
	for value, want := range map[string]string{
		"": "", "Île Verte": "Île Verte", " a  b\u00a0c\x1dd ": "a b c d", "I\u0302le": "Île", "東京 ": "東京",
	} {
		if got := text.Tidy(value); got != want {
			t.Errorf("%q: got %q, want %q", value, got, want)
		}
	}
}
