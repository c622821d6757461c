package aspace

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/jsonstream"
)

// JSON is ArchivesSpace's JSONModel. The files of a folder are one series,
// since a record's parent is most often in another.
var JSON = loader.Format{Name: "aspace", Detect: detectJSON, Read: pass(eachInJSON).read, Series: func(loader.File) string { return "archivesspace" }}

// routine are the keys that say nothing of the records, or repeat what others say.
var routine = []string{
	"lock_version", "created_by", "last_modified_by", "create_time", "system_mtime", "user_mtime", "is_slug_auto", "slug", "tree", "children",
	"is_finding_aid_status_published", "representative_file_version", "is_linked_to_published_record", "agent_type", "used_within_repositories",
	"used_within_published_repositories",
}

var (
	// The backslashes are those of search results, which hold each record as a string.
	ownKey = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`"jsonmodel_type\\?"\s*:\s*\\?"\w|"uri"\s*:\s*"/repositories/\d+/(?:resources|archival_objects|accessions)/`)
	})
	shape = sync.OnceValue(func() jsonstream.Shape {
		return jsonstream.Shape{
			Members: slices.Concat(jsonstream.Keys[model](), jsonstream.Keys[linked]()),
			Routine: routine,
			IsRecord: func(keys []string) bool {
				return slices.Contains(keys, "jsonmodel_type") || slices.Contains(keys, "json") ||
					slices.Contains(keys, "uri") && slices.Contains(keys, "extents")
			},
		}
	})
)

func detectJSON(file loader.File, options loader.Options) (bool, error) {
	head, err := jsonstream.Head(file, options)
	if err != nil || len(head) == 0 || !ownKey().Match(head) {
		return false, err
	}
	// Other records embed these types, and may come first, so only the structure can tell.
	err = eachInJSON(file, options, nil, func(saved) error { return errFound })
	if errors.Is(err, errFound) {
		return true, nil
	}
	return false, err
}

var errFound = errors.New("found a record")

// eachInJSON passes over objects of no use. A file with nothing else is not a catalogue.
func eachInJSON(file loader.File, options loader.Options, sink loader.Sink, visit func(saved) error) error {
	count, otherType := 0, ""
	err := jsonstream.Each(file, options, sink, shape(), func(found jsonstream.Object) error {
		one, modelName, err := decode(found)
		if err != nil || one.holding == nil && one.other == nil {
			otherType = modelName // The last to end is the outermost.
			return err
		}
		count++
		return visit(one)
	})
	if err == nil && count == 0 {
		return noHoldings(file, otherType)
	}
	return err
}

// decode reads the type first, as the fields of other types have other shapes.
func decode(found jsonstream.Object) (one saved, modelName string, err error) {
	var outline struct {
		Type       string `json:"jsonmodel_type"`
		URI        value  `json:"uri"`
		JSON       value  `json:"json"`
		Publish    flag   `json:"publish"`
		Suppressed flag   `json:"suppressed"`
	}
	if err := found.Decode(&outline); err != nil {
		return one, "", err
	}
	if outline.JSON != "" {
		one, modelName, err = decode(jsonstream.Object{Position: found.Position, JSON: []byte(outline.JSON)})
		// The index marks a record unpublished for its repository's sake too.
		if one.holding != nil && (outline.Publish.isNo() || outline.Suppressed.isYes()) {
			one.holding.Publish = "false"
		}
		return one, modelName, err
	}
	one.at, modelName = found.Position, cmp.Or(strings.ToLower(outline.Type), typeInURI(string(outline.URI)))
	switch {
	case describesHoldings(modelName):
		one.holding = &model{unread: found.Unread}
		err = found.Decode(one.holding)
		one.holding.Type = modelName
	case slices.Contains(linkedTypes, modelName):
		one.other = &linked{unread: found.Unread}
		err = found.Decode(one.other)
	}
	return one, modelName, err
}

// typeInURI gives "resource" for /repositories/2/resources/7.
func typeInURI(uri string) string {
	if steps := strings.Split(uri, "/"); len(steps) > 2 {
		return strings.TrimSuffix(steps[len(steps)-2], "s")
	}
	return ""
}
