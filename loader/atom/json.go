package atom

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/jsonstream"
	"github.com/ricograph/ricograph/loader/internal/sheet"
)

// JSON is what AtoM's REST API gives for descriptions. The files of a folder
// are one series, since a description's parent is most often in another.
var JSON = loader.Format{Name: "atom-json", Detect: detectJSON, Read: readJSON, Series: func(loader.File) string { return "atom" }}

// jsonScope spans a source, for the reader has made each id unique within it.
const jsonScope = "atom-json"

var (
	ownKeys   = []string{"level_of_description", "extent_and_medium", "reference_code", "publication_status"}
	ownKey    = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"(?:` + strings.Join(ownKeys, "|") + `)"\s*:`) })
	jsonShape = sync.OnceValue(func() jsonstream.Shape {
		return jsonstream.Shape{Members: jsonstream.Keys[description](), IsRecord: isDescription, Routine: []string{"children", "repository_inherited_from"}}
	})
)

// isDescription allows for the API leaving out every field that is empty.
func isDescription(keys []string) bool {
	own := 0
	for _, key := range ownKeys {
		if slices.Contains(keys, key) {
			own++
		}
	}
	return own > 1 || own == 1 && slices.Contains(keys, "title") || slices.Contains(keys, "extent_and_medium")
}

func detectJSON(file loader.File, options loader.Options) (bool, error) {
	head, err := jsonstream.Head(file, options)
	return ownKey().Match(head), err
}

func readJSON(files []loader.File, options loader.Options, sink loader.Sink) error {
	var saved savedDescriptions
	withStatus := false
	err := eachDescription(files, options, nil, func(file loader.File, found jsonstream.Object, one *description) error {
		saved.add(file, found, one)
		withStatus = withStatus || one.Status != ""
		return nil
	})
	if err != nil {
		return err
	}
	saved.index()
	if !withStatus && len(files) > 0 {
		sheet.WarnOfDrafts(files[0].Name, options, sink, "AtoM's lists of results hold drafts without marking them, and /api/informationobjects/SLUG marks them")
	}

	ordinal, withExtent := 0, false
	err = eachDescription(files, options, sink, func(_ loader.File, found jsonstream.Object, one *description) error {
		if ordinal == len(saved.entries) {
			return found.Position.Errorf("the file changed while it was being read")
		}
		entry := saved.entries[ordinal]
		ordinal++
		if entry.isCopy {
			sink.Warn(found.Position, fmt.Sprintf("left out: %q has been read already", cmp.Or(entry.slug, entry.code)))
			return nil
		}
		record := one.record()
		record.Position, record.Scope, record.Unkept = found.Position, jsonScope, found.Unread
		if withStatus {
			record.Statuses = entry.statuses
		}
		record.ID, record.Parent = entry.id, saved.parentOf(entry)
		withExtent = withExtent || len(record.Extents) > 0
		return sink.Record(record)
	})
	if err == nil && !withExtent && len(files) > 0 {
		sink.Warn(loader.Position{File: files[0].Name}, "no description has extent_and_medium, so they add nothing to totals; "+
			"AtoM's lists of results leave it out, and /api/informationobjects/SLUG gives it")
	}
	return err
}

func eachDescription(files []loader.File, options loader.Options, sink loader.Sink,
	visit func(loader.File, jsonstream.Object, *description) error,
) error {
	for _, file := range files {
		count := 0
		err := jsonstream.Each(file, options, sink, jsonShape(), func(found jsonstream.Object) error {
			var one description
			if err := found.Decode(&one); err != nil {
				return err
			}
			count++
			return visit(file, found, &one)
		})
		if err != nil {
			return err
		}
		if count == 0 {
			return loader.Position{File: file.Name}.Errorf("%w: no object has a title and one of AtoM's %s",
				loader.ErrNotCatalogue, strings.Join(ownKeys, ", "))
		}
	}
	return nil
}
