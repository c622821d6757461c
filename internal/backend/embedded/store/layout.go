package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded/store/disk"
	"github.com/ricograph/ricograph/internal/backend/embedded/store/index"
	"github.com/ricograph/ricograph/internal/spill"
)

// Format is the version of the layout on disk that this package writes, and the newest it opens.
const Format = 1

const formatLine = "ricograph store format %d\n"

// The files and folders in a store. The first three are all that a store needs.
const (
	formatName = "FORMAT"
	cayleyName = "cayley"
	indexName  = "index"
	lockName   = "lock"
	holderName = "lock.holder"
	spillName  = "spill.tmp"
	// A new database is built under one name, and the one it replaces steps aside under the other.
	newCayleyName = "cayley.new"
	oldCayleyName = "cayley.old"
)

// layout is a store's folder.
type layout string

func (l layout) path(name string) string { return filepath.Join(string(l), name) }
func (l layout) has(name string) bool    { return disk.Exists(l.path(name)) }

func (l layout) newArea() *spill.Area { return &spill.Area{Folder: string(l)} }

// require fails unless the folder holds a store in a format that this package reads.
func (l layout) require() error {
	marked, err := l.marked()
	if err == nil && (!marked || !l.written()) {
		return fmt.Errorf("%w at %s", backend.ErrNoStore, l)
	}
	return err
}

// marked reports whether the folder is marked as a store. A mark that it cannot accept is an error.
func (l layout) marked() (bool, error) {
	if info, err := os.Stat(string(l)); err == nil && !info.IsDir() {
		return false, fmt.Errorf("%s is a file, and a store is a folder", l)
	}
	text, err := os.ReadFile(l.path(formatName))
	if errors.Is(err, fs.ErrNotExist) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	var format int
	if _, err := fmt.Sscanf(string(text), strings.TrimSpace(formatLine), &format); err != nil || format < 1 {
		return false, fmt.Errorf("%s does not name a ricograph store format", l.path(formatName))
	}
	if format > Format {
		return false, fmt.Errorf("the store at %s has format %d, and this ricograph reads up to format %d: use a newer ricograph", l, format, Format)
	}
	return true, nil
}

// written reports whether a marked folder has seen a first write to its end.
func (l layout) written() bool {
	return l.has(cayleyName) || l.has(oldCayleyName) || index.Published(l.path(indexName))
}

// admitWriter fails unless the folder is a store, or has nothing that a store could harm.
func (l layout) admitWriter() error {
	// Listing comes first: by the time another writer has added more files, it has marked the folder.
	entries, listErr := os.ReadDir(string(l))
	if marked, err := l.marked(); marked || err != nil {
		return err
	}
	if listErr != nil && !errors.Is(listErr, fs.ErrNotExist) {
		return listErr
	}
	harmless := []string{lockName, holderName, formatName + disk.TemporarySuffix, "lost+found", ".DS_Store"}
	for _, entry := range entries {
		if !slices.Contains(harmless, entry.Name()) && l.has(entry.Name()) {
			return fmt.Errorf("%s is not a ricograph store, and is not empty: it holds %s", l, entry.Name())
		}
	}
	return nil
}

func (l layout) mark() error {
	if err := disk.WriteFile(l.path(formatName), fmt.Appendf(nil, formatLine, Format)); err != nil {
		return err
	}
	return disk.SyncFolder(filepath.Dir(filepath.Clean(string(l))))
}

// installCayley puts the new database, which must be complete and closed, in the place of any old one.
func (l layout) installCayley() error {
	if l.has(cayleyName) {
		if err := disk.Rename(l.path(cayleyName), l.path(oldCayleyName)); err != nil {
			return err
		}
	}
	return disk.Rename(l.path(newCayleyName), l.path(cayleyName))
}

// interrupted reports whether a write has left work for the next holder of the lock.
func (l layout) interrupted() bool {
	return index.Unsettled(l.path(indexName)) || slices.ContainsFunc([]string{spillName, newCayleyName, oldCayleyName}, l.has)
}

// tidy undoes an installCayley that stopped half way, and removes what unfinished writes left outside the index.
func (l layout) tidy() error {
	if !l.has(cayleyName) && l.has(oldCayleyName) {
		if err := disk.Rename(l.path(oldCayleyName), l.path(cayleyName)); err != nil {
			return err
		}
	}
	return l.remove(spillName, newCayleyName, oldCayleyName)
}

// remove removes files and folders in order, and stops at the first that will not go.
func (l layout) remove(names ...string) error {
	for _, name := range names {
		if err := disk.Remove(l.path(name)); err != nil {
			return err
		}
	}
	return nil
}
