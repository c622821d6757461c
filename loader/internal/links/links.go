// Package links settles what the records of a source say of each other, in formats that have no nesting:
// which is part of which, and which replaces which. A host may be in the same source, in another catalogue, or nowhere.
package links

import (
	"fmt"
	"slices"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// Record is a record with the names that it goes by, and the names of its hosts and parts.
type Record struct {
	*loader.Record
	Keys, Hosts, Parts []string
	// MayBeTop says that Hosts are guesses, so it is no matter if none is found.
	MayBeTop bool
	Version  Version
}

// Version tells the states of one record apart. Those with the same Key are one record if either
// is Deleted or their Stamps differ, and then the later Stamp wins, or else the later place.
type Version struct {
	Key, Stamp string
	Deleted    bool
}

// Title is the key by which a host is named by its title, or "" for no title.
// Only sets go by it, since an item's title is often that of its series.
func Title(title string) string {
	if key := text.Key(title); key != "" {
		return "title " + key
	}
	return ""
}

// Pass reads a file from start to end. It gives records to visit and only messages to sink.
type Pass func(file loader.File, sink loader.Sink, visit func(Record) error) error

// Read sends the files' records to sink. A record's parent is the first of its hosts that names exactly one
// record in its file or, failing any there, in all the files; or else the one record that lists it as a part.
// The files are read twice, or three times if any record names another, so that only names are kept in memory.
func Read(files []loader.File, pass Pass, sink loader.Sink) error {
	known, err := survey(files, pass)
	if err != nil {
		return err
	}
	for _, file := range files {
		warned := false
		err := known.current(file, pass, sink, func(record Record) error {
			known.link(record, file.Name)
			lacksHost := record.Parent == "" && len(record.Hosts) > 0 && !record.MayBeTop
			if !warned && lacksHost && slices.ContainsFunc(record.Extents, field.StatesShelving) {
				warned = true
				sink.Warn(record.Position, "the record that this one is part of is not in this source; "+
					"if it is in another, totals count both, so load the files together with --source")
			}
			return sink.Record(record.Record)
		})
		if err != nil {
			return err
		}
	}
	if len(known.outdated) > 0 {
		sink.Inform(loader.Position{File: files[0].Name},
			fmt.Sprintf("records left out because a later one with their number replaces or deletes them: %d", len(known.outdated)))
	}
	return nil
}

func (s *source) link(record Record, file string) {
	for _, name := range record.Hosts {
		s.hosts.link(record, name, file)
	}
	for _, key := range record.Keys {
		if s.parts[key].isOne(file) {
			s.wholes.link(record, key, file)
		}
	}
}

type silence struct{}

func (silence) Record(*loader.Record) error    { return nil }
func (silence) Warn(loader.Position, string)   {}
func (silence) Inform(loader.Position, string) {}
