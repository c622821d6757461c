// Package links finds parents in formats whose records may name a host that is
// described in the same file, in another catalogue, or nowhere.
package links

import (
	"slices"

	"github.com/ricograph/ricograph/loader"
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
type Pass func(sink loader.Sink, visit func(Record) error) error

// Read sends a file's records to sink. A record's parent is the first of its hosts
// that names exactly one record in the file. If any record names a host, the file
// is read twice more, so that only the names of hosts are kept in memory.
func Read(pass Pass, sink loader.Sink) error {
	var hosts map[string][]string
	return pass(sink, func(record Record) (err error) {
		if hosts == nil && len(record.Hosts) > 0 {
			if hosts, err = findHosts(pass); err != nil {
				return err
			}
		}
		for _, name := range record.Hosts {
			if ids := hosts[name]; record.Parent == "" && len(ids) == 1 && ids[0] != record.ID {
				record.Parent = ids[0]
			}
		}
		return sink.Record(record.Record)
	})
}

// findHosts maps each name of a host to the ids of the first two records that go by it.
func findHosts(pass Pass) (map[string][]string, error) {
	hosts := map[string][]string{}
	err := pass(silence{}, func(record Record) error {
		for _, name := range record.Hosts {
			hosts[name] = nil
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return hosts, pass(silence{}, func(record Record) error {
		for _, key := range record.Keys {
			if ids, wanted := hosts[key]; wanted && len(ids) < 2 && !slices.Contains(ids, record.ID) {
				hosts[key] = append(ids, record.ID)
			}
		}
		return nil
	})
}

type silence struct{}

func (silence) Record(*loader.Record) error    { return nil }
func (silence) Warn(loader.Position, string)   {}
func (silence) Inform(loader.Position, string) {}
