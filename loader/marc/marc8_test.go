package marc

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/testrig/suites"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
)

func TestCharacters(t *testing.T) {
	for _, test := range []struct{ leader, encoding, title, want, warning string }{
		{leader: marc8Book, title: "\xa1\xe2od\xe2z, Vi\xf2\xe3et, \xebt\xecs", want: "Łódź, Việt, t͡s"},
		{leader: marc8Book, title: "\x88The \x89H\x1bb2\x1bsO &#x263A; &amp; co", want: "The H₂O ☺ &amp; co"},
		{leader: marc8Book, title: "\x1b(NwOJNA\x1b(B 1812", want: "Война 1812"},
		{leader: marc8Book, title: "\x1b(2`a\x1b(B b", want: "\ufffd\ufffd b", warning: "record 1: field 245 is partly in a script"},
		{leader: marc8Book, title: "caf\xe9 noir", want: "caf \u030cnoir", warning: "not sound MARC-8"},
		{leader: marc8Book, title: "caf\xe9 noir", encoding: "latin1", want: "café noir"},
		{leader: marc8Book, title: "café", want: "café", warning: "the leader says MARC-8"},
		{leader: unicodeBook, title: "cafe\u0301", want: "café"},
		{leader: unicodeBook, title: "caf\xe2e", want: "café", warning: "the leader says UTF-8"},
		{leader: unicodeBook, title: "caf\xe2e", encoding: "MARC-8", want: "café"},
		{leader: unicodeBook, title: "été \xc3", want: "été \ufffd", warning: "no characters"},
	} {
		sink, err := readertest.Try(Binary, loader.Options{Encoding: test.encoding}, file(encode(test.leader, "24500$a"+test.title)))
		if err != nil {
			t.Fatal(err)
		}
		if got := sink.Records[0].Title; got != test.want {
			t.Errorf("%q: got %q, want %q", test.title, got, test.want)
		}
		if test.warning == "" {
			readertest.WantMessages(t, sink.Warnings)
		} else {
			readertest.WantMessages(t, sink.Warnings, test.warning)
		}
	}
}

// agreeWithYaz compares a file's records with those read from yaz's conversion of it to MARCXML.
// It passes over the records that drew a warning.
func agreeWithYaz(t *testing.T, path string) {
	t.Helper()
	converted, err := exec.Command(suites.Program(t, "yaz-marcdump"), "-f", "marc8", "-t", "utf8", "-o", "marcxml", path).Output()
	if err != nil {
		t.Fatal(err)
	}
	ours, theirs := readertest.Read(t, Binary, readertest.Path(path)), readertest.Read(t, XML, readertest.Bytes("yaz.xml", converted))
	if len(ours.Records) != len(theirs.Records) {
		t.Fatalf("got %d records, want %d", len(ours.Records), len(theirs.Records))
	}
	warnings := strings.Join(ours.Warnings, "\n")
	for index, record := range ours.Records {
		if want := *theirs.Records[index]; !strings.Contains(warnings, record.Position.String()+":") {
			want.Position = loader.Position{Number: index + 1}
			readertest.WantRecords(t, []*loader.Record{record}, want)
		}
	}
}

func TestEveryCharacterAgreesWithYaz(t *testing.T) {
	var content strings.Builder
	for low := range extendedLatinCharacters {
		content.WriteString(encode(marc8Book, "500  $ax"+string([]byte{low | 0x80})+"ay"))
	}
	for letter := byte('@'); letter <= '~'; letter++ {
		content.WriteString(encode(marc8Book, "500  $a\x1b(N"+string(letter)+"\x1b(B"))
	}
	for set, small := range smallSets {
		content.WriteString(encode(marc8Book, "500  $a\x1b"+string(set)+small.bytes+"\x1bs"))
	}
	readertest.WantMessages(t, readertest.Read(t, Binary, file(content.String())).Warnings)
	path := filepath.Join(t.TempDir(), "characters.mrc")
	if err := os.WriteFile(path, []byte(content.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	agreeWithYaz(t, path)
}

func TestMARC8CorpusAgreesWithYaz(t *testing.T) {
	for _, name := range []string{
		"gpo/basic_coll_el_marc8.mrc", "marc4j/brkrtest.mrc", "marc4j/cyrillic_capital_e.mrc", "marc4j/selectedRecs.mrc",
		"uva-solrmarc/specTestRecs.mrc", "uva-solrmarc/uva_001_2000.mrc",
	} {
		t.Run(name, func(t *testing.T) { agreeWithYaz(t, suites.Path(t, "corpus", "marc", name)) })
	}
}
