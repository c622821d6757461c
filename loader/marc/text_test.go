package marc

import (
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader/internal/readertest"
)

func TestTextAsEditorsSaveIt(t *testing.T) {
	const content = "=LDR  00000npcaa2200000\\a\\4500\n=001  a\n=245  00$aCaf{acute}e {dollar}5 {oslash}\n{x}\n\n=001  b\n=300  \\\\$a2$fboxes\n"
	for _, saved := range []string{content, "\ufeff\n" + strings.ReplaceAll(content, "\n", "\r\n"), strings.ReplaceAll(content, "\n", "\r"),
		strings.ReplaceAll(content, " ", "\u00a0")} {
		sink := readertest.Read(t, Text, file(saved))
		if first := sink.Records[0]; sink.Outline() != "a b" || first.Title != "Café $5 ø {x}" || first.Level != "collection" ||
			readertest.Statements(sink.Records[1]) != "2 boxes" {
			t.Errorf("%q: got %s, starting with %+v", saved, sink.Outline(), first)
		}
	}
	_ = readertest.WantRefusal(t, Text, file(content+"\nGateway timeout\n"), "line 9: expected a field")
	_ = readertest.WantRefusal(t, Text, file("=001  a\n=300  \\\\2 boxes\n"), "field 300")
}

func TestDamagedLeaders(t *testing.T) {
	sound := encode("npc a", "001a", "300  $a2 boxes")
	for name, content := range map[string]string{
		"carets":      strings.ReplaceAll(sound[:leaderLength], " ", "^") + sound[leaderLength:],
		"stray bytes": sound[:10] + "\x00\xff" + sound[12:20] + "\x02\x02" + sound[22:],
		"too long":    sound[:18] + "é" + sound[19:],
		"too short":   sound[1:],
	} {
		sink := readertest.Read(t, Binary, file(content))
		if record := sink.Records[0]; record.Level != "collection" || readertest.Statements(record) != "2 boxes" {
			t.Errorf("%s: got %+v", name, record)
		}
	}
}

func TestLaterRecordsReplaceAndDelete(t *testing.T) {
	sink := readertest.Read(t, Binary,
		file(encode(unicodeBook, "001a", "0052024", "24500$aNew")+encode(unicodeBook, "001b")+encode(unicodeBook, "001c", "7730 $wb")),
		readertest.Bytes("update.mrc", encode(unicodeBook, "001a", "0052020", "24500$aOld")+encode("dam a", "001b")))
	if sink.Outline() != "a c b" || sink.Records[0].Title != "New" || sink.Records[2].Gone == "" {
		t.Errorf("got %s, starting with %+v", sink.Outline(), sink.Records[0])
	}
}

func TestAWholeNamesItsParts(t *testing.T) {
	content := encode(unicodeBook, "001a") + encode("npc a", "001b", "7740 $wa", "7740 $wc") + encode(unicodeBook, "001c")
	if got, want := readertest.Read(t, Binary, file(content)).Outline(), "a<b b c<b"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
