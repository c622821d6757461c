package cayley

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/syndtr/goleveldb/leveldb/util"

	"github.com/ricograph/ricograph/internal/backend"
)

// The store's own keys. No bucket of Cayley's has this name.
const (
	ownBucket    = "ricograph"
	commitKey    = ownBucket + "/commit"
	commitsKey   = ownBucket + "/commits"
	baseKey      = ownBucket + "/base"
	sourcePrefix = ownBucket + "/source/"
)

// Catalogue is the store's base, if it has one yet, and its sources by name.
type Catalogue struct {
	Base    string
	Sources []backend.Source
}

// Catalogue reads the catalogue.
func (d *Database) Catalogue() (Catalogue, error) {
	base, err := d.get([]byte(baseKey))
	if err != nil {
		return Catalogue{}, err
	}
	c := Catalogue{Base: string(base)}
	entries := d.level.NewIterator(util.BytesPrefix([]byte(sourcePrefix)), nil)
	defer entries.Release()
	for entries.Next() {
		var source backend.Source
		if err := json.Unmarshal(entries.Value(), &source); err != nil {
			return Catalogue{}, fmt.Errorf("read %s: %w", entries.Key(), err)
		}
		c.Sources = append(c.Sources, source)
	}
	return c, entries.Error()
}

func (c Catalogue) keys() (map[string][]byte, error) {
	keys := map[string][]byte{}
	if c.Base != "" {
		keys[baseKey] = []byte(c.Base)
	}
	for _, source := range c.Sources {
		entry, err := json.Marshal(source)
		if err != nil {
			return nil, fmt.Errorf("source %q: %w", source.Name, err)
		}
		keys[sourcePrefix+source.Name] = entry
	}
	return keys, nil
}

// changeFrom sets the keys that differ from those of an older catalogue. Nil marks a deleted one.
func (c Catalogue) changeFrom(older Catalogue, settings map[string][]byte) error {
	before, beforeErr := older.keys()
	after, afterErr := c.keys()
	for key := range before {
		if after[key] == nil {
			settings[key] = nil
		}
	}
	for key, value := range after {
		if !bytes.Equal(value, before[key]) {
			settings[key] = value
		}
	}
	return errors.Join(beforeErr, afterErr)
}

// SetCatalogue replaces the catalogue, which must be before.
func (w *Write) SetCatalogue(before, after Catalogue) error {
	return after.changeFrom(before, w.buffer.settings)
}
