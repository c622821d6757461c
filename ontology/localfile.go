package ontology

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// localTerm is one row of a user's vocabulary file.
type localTerm struct {
	line                                       int
	label, broader, metres, language, material string
	spellings                                  []string
}

// localColumns maps the slug of each accepted heading to its column.
var localColumns = map[string]string{
	"term": "term", "label": "term", "type": "term",
	"spellings": "spellings", "spelling": "spellings",
	"broader": "broader", "broader-term": "broader", "broader-type": "broader",
	"metres": "metres", "meters": "metres", "metres-each": "metres", "meters-each": "metres",
	"material": "material", "language": "language", "note": "note", "notes": "note",
}

// readLocalTerms reads a table as spreadsheets save it.
func readLocalTerms(content []byte) ([]localTerm, error) {
	text, err := decodeSpreadsheet(content)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.Comment, reader.FieldsPerRecord = delimiterOf(text), '#', -1
	var columns []string
	var terms []localTerm
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if malformed := (*csv.ParseError)(nil); errors.As(err, &malformed) {
			return nil, fmt.Errorf("line %d: %w", malformed.StartLine, malformed.Err)
		}
		if err != nil {
			return nil, err
		}
		if strings.TrimSpace(strings.Join(cells, "")) == "" {
			continue
		}
		term := localTerm{}
		term.line, _ = reader.FieldPos(0)
		if columns == nil {
			columns, err = readHeadings(cells)
		} else {
			err = term.fill(columns, cells)
			terms = append(terms, term)
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w", term.line, err)
		}
	}
	if columns == nil {
		return nil, errors.New("line 1: the file is empty; it needs the headings term, spellings, broader, metres")
	}
	return terms, nil
}

// decodeSpreadsheet accepts UTF-8, UTF-16 with a byte order mark, and Windows-1252, with any line ends.
func decodeSpreadsheet(content []byte) (string, error) {
	if bytes.HasPrefix(content, []byte("PK\x03\x04")) {
		return "", errors.New("this is a workbook or a zip file; save the sheet as CSV")
	}
	fallback := unicode.UTF8.NewDecoder()
	if !utf8.Valid(content) {
		fallback = charmap.Windows1252.NewDecoder()
	}
	decoded, _, err := transform.Bytes(unicode.BOMOverride(fallback), content)
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(decoded)), err
}

// delimiterOf returns the first delimiter in the heading line.
func delimiterOf(text string) rune {
	for line := range strings.Lines(text) {
		if at := strings.IndexAny(line, "\t;,"); at >= 0 && line[0] != '#' {
			return rune(line[at])
		}
	}
	return ','
}

func readHeadings(cells []string) ([]string, error) {
	columns := make([]string, len(cells))
	seen := map[string]bool{}
	for i, cell := range cells {
		if strings.TrimSpace(cell) == "" {
			continue
		}
		column := localColumns[slug(cell)]
		if column == "" {
			return nil, fmt.Errorf("unknown heading %q; the headings are term, spellings, broader, metres, material, language and note", cell)
		}
		if seen[column] {
			return nil, fmt.Errorf("two columns give the %s", column)
		}
		columns[i], seen[column] = column, true
	}
	if !seen["term"] {
		return nil, errors.New("no column is headed term")
	}
	return columns, nil
}

func (t *localTerm) fill(columns, cells []string) error {
	for i, cell := range cells {
		if cell = strings.TrimSpace(cell); cell == "" {
			continue
		}
		if i >= len(columns) || columns[i] == "" {
			return fmt.Errorf("%q is under no heading; put quotes round a cell that holds the delimiter", cell)
		}
		switch columns[i] {
		case "term":
			t.label = cell
		case "broader":
			t.broader = cell
		case "metres":
			t.metres = cell
		case "material":
			t.material = cell
		case "language":
			t.language = cell
		case "spellings":
			t.spellings = splitSpellings(cell)
		}
	}
	return nil
}

func splitSpellings(cell string) []string {
	var spellings []string
	for spelling := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune("|;,\n", r) }) {
		if spelling = strings.TrimSpace(spelling); spelling != "" {
			spellings = append(spellings, spelling)
		}
	}
	return spellings
}
