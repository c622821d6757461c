// Package aspace reads the resources, archival objects and accessions that
// ArchivesSpace's API serves as JSON.
package aspace

import (
	"errors"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/jsonstream"
)

// JSON is ArchivesSpace's JSONModel. The files of a folder are one series,
// since a record's parent is most often in another.
var JSON = loader.Format{Name: "aspace", Detect: detect, Read: read, Series: func(loader.File) string { return "archivesspace" }}

// The JSONModel types that describe holdings.
const (
	resource       = "resource"
	archivalObject = "archival_object"
	accession      = "accession"
)

var (
	// The backslashes are those of search results, which hold each record as a string.
	modelType   = regexp.MustCompile(`"jsonmodel_type\\?"\s*:\s*\\?"(\w+)`)
	holdingsURI = regexp.MustCompile(`"uri"\s*:\s*"/repositories/\d+/(?:resources|archival_objects|accessions)/`)
	shape       = jsonstream.Shape{
		Members: jsonstream.Keys[model](),
		IsRecord: func(keys []string) bool {
			return slices.Contains(keys, "jsonmodel_type") || slices.Contains(keys, "json") ||
				slices.Contains(keys, "uri") && slices.Contains(keys, "extents")
		},
	}
)

func describesHoldings(modelName string) bool {
	return modelName == resource || modelName == archivalObject || modelName == accession
}

func detect(file loader.File, options loader.Options) (bool, error) {
	head, err := jsonstream.Head(file, options)
	if err != nil || !modelType.Match(head) && !holdingsURI.Match(head) {
		return false, err
	}
	// Other records embed these types, and may come first, so only the structure can tell.
	err = eachInFile(file, options, nil, func(loader.Position, *model) error { return errFound })
	if errors.Is(err, errFound) {
		return true, nil
	}
	return false, err
}

var errFound = errors.New("found a record")

func read(files []loader.File, options loader.Options, sink loader.Sink) error {
	present := map[string]bool{}
	for _, file := range files {
		err := eachInFile(file, options, nil, func(_ loader.Position, one *model) error {
			present[string(one.URI)] = true
			return nil
		})
		if err != nil {
			return err
		}
	}
	delete(present, "")

	links := linker{sink: sink, present: present, titles: map[[2]string]string{}, bridged: map[string]bool{}}
	for _, file := range files {
		err := eachInFile(file, options, sink, func(at loader.Position, one *model) error {
			record := one.record()
			record.Position, record.Scope = at, "aspace "+filepath.Dir(file.Name)
			if !links.link(one, record) {
				return nil
			}
			return sink.Record(record)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// eachInFile passes over records of other types. A file with nothing else is not a catalogue.
func eachInFile(file loader.File, options loader.Options, sink loader.Sink, visit func(loader.Position, *model) error) error {
	count, otherType := 0, ""
	err := jsonstream.Each(file, options, sink, shape, func(found jsonstream.Object) error {
		one, err := decode(found)
		switch {
		case err != nil:
			return err
		case describesHoldings(one.Type):
			count++
			return visit(found.Position, one)
		}
		otherType = one.Type // The last to end is the outermost.
		return nil
	})
	whole := loader.Position{File: file.Name}
	switch {
	case err != nil:
		return err
	case count == 0 && otherType != "":
		return whole.Errorf("%w: it holds an ArchivesSpace %q, and no resource, archival object or accession",
			loader.ErrNotCatalogue, otherType)
	case count == 0:
		return whole.Errorf("%w: it holds no ArchivesSpace resource, archival object or accession", loader.ErrNotCatalogue)
	}
	return nil
}

var typeInURI = regexp.MustCompile(`/(resource|archival_object|accession)s/[^/]+$`)

// decode reads only the type of a record that does not describe holdings, whose fields have other shapes.
func decode(found jsonstream.Object) (*model, error) {
	var outline struct {
		Type string          `json:"jsonmodel_type"`
		URI  jsonstream.Text `json:"uri"`
		JSON jsonstream.Text `json:"json"`
	}
	if err := found.Decode(&outline); err != nil {
		return nil, err
	}
	if outline.JSON != "" {
		return decode(jsonstream.Object{Position: found.Position, JSON: []byte(outline.JSON)})
	}
	one := &model{Type: outline.Type}
	if match := typeInURI.FindStringSubmatch(string(outline.URI)); one.Type == "" && match != nil {
		one.Type = match[1]
	}
	if !describesHoldings(one.Type) {
		return one, nil
	}
	return one, found.Decode(one)
}
