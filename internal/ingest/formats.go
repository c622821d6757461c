package ingest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/aspace"
	"github.com/ricograph/ricograph/loader/atom"
	"github.com/ricograph/ricograph/loader/calm"
	"github.com/ricograph/ricograph/loader/dc"
	"github.com/ricograph/ricograph/loader/eac"
	"github.com/ricograph/ricograph/loader/ead"
	"github.com/ricograph/ricograph/loader/marc"
	"github.com/ricograph/ricograph/loader/mods"
	"github.com/ricograph/ricograph/loader/oai"
	"github.com/ricograph/ricograph/loader/table"
)

// format is a loader.Format, or a syntax of RDF, whose triples go past the record model.
type format struct {
	loader.Format
	read func(files []loader.File, options loader.Options, sink *reading) error
}

// formats are tried in order: the most particular first, and any table last.
var formats = slices.Concat(
	catalogueFormats(ead.Format, mods.Format, marc.XML, marc.Binary, marc.Text, dc.ContentDM, dc.Format, eac.Format, calm.Format, oai.EmptyPage),
	catalogueFormats(atom.JSON, aspace.JSON),
	rdfFormats(),
	catalogueFormats(aspace.CSV, atom.CSV, table.Format),
)

func catalogueFormats(all ...loader.Format) []*format {
	formats := make([]*format, len(all))
	for i, one := range all {
		formats[i] = &format{Format: one, read: func(files []loader.File, options loader.Options, sink *reading) error {
			return one.Read(files, options, sink)
		}}
	}
	return formats
}

// FormatNames lists what Options.From may be.
func FormatNames() []string {
	names := make([]string, len(formats))
	for i, format := range formats {
		names[i] = format.Name
	}
	return names
}

// dataExtensions promise data, so a file with one that is empty or a web page is a failed export, not a stray.
var dataExtensions = []string{
	".xml", ".ead", ".mods", ".csv", ".tsv", ".tab", ".xlsx", ".json", ".jsonl", ".ndjson", ".mrc", ".marc", ".marcxml", ".mrk",
	".rdf", ".owl", ".ttl", ".trig", ".nt", ".nq", ".jsonld",
}

// headSize is how much of a file detection looks at.
const headSize = 16 << 10

var (
	// prologue is matched apart from webPage, or a comment could stretch to any <title> after a later one.
	prologue = regexp.MustCompile(`(?s)^(?:\s|<\?xml[^>]*>|<!--.*?-->)*`)
	webPage  = regexp.MustCompile(`(?i)^<(?:!doctype\s+html|html|head|body|h1|title)[\s>]`)
	// oldExcel starts a compound file, which is what .xls is.
	oldExcel = []byte{0xD0, 0xCF, 0x11, 0xE0}
)

func detect(file examined, options Options) (*format, error) {
	head, err := readHead(file.forReader())
	if err != nil {
		return nil, located(file.Name, err)
	}
	if cause := notData(file, head); cause != "" {
		if slices.Contains(dataExtensions, file.Extension()) || file.Extension() == ".xls" {
			return nil, located(file.Name, errors.New(cause))
		}
		return nil, located(file.Name, fmt.Errorf("%w: %s", loader.ErrNotCatalogue, cause))
	}
	for _, format := range formats {
		if options.From != "" {
			if format.Name == options.From && (file.Named || slices.Contains(dataExtensions, file.Extension()) || file.Extension() == ".txt") {
				return format, nil
			}
			continue
		}
		if found, err := format.Detect(file.forReader(), options.readingOf(file.Name)); err != nil {
			return nil, located(file.Name, err)
		} else if found {
			return format, nil
		}
	}
	return nil, located(file.Name, fmt.Errorf("%w in any format that ricograph knows; if they are, name the format with --from", loader.ErrNotCatalogue))
}

func readHead(file loader.File) ([]byte, error) {
	content, err := file.Open()
	if err != nil {
		return nil, err
	}
	defer content.Close()
	return io.ReadAll(io.LimitReader(content, headSize))
}

// notData says what a file is, if that is nothing a reader should be asked about.
func notData(file examined, head []byte) string {
	// Without its marks and zero bytes, the ASCII in UTF-16 reads as it does in UTF-8.
	plain := strings.TrimLeft(strings.ReplaceAll(strings.ToValidUTF8(string(head), ""), "\x00", ""), "\ufeff")
	switch {
	case strings.TrimSpace(plain) == "" && file.Size <= headSize:
		return "the file is empty"
	case webPage.MatchString(plain[len(prologue.FindString(plain)):]):
		return "the file is an HTML page, perhaps an error page saved by a failed download"
	case bytes.HasPrefix(head, oldExcel) && strings.HasPrefix(file.Extension(), ".xls"):
		return "the file is an old or password-protected Excel workbook; save it as xlsx or CSV"
	}
	return ""
}
