package main

// A made-up AtoM site: fonds of very unequal size, with series, subseries,
// files and items, and extents at every level. A seed always gives the same files.

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

const (
	// atomRowsPerFile is where AtoM splits an export.
	atomRowsPerFile = 10_000
	// leastRecords is enough for a hierarchy.
	leastRecords = 100
)

var atomColumns = []string{
	"legacyId", "parentId", "identifier", "title", "levelOfDescription", "extentAndMedium", "repository", "scopeAndContent",
	"subjectAccessPoints", "eventDates", "eventTypes", "eventStartDates", "eventEndDates", "eventActors", "publicationStatus", "culture",
}

// level says how the records of one level are described.
type level struct {
	name string
	// The shares of records that have each field.
	extent, date, creator, note float64
	// size is a typical quantity, and children the mean number of records directly beneath.
	size, children float64
	// statements are extents, in which # is a whole number and ~ a decimal one.
	statements []string
}

var levels = []level{
	{"Fonds", 0.92, 1, 1, 1, 12, 5, []string{
		"~ m of textual records", "~ m of textual records. - # photographs : b&w ; 20 x 25 cm", "~ linear feet (# boxes)",
		"~ m of textual records and other material", "# boxes", "~ cubic feet", "~ linear metres\n# maps\n~ GB",
	}},
	{"Series", 0.75, 0.9, 0.15, 0.7, 3, 3, []string{
		"~ m of textual records", "# cm of textual records", "# boxes", "# volumes", "~ linear feet", "# photographs, # negatives",
	}},
	{"Subseries", 0.55, 0.8, 0.05, 0.3, 4, 12, []string{"# cm of textual records", "# boxes", "# folders", "# cm of graphic material"}},
	{"File", 0.6, 0.7, 0.02, 0.1, 3, 0.6, []string{
		"1 folder", "1 folder", "# folders", "# cm of textual records", "1 volume (# pages)", "# photographs : col. ; 10 x 15 cm", "# MB (# digital files)",
	}},
	{"Item", 0.8, 0.6, 0.1, 0.1, 5, 0, []string{
		"1 photograph : b&w ; 20 x 25 cm", "# pages", "1 map : col. ; 60 x 90 cm", "1 audio cassette (# min.)", "1 letter (# leaves)", "# drawings",
	}},
}

var (
	givenNames = strings.Fields("Ada Alban Beatrix Conrad Delia Edwin Flora Gaspard Hilda Ivor Jeanne Lionel Maud Noel Odile Percy Rosa Silas Thea Walter")
	surnames   = strings.Fields("Aldous Brandt Caron Dunmore Eriksen Fairley Gagnon Holt Imrie Jessop Keane Lavoie Marsh Novak Orr Pryce Quill Roy Stroud Tait Usher Vance Wick Young")
	genres     = strings.Fields("Correspondence Minutes Accounts Reports Photographs Plans Diaries Clippings Contracts Notes Registers Speeches")
	topics     = strings.Fields("harbour railroad school fishery hospital election mill church library survey orchard mine bridge theatre regiment " +
		"estate canal market lighthouse union exhibition ferry quarry brewery telegraph waterworks festival shipyard farm court")
	holders = []string{"Northern Counties Record Office", "Kestrel Bay Archives", "University Special Collections", "Diocesan Archives"}
	// untidy statements are those that every real catalogue has a few of.
	untidy = []string{"#", "various", "see finding aid", "several bundles"}
)

type atomSite struct {
	*rand.Rand
	folder           string
	written, records int
	rowsPerFile      int
	file             bytes.Buffer
	rows             *csv.Writer
	err              error
}

// writeAtoM writes an ISAD CSV export into a new folder.
func writeAtoM(folder string, records, rowsPerFile int, seed uint64) error {
	s := &atomSite{Rand: rand.New(rand.NewPCG(seed, 0)), folder: folder, records: records, rowsPerFile: rowsPerFile, err: os.Mkdir(folder, 0o755)}
	s.rows = csv.NewWriter(&s.file)
	for fonds := 1; s.written < records && s.err == nil; fonds++ {
		s.describe(0, "", fmt.Sprintf("S%d-F%d", seed, fonds), 1820+s.IntN(150))
	}
	return s.err
}

func (s *atomSite) pick(choices []string) string { return choices[s.IntN(len(choices))] }

func (s *atomSite) sometimes(share float64, text string) string {
	if s.Float64() < share {
		return text
	}
	return ""
}

// skewed is often below its mean, and now and then far above.
func (s *atomSite) skewed(mean float64) float64 { return mean * math.Exp(s.NormFloat64()-0.5) }

func (s *atomSite) person() string {
	return fmt.Sprintf("%s, %s %c.", s.pick(surnames), s.pick(givenNames), 'A'+s.IntN(26))
}

func (s *atomSite) statement(of level) string {
	form := s.pick(of.statements)
	if s.IntN(100) == 0 {
		form = s.pick(untidy)
	}
	for strings.ContainsAny(form, "#~") {
		form = strings.Replace(form, "#", strconv.Itoa(2+int(s.skewed(of.size))), 1)
		form = strings.Replace(form, "~", strconv.FormatFloat(0.1+s.skewed(of.size), 'f', 2, 64), 1)
	}
	return form
}

// describe writes a record and all beneath it.
func (s *atomSite) describe(depth int, parent, identifier string, earliest int) {
	of, id, topic := levels[depth], strconv.Itoa(s.written+1), s.pick(topics)
	creator := s.sometimes(of.creator, s.person())
	title, holder := s.pick(genres)+" of the "+topic+s.sometimes(0.6, ", "+s.person()), ""
	if depth == 0 {
		title, holder = creator+" fonds", s.pick(holders)
	} else if creator != "" && of.name == "File" {
		title = creator
	}
	var dates, start, end string
	if s.Float64() < of.date {
		earliest += s.IntN(12)
		start, end = strconv.Itoa(earliest), strconv.Itoa(earliest+s.IntN(40/(depth+1)))
		dates = start + "-" + end
	}
	note := fmt.Sprintf("Consists of %s about the %s and the %s, kept by %s", strings.ToLower(s.pick(genres)), topic, s.pick(topics), s.person())
	s.write([]string{
		id, parent, identifier, title, of.name, s.sometimes(of.extent, s.statement(of)), holder, s.sometimes(of.note, note),
		s.sometimes(of.note, topic), dates, "Creation", start, end, creator, "Published", "en",
	})
	children := int(s.skewed(of.children) + s.Float64())
	for child := 1; child <= children && s.written < s.records; child++ {
		s.describe(depth+1, id, identifier+"-"+strconv.Itoa(child), earliest)
	}
}

func (s *atomSite) write(row []string) {
	// Writing to a buffer cannot fail.
	if s.written%s.rowsPerFile == 0 {
		_ = s.rows.Write(atomColumns)
	}
	_ = s.rows.Write(row)
	if s.written++; s.err == nil && (s.written%s.rowsPerFile == 0 || s.written == s.records) {
		s.rows.Flush()
		name := fmt.Sprintf("isad_%010d.csv", (s.written-1)/s.rowsPerFile+1)
		s.err = os.WriteFile(filepath.Join(s.folder, name), s.file.Bytes(), 0o644)
		s.file.Reset()
	}
}
