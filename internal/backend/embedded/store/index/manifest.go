package index

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/backend/embedded/store/disk"
)

const (
	manifestName = "manifest"
	// intentName is the manifest of a write that may or may not have reached Cayley.
	intentName    = "manifest.next"
	segmentSuffix = ".segment"
	// manifestHeader is a manifest's first line: the version of the index's layout, and a checksum of the rest.
	manifestHeader = "ricograph index 1 %016x\n"
)

// Manifest is one state of the index.
type Manifest struct {
	// Stamp names the state of Cayley that the index matches.
	Stamp string `json:"stamp"`
	// Base and Sources are copies of what is kept with Cayley's data. Sources are sorted by name.
	Base    string           `json:"base"`
	Sources []backend.Source `json:"sources"`
	// Segments are listed oldest first.
	Segments []SegmentFile `json:"segments"`
}

// manifestVersion tells a manifest file from the next one.
type manifestVersion struct {
	header []byte
	info   fs.FileInfo
}

func (v manifestVersion) current(folder string) bool {
	file, err := os.Open(filepath.Join(folder, manifestName))
	if err != nil {
		return false
	}
	defer file.Close()
	// Two quick writes can leave the same size, time and inode, so the checksum is compared too.
	header := make([]byte, len(v.header))
	if _, err := io.ReadFull(file, header); err != nil || !bytes.Equal(header, v.header) {
		return false
	}
	info, err := file.Stat()
	return err == nil && v.info != nil && sameContent(info, v.info)
}

// readManifest leaves the sources in JSON. They are most of a manifest, and a query needs none.
func readManifest(folder, name string) (manifest Manifest, sources []byte, version manifestVersion, err error) {
	file, err := disk.Open(filepath.Join(folder, name))
	if errors.Is(err, fs.ErrNotExist) {
		return manifest, nil, version, fmt.Errorf("%w: %s is missing", ErrDamaged, name)
	} else if err != nil {
		return manifest, nil, version, err
	}
	defer file.Close()
	if version.info, err = file.Stat(); err != nil {
		return manifest, nil, version, err
	}
	data, err := io.ReadAll(file)
	if err != nil {
		return manifest, nil, version, err
	}
	_, body, _ := bytes.Cut(data, []byte("\n"))
	version.header = fmt.Appendf(nil, manifestHeader, xxhash.Sum64(body))
	// No string holds these, since its quotation marks are escaped.
	before, rest, _ := bytes.Cut(body, []byte(`,"sources":`))
	end := max(bytes.LastIndex(rest, []byte(`,"segments":`)), 0)
	if !bytes.HasPrefix(data, version.header) || json.Unmarshal(slices.Concat(before, rest[end:]), &manifest) != nil {
		return Manifest{}, nil, version, fmt.Errorf("%w: %s fails its checksum", ErrDamaged, name)
	}
	return manifest, rest[:end], version, nil
}

func writeManifest(folder, name string, manifest Manifest) error {
	body, err := json.Marshal(manifest)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	return disk.WriteFile(filepath.Join(folder, name), append(fmt.Appendf(nil, manifestHeader, xxhash.Sum64(body)), body...))
}

// Published reports whether a manifest has been published in a folder.
func Published(folder string) bool { return disk.Exists(filepath.Join(folder, manifestName)) }

// PublishedStamp is the stamp of the published manifest, or empty if that cannot be read.
func PublishedStamp(folder string) string {
	manifest, _, _, _ := readManifest(folder, manifestName)
	return manifest.Stamp
}

// Publish makes a manifest the one that readers see.
func Publish(folder string, manifest Manifest) error {
	return writeManifest(folder, manifestName, manifest)
}

// Intend records the manifest that will be right if the coming Cayley commit succeeds. Settle must follow.
func Intend(folder string, manifest Manifest) error {
	return writeManifest(folder, intentName, manifest)
}

// Unsettled reports whether an Intend has had no Settle.
func Unsettled(folder string) bool { return disk.Exists(filepath.Join(folder, intentName)) }

// Settle publishes the intended manifest if it matches Cayley's stamp, and else forgets it.
func Settle(folder, stamp string) error {
	intent := filepath.Join(folder, intentName)
	manifest, _, _, err := readManifest(folder, intentName)
	switch {
	case errors.Is(err, ErrDamaged):
		// Whether the published manifest is behind Cayley is now unknown, so it must not be trusted.
		if err := disk.Remove(filepath.Join(folder, manifestName)); err != nil {
			return err
		}
	case err != nil:
		return err
	case manifest.Stamp == stamp:
		return disk.Rename(intent, filepath.Join(folder, manifestName))
	}
	return disk.Remove(intent)
}

// Sweep removes the segments that the view does not use, and unfinished files.
// Only the holder of the store's lock may call it, with the published view, and
// nothing unsettled. A file that cannot go yet, as on Windows while a reader has
// it mapped, goes at a later sweep.
func (v *View) Sweep() {
	entries, _ := os.ReadDir(v.folder)
	for _, entry := range entries {
		name := entry.Name()
		used := slices.ContainsFunc(v.segments, func(s *segment) bool { return s.name == name })
		if !used && (strings.HasSuffix(name, segmentSuffix) || strings.HasSuffix(name, disk.TemporarySuffix)) {
			_ = disk.Remove(filepath.Join(v.folder, name))
		}
	}
}
