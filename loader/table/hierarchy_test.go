package table_test

import (
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
	"github.com/ricograph/ricograph/loader/table"
)

func TestInferredHierarchy(t *testing.T) {
	for content, want := range map[string]string{
		"ref,title,extent\nA,x,3 m\nA/1,x,2 m\nA/1/1,x,1 m\nB/1,x,1 m\n":               "A A/1<A A/1/1<A/1 B/1",
		"ref,level,extent\nA,Series,3 m\nA/1,Series,2 m\nA/1/1,File,\nA/1/1/2,File,\n": "A A/1<A A/1/1<A/1 A/1/1/2<A/1",
		"ref,parent,level,extent\nA,,Fonds,3 m\nA.1,,Series,2 m\n":                     "A A.1<A",
		"PID,title,RELS_EXT_isMemberOf_uri_ms\na:1,x,\na:2,y,info:fedora/a:1\n":        "a:1 a:2<a:1",
		"ref,hierarchy,title,extent\nA,1,x,\nB,3,x,\nC,3,x,\nD,2,x,\nE,3,x,\nF,,x,\n":  "A B<#1 C<#1 D<#1 E<#4 F",
	} {
		if got := read(t, content).Outline(); got != want {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestLevelsAsAnOutline(t *testing.T) {
	file := readertest.Bytes("f", "ref,level,extent\nA,Fonds,\nB,Box,\nC,File,\nD,Box,\nE,Series,\nF,Item,\nG,File,\nH,Collection,\n")
	sink, err := readertest.Try(table.Format, loader.Options{Columns: []loader.ColumnMapping{{Field: "depth", Column: "level"}}}, file)
	if want := "A B<#1 C<#2 D<#1 E<#4 F<#5 G<#5 H"; err != nil || sink.Outline() != want || sink.Records[5].Level != "Item" {
		t.Errorf("got %s and %v, want %s", sink.Outline(), err, want)
	}
}

func TestShelvesThatMayBeCountedTwice(t *testing.T) {
	for content, test := range map[string]struct {
		records  int
		warnings []string
	}{
		"ref,title,extent\nMS 1,A,3 m\nMS 1.1,B,2 m\n":                             {2, []string{`if "MS 1.1" is within "MS 1"`}},
		"title,series,Linear feet\nA,,10\n,Letters,6\n,Maps,4\n":                   {3, []string{`row 3: an extent with no title`}},
		"title,series,Linear feet\nA,Letters,6\nA,Maps,4\nA,Total,10\nB,Total,2\n": {3, []string{"row 4: left out: it seems to be a total"}},
		"title,Linear feet\nA,1\nB,1\nC,2\n":                                       {3, nil},
		"ref,title,Linear feet,room\nMS 1,A,10,North\nMS 1,A,10,South\n":           {2, []string{`"MS 1" is on the row above too`}},
		"ref,title,extent,portion\nMS 1,A,10 m,whole\nMS 1,A,2 m,part\n":           {2, []string{`"MS 1" is on the row above too`}},
		"ref,title,extent\nMS 1,Letters,1 folder\nMS 1,Letters,1 folder\n":         {2, nil},
		"id,title,extent\n7,A,2 m\n8,B,1 m\n7,A,2 m\n":                             {2, []string{`row 4: left out: it repeats the earlier row with the id "7"`}},
	} {
		sink := read(t, content)
		if len(sink.Records) != test.records {
			t.Errorf("%q: got %d records", content, len(sink.Records))
		}
		readertest.WantMessages(t, sink.Warnings, test.warnings...)
	}
}
