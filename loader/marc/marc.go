// Package marc reads MARC 21 bibliographic records, in ISO 2709, MARCXML and MarcEdit's text.
package marc

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/links"
)

// entry is a MARC record in any syntax, with its text in Unicode.
type entry struct {
	leader string
	fields []dataField
}

type dataField struct {
	tag        string
	indicators [2]byte
	// value is a control field's content, with its spaces.
	value     string
	subfields []subfield
}

type subfield struct {
	code  byte
	value string
}

// The positions in the leader.
const (
	recordStatus       = 5
	recordType         = 6
	bibliographicLevel = 7
	characterCoding    = 9
	leaderLength       = 24
)

func (e *entry) leaderAt(position int) byte {
	if position >= len(e.leader) {
		return ' '
	}
	return byte(unicode.ToLower(rune(e.leader[position])))
}

func (e *entry) tagged(tags ...string) iter.Seq[*dataField] {
	return func(yield func(*dataField) bool) {
		for index := range e.fields {
			if slices.Contains(tags, e.fields[index].tag) && !yield(&e.fields[index]) {
				return
			}
		}
	}
}

// first returns the first field with a tag, or an empty one.
func (e *entry) first(tag string) *dataField {
	for found := range e.tagged(tag) {
		return found
	}
	return &dataField{}
}

// values returns the subfields that have one of the codes, in the field's order.
func (f *dataField) values(codes string) (values []string) {
	for _, subfield := range f.subfields {
		if subfield.value != "" && strings.IndexByte(codes, subfield.code) >= 0 {
			values = append(values, subfield.value)
		}
	}
	return values
}

func (f *dataField) text(codes string) string { return strings.Join(f.values(codes), " ") }

// phrase is text without the punctuation that leads on to the next subfield or ends the field.
func (f *dataField) phrase(codes string) string { return trimPunctuation(f.text(codes)) }

func trimPunctuation(value string) string {
	value = strings.TrimRight(value, " ,;:/=")
	// An initial or a short abbreviation, as in "Smith, J." and "Acme Co.", keeps its full stop.
	const longestAbbreviation = 3
	stem, stopped := strings.CutSuffix(value, ".")
	word := []rune(stem[strings.LastIndexAny(stem, " .")+1:])
	if !stopped || len(word) == 0 || len(word) <= longestAbbreviation && unicode.IsUpper(word[0]) && !slices.Contains(shortWords, string(word)) {
		return value
	}
	return stem
}

// shortWords are common headings that would pass for abbreviations.
var shortWords = []string{"Art", "Law", "War", "Men", "Sex", "Air", "Oil", "Gas"}

// catalogue turns the entries of one file into records, and counts those that it leaves out.
type catalogue struct {
	whole                  loader.Position
	sink                   loader.Sink
	kept, deleted, foreign int
}

// reader returns a loader.Format's Read for a syntax that is not XML.
func reader(readFile func(loader.File, loader.Options, *catalogue, func(links.Record) error) error,
) func([]loader.File, loader.Options, loader.Sink) error {
	return func(files []loader.File, options loader.Options, sink loader.Sink) error {
		return links.Read(files, func(file loader.File, sink loader.Sink, visit func(links.Record) error) error {
			records := &catalogue{whole: loader.Position{File: file.Name}, sink: sink}
			if err := readFile(file, options, records, visit); err != nil {
				return err
			}
			return records.Finish()
		}, sink)
	}
}

func (c *catalogue) send(source *entry, at loader.Position, visit func(links.Record) error) error {
	record, err := c.convert(source, at)
	if record.Record == nil {
		return err
	}
	record.Position, record.ID = at, cmp.Or(record.ID, "record-"+strconv.Itoa(c.kept+c.foreign))
	return visit(record)
}

// convert returns a nil Record for an entry that describes no material.
func (c *catalogue) convert(source *entry, at loader.Position) (links.Record, error) {
	// These are the types of authority, holdings, classification and community records.
	const notBibliographic = "zuvxywq"
	switch {
	case strings.IndexByte(notBibliographic, source.leaderAt(recordType)) >= 0:
		c.foreign++
	case source.first("200").tag != "" && source.first("245").tag == "" && source.first("008").tag == "":
		return links.Record{}, at.Errorf("the title is in field 200, so this is UNIMARC; only MARC 21 is read")
	default:
		c.kept++
		record := describe(source)
		if record.Version.Deleted {
			c.deleted++
		}
		return record, nil
	}
	return links.Record{}, nil
}

// Finish reports what was left out or needs a look.
func (c *catalogue) Finish() error {
	switch {
	case c.kept == 0 && c.foreign > 0:
		return c.whole.Errorf("%w: it holds only authority or holdings records", loader.ErrNotCatalogue)
	case c.kept == 0:
		return c.whole.Errorf("holds no MARC records")
	case c.foreign > 0:
		c.sink.Inform(c.whole, fmt.Sprintf("authority or holdings records skipped: %d", c.foreign))
	}
	if c.deleted > 0 {
		c.sink.Warn(c.whole, fmt.Sprintf(
			"records whose leader says deleted: %d; they are loaded as internal, and are in no total", c.deleted))
	}
	return nil
}
