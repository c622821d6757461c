// Package aspace reads the resources, archival objects, accessions and agents
// that ArchivesSpace's API serves as JSON, and the CSV files that it exports.
package aspace

import (
	"path/filepath"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/sheet"
)

// The JSONModel types that describe holdings.
const (
	resource       = "resource"
	archivalObject = "archival_object"
	accession      = "accession"
)

func describesHoldings(modelName string) bool {
	return modelName == resource || modelName == archivalObject || modelName == accession
}

// saved is an object in a file: one that describes holdings, or else one that those link to.
type saved struct {
	at      loader.Position
	holding *model
	other   *linked
}

// pass reads a file from start to end. Messages go to sink, unless it is nil.
type pass func(file loader.File, options loader.Options, sink loader.Sink, visit func(saved) error) error

// read goes through the files twice, since any object may bear on one that came before it.
func (each pass) read(files []loader.File, options loader.Options, sink loader.Sink) error {
	known := newSurvey(options)
	for _, file := range files {
		if err := each(file, options, nil, func(one saved) error { known.add(one); return nil }); err != nil {
			return err
		}
	}
	if len(files) > 0 && known.holdings == 0 && !known.hasAgents() {
		return noHoldings(files[0], "")
	}
	if known.holdings > 0 && !known.statesPublish {
		sheet.WarnOfDrafts(files[0].Name, options, sink, "export the field publish, or only published records")
	}
	links := linker{survey: known, sink: sink, titles: map[[2]string]string{}, bridged: map[string]bool{}}
	for _, file := range files {
		err := each(file, options, sink, func(one saved) error {
			var record *loader.Record
			if one.holding != nil {
				record = known.record(one.holding)
			} else if record = known.authorityRecord(one.other); record == nil {
				return nil
			}
			record.Position, record.Scope = one.at, "aspace "+filepath.Dir(file.Name)
			if one.holding != nil && !links.link(one.holding, record) {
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

func noHoldings(file loader.File, otherType string) error {
	whole := loader.Position{File: file.Name}
	if otherType != "" {
		return whole.Errorf("%w: it holds an ArchivesSpace %q, and no resource, archival object or accession", loader.ErrNotCatalogue, otherType)
	}
	return whole.Errorf("%w: it holds no ArchivesSpace resource, archival object, accession or agent that can be loaded", loader.ErrNotCatalogue)
}
