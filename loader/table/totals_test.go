package table_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/readertest"
	"github.com/ricograph/ricograph/loader/table"
)

// counted writes the statements that count, with "+" for one that adds even if equal and "?" for a doubt.
func counted(record *loader.Record) string {
	var all []string
	for _, statement := range record.Extents {
		switch {
		case statement.Adds:
			all = append(all, "+"+statement.Text)
		case !statement.Restates:
			all = append(all, statement.Text)
		}
	}
	return strings.ReplaceAll(strings.Join(all, " "), " linear", "") + strings.Repeat("?", len(record.Doubts))
}

func TestColumnsOfOneRow(t *testing.T) {
	for content, want := range map[string]string{
		"Title,Extent 1,Extent 2\nA,1 m,1 m":                                         "1 m +1 m",
		"Title,Linear feet,Linear inches\nA,10,6":                                    "10 feet +6 inches",
		"Title,Extent 1,Extent 2\nA,2 m,1 m":                                         "2 m +1 m",
		"Title,Linear feet,Inches\nA,10,6":                                           "10 feet +6 inches",
		"Title,Linear feet,Linear inches\nA,0.5,6":                                   "0.5 feet",
		"Title,Linear feet,Linear inches\nA,10,30":                                   "10 feet?",
		"Title,Linear feet,Linear inches\nA,,30":                                     "30 inches",
		"Title,Linear feet,\n,Processed,Unprocessed\nA,2,2":                          "2 feet +2 feet",
		",Linear feet,\nTitle,Processed,Unprocessed\nA,2,3":                          "2 feet +3 feet",
		"Title,Linear feet,,\n,Processed,Unprocessed,Total\nA,2,3,5":                 "5 feet",
		"Title,Linear feet,\n,North,South\nA,2,3":                                    "2 feet +3 feet?",
		"Title,Linear feet,\n,2023,2024\nA,2,3":                                      "3 feet",
		"Title,Processed linear feet,Linear feet (unprocessed)\nA,2,3":               "2 feet +3 feet",
		"Title,Unprocessed linear feet,Linear feet\nA,2,3":                           "3 feet?",
		"Title,Extent 1,Extent 2\nA,1.5 linear feet,2.5 linear feet":                 "1.5 feet +2.5 feet",
		"Title,Extent (1),Extent (2)\nA,1 m,1 m":                                     "1 m +1 m",
		"Title,Linear feet received\nA,2":                                            "2 feet",
		"Title,Linear feet (estimated),Linear feet (measured)\nA,2,3":                "2 feet?",
		"Title,Extent\nA,\"<extent type=\"\"spaceoccupied\"\" unit='m'>2</extent>\"": `<extent type="spaceoccupied" unit='m'>2 m</extent>`,
	} {
		if got := counted(read(t, content+"\n").Records[0]); got != want {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestUnitJoinedToAMappedHeading(t *testing.T) {
	for heading, want := range map[string]string{"mlVerse": "2 mètres linéaires", "LFM_ZUGANG": "2 lfm", "nb_ml_verse": "2 mètres linéaires", "html": "2"} {
		options := loader.Options{Columns: []loader.ColumnMapping{{Field: "extent", Column: heading}}}
		sink, err := readertest.Try(table.Format, options, readertest.Bytes("f", fmt.Sprintf("Title,%s\nA,2\n", heading)))
		if err != nil || readertest.Statements(sink.Records[0]) != want {
			t.Errorf("%s: got %+v, %v", heading, sink.Records, err)
		}
	}
}

func TestRowsThatMayCoverOthers(t *testing.T) {
	for rows, want := range map[string]string{
		",All collections,7.5\nA,A,1.5\nB,B,2\nC,C,4":         "?, 1.5, 2, 4",
		"A,A,1\nB,B,2\n,North,3\nC,C,4\nD,D,1\n,South,5":      "1, 2, ?, 4, 1, ?",
		",North,3\nA,A,1\nB,B,2\n,South,5\nC,C,4\nD,D,1":      "?, 1, 2, ?, 4, 1",
		",A,1.5\n,B,2\n,C,4\n,Everything,7.5":                 "1.5, 2, 4, ?",
		",A,1.5\n,B,2\n,C,4\n,Strongroom,7.5":                 "1.5, 2, 4, 7.5?",
		"A,A,2.52\nB,B,5.01\n,Both,7.5":                       "2.52, 5.01, ?",
		",Office,ca. 7.5 m\nA,A,7 m\nB,B,50 cm":               "?, 7, 50 cm",
		"A,A,1\nB,B,2\nC,C,3\nD,D,6":                          "1, 2, 3, 6",
		"A,A,1\nB,B,2\n,Loose maps,4":                         "1, 2, 4",
		"A,A,2.5\nB,B,4\n,Summa,6.5\nC,C,1\n,Totale:,7.5":     "2.5, 4, 1",
		"D,Mill,6.5\nD/1,A,1.5\nD/2,B,2\nD/3,C,3":             "6.5, 1.5, 2, 3",
		"MS 1,Mill,3\nMS 1.1,Letters,2\nMS 1.2,Accounts,0.25": "3, 2?, 0.25?",
	} {
		var got []string
		for _, record := range read(t, "Reference,Title,Extent (m)\n"+rows+"\n").Records {
			got = append(got, strings.ReplaceAll(counted(record), " m", ""))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%q: got %q, want %s", rows, got, want)
		}
	}
}

func TestMaterialThatHasLeft(t *testing.T) {
	var got []string
	for _, record := range read(t, "Title,Linear feet,Status,Location,Deaccessioned\nA,1,Discarded,,\nB,1,,Destroyed,\nC,1,,,yes\nD,3,Processed,North,1\n").Records {
		got = append(got, record.Gone)
	}
	if want := "discarded,destroyed,deaccessioned,"; strings.Join(got, ",") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

func TestHierarchyUnderUnknownHeadings(t *testing.T) {
	for content, want := range map[string]string{
		"Finding key,Title,Extent\nZQ,A,6 m\nZQ/1,B,2 m": "ZQ ZQ/1<ZQ",
		"Key,Tier,Title,Date\nF1,Fonds,A,\nF1-1,File,B,": "F1 F1-1<F1",
		"Season,Title,Extent\n1900,A,6 m\n1900/01,B,2 m": "record-1 record-2",
	} {
		sink, err := readertest.Try(table.Format, loader.Options{}, readertest.Bytes("f", content))
		if err != nil || sink.Outline() != want {
			t.Errorf("%q: got %s, %v, want %s", content, sink.Outline(), err, want)
		}
	}
}

func TestLevelsWithoutParentsLeaveDoubts(t *testing.T) {
	records := read(t, "Titel;Nivå;Omfång\nA;Arkiv;3 m\nB;Serie;2 m\nC;Arkiv;1 m\n").Records
	if len(records[0].Doubts)+len(records[2].Doubts) > 0 || len(records[1].Doubts) != 1 || !records[1].Doubts[0].LeftOut {
		t.Errorf("got %+v, %+v, %+v", records[0].Doubts, records[1].Doubts, records[2].Doubts)
	}
}

func TestWhatASpreadsheetLeavesBehind(t *testing.T) {
	sink := read(t, "Reference,Title,Linear metres\nA,Mill,=\"2.5\"\nB,Farm,01-May\nC,Count,4\n,Average,3.25\n")
	var got []string
	for _, record := range sink.Records {
		got = append(got, counted(record))
	}
	if want := "2.5 metres|01-May|4 metres"; strings.Join(got, "|") != want {
		t.Errorf("got %q, want %s", got, want)
	}
	readertest.WantMessages(t, sink.Warnings, `row 3: the extent "01-May" is a date`, "row 5: left out")
}

func TestIndentedRowsAreDoubted(t *testing.T) {
	for content, want := range map[string]string{
		"Mill,9 m\n  Letters,2 m\n    Drafts,1 m\n\u00a0\u00a0Ledgers,3 m\nGuild,7 m": "9 m, 2 m?, 1 m?, 3 m?, 7 m",
		"Mill,9 m\nGuild,\n  Letters,2 m\n    Drafts,1 m\n  Ledgers,4 m":              "9 m, , 2 m, 1 m?, 4 m",
		"Mill,19 m\n Guild,  2 m\nFerry,4 m":                                          "19 m, 2 m, 4 m",
	} {
		var got []string
		for _, record := range read(t, "Title,Extent\n"+content+"\n").Records {
			got = append(got, counted(record))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%q: got %q, want %s", content, got, want)
		}
	}
}
