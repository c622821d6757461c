// Package links finds parents in formats whose records may name a host that is
// described in the same source, in another catalogue, or nowhere.
package links

import (
	"slices"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// Record is a record with the names that it goes by and the names of its hosts.
type Record struct {
	*loader.Record
	Keys, Hosts []string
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

// host is a record that goes by the name of a host.
type host struct{ file, id string }

// hosts has the records that go by each name, at most two from a file.
type hosts map[string][]host

// Read sends the files' records to sink. A record's parent is the first of its hosts that
// names exactly one record in its file or, failing any there, in all the files. If any record
// names a host, the files are read twice more, so that only the names of hosts are kept in memory.
func Read(files []loader.File, pass Pass, sink loader.Sink) error {
	var known hosts
	for _, file := range files {
		warned := false
		err := pass(file, sink, func(record Record) (err error) {
			if known == nil && len(record.Hosts) > 0 {
				if known, err = findHosts(files, pass); err != nil {
					return err
				}
			}
			known.link(record, file.Name)
			if !warned && record.Parent == "" && len(record.Hosts) > 0 && slices.ContainsFunc(record.Extents, field.StatesShelving) {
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
	return nil
}

func (h hosts) link(record Record, file string) {
	for _, name := range record.Hosts {
		candidates := h[name]
		if first := slices.IndexFunc(candidates, func(one host) bool { return one.file == file }); first >= 0 {
			candidates = slices.DeleteFunc(slices.Clone(candidates[first:]), func(one host) bool { return one.file != file })
		}
		if record.Parent == "" && len(candidates) == 1 && candidates[0] != (host{file, record.ID}) {
			if record.Parent = candidates[0].id; candidates[0].file != file {
				record.ParentFile = candidates[0].file
			}
		}
	}
}

func findHosts(files []loader.File, pass Pass) (hosts, error) {
	found := hosts{}
	for _, file := range files {
		err := pass(file, silence{}, func(record Record) error {
			for _, name := range record.Hosts {
				found[name] = nil
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	for _, file := range files {
		err := pass(file, silence{}, func(record Record) error {
			for _, key := range record.Keys {
				found.add(key, host{file.Name, record.ID})
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return found, nil
}

func (h hosts) add(name string, one host) {
	listed, wanted := h[name]
	latest := listed[max(0, len(listed)-2):]
	if wanted && !slices.Contains(latest, one) && (len(latest) < 2 || latest[0].file != one.file) {
		h[name] = append(listed, one)
	}
}

type silence struct{}

func (silence) Record(*loader.Record) error    { return nil }
func (silence) Warn(loader.Position, string)   {}
func (silence) Inform(loader.Position, string) {}
