package cayley

import (
	"encoding/json"
	"fmt"

	"github.com/syndtr/goleveldb/leveldb/util"

	"github.com/ricograph/ricograph/internal/backend"
)

// The store's own keys. No bucket of Cayley's has this name.
const (
	commitKey    = "ricograph/commit"
	commitsKey   = "ricograph/commits"
	baseKey      = "ricograph/base"
	sourcePrefix = "ricograph/source/"
)

// Catalogue returns the store's base, if it has one yet, and its sources by name.
func (d *Database) Catalogue() (base string, sources []backend.Source, err error) {
	value, err := d.get([]byte(baseKey))
	if err != nil {
		return "", nil, err
	}
	entries := d.level.NewIterator(util.BytesPrefix([]byte(sourcePrefix)), nil)
	defer entries.Release()
	for entries.Next() {
		var source backend.Source
		if err := json.Unmarshal(entries.Value(), &source); err != nil {
			return "", nil, fmt.Errorf("read %s: %w", entries.Key(), err)
		}
		sources = append(sources, source)
	}
	return string(value), sources, entries.Error()
}

// SetBase sets the store's base.
func (w *Write) SetBase(base string) { w.buffer.settings[baseKey] = []byte(base) }

// PutSource adds or replaces a source's entry.
func (w *Write) PutSource(source backend.Source) error {
	entry, err := json.Marshal(source)
	if err != nil {
		return fmt.Errorf("source %q: %w", source.Name, err)
	}
	w.buffer.settings[sourcePrefix+source.Name] = entry
	return nil
}

// DeleteSource removes a source's entry.
func (w *Write) DeleteSource(name string) { w.buffer.settings[sourcePrefix+name] = nil }
