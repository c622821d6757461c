package ingest

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/ingest/input"
)

func byName(a, b backend.Source) int { return cmp.Compare(a.Name, b.Name) }

func sameContent(a, b []backend.SourceFile) bool {
	return slices.EqualFunc(a, b, func(a, b backend.SourceFile) bool { return a.SHA256 == b.SHA256 })
}

// register knows which names are taken, and by what.
type register struct {
	stored map[string]*backend.Source
	byPath map[string][]*backend.Source
	// claimed has the units of this load.
	claimed map[string]*unit
}

// nameAll names the units, and leaves out those that must not be loaded. A file
// replaces a source only if it is at that source's path, or the user says so.
func (l *load) nameAll(units []*unit) []*unit {
	names := register{stored: map[string]*backend.Source{}, byPath: map[string][]*backend.Source{}, claimed: map[string]*unit{}}
	for i := range l.existing {
		source := &l.existing[i]
		names.stored[source.Name] = source
		for _, entry := range source.Files {
			names.byPath[entry.Path] = append(names.byPath[entry.Path], source)
		}
	}
	delete(names.byPath, "")
	// Files that are sources already go first, so that no newcomer takes their names.
	units = slices.DeleteFunc(units, func(unit *unit) bool { return !l.nameByHistory(unit, names) })
	return slices.DeleteFunc(units, func(unit *unit) bool { return unit.name == "" && !l.nameAnew(unit, names) })
}

func (r register) claim(unit *unit, name string) {
	unit.name, unit.previous, r.claimed[name] = name, r.stored[name], unit
}

// nameByHistory names a unit if the user or an earlier load has. It reports whether the unit may be loaded.
func (l *load) nameByHistory(unit *unit, names register) bool {
	first := unit.files[0].Name
	if unit.incomplete {
		l.notify(Warning, "%s: not loaded, because another file of its source was refused", first)
		return false
	}
	var owners []*backend.Source
	for _, file := range unit.files {
		for _, owner := range names.byPath[file.Path] {
			if !slices.Contains(owners, owner) {
				owners = append(owners, owner)
			}
		}
	}
	switch {
	case l.options.Source != "":
		names.claim(unit, l.options.Source)
		unit.moved = unit.previous != nil && !slices.Equal(unit.previous.Files, unit.entries())
	case len(owners) == 0:
		return true
	case names.claimed[owners[0].Name] != nil || leavesOutFiles(unit, owners[0]):
		l.notify(Refusal, "%s: it is part of source %q, which has %s; load them together, or name a source with --source",
			first, owners[0].Name, display.Count(len(owners[0].Files), "file"))
		return false
	default:
		names.claim(unit, owners[0].Name)
	}
	for _, owner := range owners {
		if owner.Name != unit.name {
			l.notify(Warning, "%s: also loaded as source %q, so it counts twice until one is dropped", sharedFile(unit, owner), owner.Name)
		}
	}
	return true
}

// sharedFile names a file that a unit and a source both have.
func sharedFile(unit *unit, source *backend.Source) string {
	return unit.files[slices.IndexFunc(unit.files, func(file examined) bool {
		return slices.ContainsFunc(source.Files, func(entry backend.SourceFile) bool { return entry.Path == file.Path })
	})].Name
}

// leavesOutFiles reports whether the unit lacks a file of the source that still exists.
func leavesOutFiles(unit *unit, source *backend.Source) bool {
	here := map[string]bool{}
	for _, file := range unit.files {
		here[file.Path] = true
	}
	return slices.ContainsFunc(source.Files, func(entry backend.SourceFile) bool {
		return !here[entry.Path] && !input.Gone(entry.Path) && !input.SameArchive(entry.Path, unit.files[0].Path)
	})
}

// nameAnew gives a unit the first name that is free, or that has the very same content.
// It reports whether the unit is to be loaded.
func (l *load) nameAnew(unit *unit, names register) bool {
	for attempt := 0; ; attempt++ {
		name := candidateName(unit, attempt)
		stored, rival := names.stored[name], names.claimed[name]
		switch {
		case rival != nil && sameContent(rival.entries(), unit.entries()):
			l.skipCopy(unit.files[0].Name, rival.files[0].Name)
			return false
		case rival != nil:
		case stored == nil:
			if attempt > 0 {
				taken := candidateName(unit, 0)
				advice := fmt.Sprintf("; if it is a newer version of that, drop %q", taken)
				if names.claimed[taken] != nil {
					advice = ""
				}
				l.notify(Warning, "%s: another file is source %q, so this one is %q%s", unit.files[0].Name, taken, name, advice)
			}
			names.claim(unit, name)
			return true
		case sameContent(stored.Files, unit.entries()):
			names.claim(unit, name)
			was := stored.Files[0].Path
			unit.moved = was != "" && unit.files[0].Path != "" && input.Gone(was)
			return true
		}
	}
}

// candidateName is the file's name, or the folder's for several files. Later attempts add the folder, then a number.
func candidateName(unit *unit, attempt int) string {
	first := unit.files[0]
	folder := filepath.Dir(cmp.Or(first.Path, first.Name))
	name := first.Stem()
	if len(unit.files) > 1 {
		name, folder = folderName(first.exportFolder()), filepath.Dir(first.exportFolder())
	} else if first.Path == "" && first.Named {
		// Streams have no path to tell them apart.
		name = "stdin-" + first.digest[:8]
	}
	switch parent := folderName(folder); {
	case attempt == 0:
		return name
	case attempt == 1 && parent != unnamedFolder:
		return parent + "-" + name
	}
	return fmt.Sprintf("%s-%d", name, attempt+1)
}

const unnamedFolder = "export"

// folderName takes the top of an archive for a folder with the archive's name.
func folderName(folder string) string {
	name := filepath.Base(folder)
	if archive, isArchive := strings.CutSuffix(name, "!"); isArchive {
		name = input.File{Name: archive}.Stem()
	}
	if strings.Trim(name, `./\`) == "" {
		return unnamedFolder
	}
	return name
}
