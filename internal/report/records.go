package report

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
)

// maxListed is the most terms to name in one query.
const maxListed = 500

// Record is what a correction is held against: a record's names, and the catalogue's statements of its extent.
type Record struct {
	Titles, Identifiers, Statements []string
	isRecord                        bool
}

// Records are by IRI.
type Records map[string]*Record

// ReadRecords returns those of the IRIs that name records.
func ReadRecords(ctx context.Context, store backend.Reader, iris []string) (Records, error) {
	records := Records{}
	for some := range slices.Chunk(iris, maxListed) {
		if err := records.read(ctx, store, some); err != nil {
			return nil, err
		}
	}
	return records, nil
}

// read takes no IRIs to mean the records that have corrections.
func (r Records) read(ctx context.Context, store backend.Reader, iris []string) error {
	listed := make([]rdf.Term, len(iris))
	for i, iri := range iris {
		listed[i] = rdf.IRI(iri)
	}
	rows, err := lookUp(ctx, store, "record-words", Terms{"Records": listed}.placeholders())
	found := Records{}
	for _, row := range rows {
		if found[row[0].Value] == nil {
			found[row[0].Value] = &Record{}
		}
		switch record, text := found[row[0].Value], strings.Join(strings.Fields(row[2].Value), " "); row[1] {
		case terms.Type:
			record.isRecord = record.isRecord || strings.HasPrefix(text, rdf.RiCO) &&
				slices.Contains([]string{"RecordSet", "Record", "RecordPart", "RecordResource"}, text[len(rdf.RiCO):])
		case terms.Title:
			record.Titles = append(record.Titles, text)
		case terms.Identifier:
			record.Identifiers = append(record.Identifiers, text)
		default:
			record.Statements = append(record.Statements, text)
		}
	}
	for iri, record := range found {
		for _, texts := range []*[]string{&record.Titles, &record.Identifiers, &record.Statements} {
			slices.Sort(*texts)
			*texts = slices.Compact(*texts)
		}
		if record.isRecord {
			r[iri] = record
		}
	}
	return err
}

// RecordsCalled returns the IRIs of the records that have each name as an identifier or a title, by the name in lower case.
func RecordsCalled(ctx context.Context, store backend.Reader, names []string) (map[string][]string, error) {
	called := map[string][]string{}
	for some := range slices.Chunk(names, maxListed) {
		values := placeholdersFor(Options{})
		values["Names"] = termList(some, func(name string) rdf.Term { return rdf.String(strings.ToLower(name)) })
		rows, err := lookUp(ctx, store, "records-called", values)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			if name := strings.ToLower(row[1].Value); !slices.Contains(called[name], row[0].String()) {
				called[name] = append(called[name], row[0].String())
			}
		}
	}
	return called, nil
}

// RecordsByDigest returns the IRIs of the records whose MD5 starts with one of the digests, of six digits each.
func RecordsByDigest(ctx context.Context, store backend.Reader, digests []string) (iris []string, err error) {
	for some := range slices.Chunk(digests, maxListed) {
		values := placeholdersFor(Options{})
		values["Digests"] = termList(some, rdf.String)
		rows, err := lookUp(ctx, store, "records-by-digest", values)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			iris = append(iris, row[0].Value)
		}
	}
	return iris, nil
}

// The sorts of digest in a fingerprint.
const (
	ofTitle      = "title:"
	ofIdentifier = "identifier:"
	ofStatements = "statements:"
)

func digest(sort, text string) string {
	sum := sha256.Sum256([]byte(sort + strings.ToLower(text)))
	return sort + hex.EncodeToString(sum[:12])
}

// Fingerprint has a digest of each title, of each identifier, and of the statements, in that order.
// The words themselves are not kept, since the catalogue may later withhold them.
func (r *Record) Fingerprint() string {
	var digests []string
	for _, title := range r.Titles {
		digests = append(digests, digest(ofTitle, title))
	}
	for _, identifier := range r.Identifiers {
		digests = append(digests, digest(ofIdentifier, identifier))
	}
	return strings.Join(append(digests, digest(ofStatements, strings.Join(r.Statements, "\n"))), " ")
}

// Lapse says why a correction with this fingerprint does not apply to the record, which may be nil. It is empty if it does.
func (r *Record) Lapse(fingerprint string) string {
	switch {
	case r == nil:
		return NoRecord
	case !r.isSameAs(fingerprint):
		return OtherRecord
	case !strings.Contains(fingerprint, digest(ofStatements, strings.Join(r.Statements, "\n"))):
		return StatementChanged
	}
	return ""
}

// isSameAs is needed because an id may be only a place in a file. A record stays itself under a
// new title if it keeps an identifier with letters and figures, such as MS 12.
func (r *Record) isSameAs(fingerprint string) bool {
	kept := func(sort string, texts []string) []string {
		return slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return !strings.Contains(fingerprint, digest(sort, text)) })
	}
	identifiers := kept(ofIdentifier, r.Identifiers)
	if len(identifiers) == 0 && len(r.Identifiers) > 0 && strings.Contains(fingerprint, ofIdentifier) {
		return false
	}
	untitled := len(r.Titles) == 0 && !strings.Contains(fingerprint, ofTitle)
	return untitled || len(kept(ofTitle, r.Titles)) > 0 || slices.ContainsFunc(identifiers, func(identifier string) bool {
		return strings.ContainsFunc(identifier, unicode.IsLetter) && strings.ContainsFunc(identifier, unicode.IsDigit)
	})
}
