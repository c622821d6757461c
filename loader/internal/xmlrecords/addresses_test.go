package xmlrecords_test

import (
	"bytes"
	"encoding/xml"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/dc"
	"github.com/ricograph/ricograph/loader/ead"
	"github.com/ricograph/ricograph/loader/extent"
	"github.com/ricograph/ricograph/loader/internal/readertest"
	"github.com/ricograph/ricograph/loader/mapping"
	"github.com/ricograph/ricograph/loader/marc"
	"github.com/ricograph/ricograph/loader/mods"
	"github.com/ricograph/ricograph/ontology"
)

// addressesInXML finds, without the readers, the addresses of digital objects and authorities that are not marked internal.
// A relator's address names a role, and a daoloc with the role "nombre" a count.
func addressesInXML(content []byte) (found []string) {
	decoder := xml.NewDecoder(bytes.NewReader(content))
	decoder.Strict, decoder.Entity = false, xml.HTMLEntity
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	var tag string
	for token, err := decoder.Token(); err == nil; token, err = decoder.Token() {
		start, isStart := token.(xml.StartElement)
		if !isStart {
			continue
		}
		attributes := map[string]string{}
		for _, attribute := range start.Attr {
			attributes[attribute.Name.Local] = attribute.Value
		}
		switch name, code := start.Name.Local, attributes["code"]; {
		case attributes["audience"] == "internal" && name != "archdesc", attributes["role"] == "nombre", name == "roleTerm":
			_ = decoder.Skip()
		case name == "datafield":
			tag = attributes["tag"]
		case slices.Contains([]string{"url", "viewerURL", "thumbnailURL", "pagefilelocation"}, name), name == "subfield" && holdsAddress(tag, code):
			var text string
			_ = decoder.DecodeElement(&text, &start)
			found = append(found, text)
		case name == "dao" || name == "daoloc" || name == "FLocat":
			found = append(found, attributes["href"])
		case strings.HasSuffix(name, "name") || name == "subject" || name == "genreform":
			found = append(found, attributes["identifier"])
			fallthrough
		default:
			found = append(found, attributes["authfilenumber"], attributes["valueURI"])
		}
	}
	return found
}

func holdsAddress(tag, code string) bool {
	return tag == "856" && code == "u" || (code == "0" || code == "1") && strings.ContainsAny(tag[:1], "167")
}

// binaryAddress matches a $u after the indicators of an 856 for HTTP, and an address in $0 or $1.
var binaryAddress = regexp.MustCompile(`(?:\x1e4[ 0-8](?:\x1f[^u][^\x1e\x1f]*)*\x1fu|\x1f[01])(http[^\x1e\x1f]+)`)

func TestTheCorpusKeepsItsAddresses(t *testing.T) {
	formats := map[string]loader.Format{
		"ead2002": ead.Format, "ead3": ead.Format, "mods": mods.Format, "dc": dc.Format, "contentdm": dc.ContentDM, "marcxml": marc.XML, "marc": marc.Binary,
	}
	parser, all, lost := extent.NewParser(ontology.Default()), 0, 0
	for folder, format := range formats {
		for _, source := range readertest.Corpus(t, folder) {
			if detected, _ := format.Detect(source.File, loader.Options{}); !detected {
				continue
			}
			content, err := os.ReadFile(source.File.Name)
			if err != nil {
				t.Fatal(err)
			}
			addresses := addressesInXML(bytes.ToValidUTF8(content, []byte("?")))
			for _, match := range binaryAddress.FindAllSubmatch(content, -1) {
				addresses = append(addresses, string(match[1]))
			}
			values := valuesInGraph(t, parser, readertest.Read(t, format, source.File).Records)
			for _, address := range addresses {
				if address = strings.TrimSpace(address); address == "" {
					continue
				}
				if all++; !values[address] && !values[strings.TrimRight(strings.TrimPrefix(address, "(uri) "), ".")] {
					lost++
					t.Logf("%s: %s is not in the graph", source.Name, address)
				}
			}
		}
	}
	if t.Logf("%d of %d addresses are not in the graph", lost, all); all < 5000 || lost*100 > all {
		t.Error("want 99% of some thousands")
	}
}

func valuesInGraph(t *testing.T, parser *extent.Parser, records []*loader.Record) map[string]bool {
	t.Helper()
	values := map[string]bool{}
	mapper := mapping.New(mapping.Options{
		Base: "urn:test:", Source: "corpus", Parser: parser, Warn: func(loader.Position, string) {},
		Emit: func(triple mapping.Triple) error {
			// A note may end with the address of what it names.
			value := triple.Object.Value
			values[value], values[value[strings.LastIndexByte(value, ' ')+1:]] = true, true
			return nil
		},
	})
	for _, record := range records {
		if err := mapper.Record(record); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := mapper.Finish(); err != nil {
		t.Fatal(err)
	}
	return values
}
