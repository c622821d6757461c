package ingest

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/ingest/input"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/atom"
)

// examined is an input file with its format and digest, or the reason that it has none.
type examined struct {
	input.File
	format *format
	digest string
	err    error
}

func (e examined) forReader() loader.File { return loader.File{Name: e.Name, Open: e.Open} }

// unit is the files of one source.
type unit struct {
	name  string
	files []examined
	// byDigest has the files' names.
	byDigest map[string]string
	// previous is the source's entry in the store, if any. moved says that its files are now at other paths.
	previous *backend.Source
	moved    bool
	// unchanged says that the store has what reading the files would give.
	unchanged bool
	// incomplete is set if a file that belongs here was refused.
	incomplete bool
}

func (u *unit) entries() []backend.SourceFile {
	entries := make([]backend.SourceFile, len(u.files))
	for i, file := range u.files {
		entries[i] = backend.SourceFile{Path: file.Path, SHA256: file.digest}
	}
	return entries
}

// formats lists the unit's formats in the order of their first files.
func (u *unit) formats() []*format {
	var formats []*format
	for _, file := range u.files {
		if !slices.Contains(formats, file.format) {
			formats = append(formats, file.format)
		}
	}
	return formats
}

func (u *unit) formatNames() string {
	var names []string
	for _, format := range u.formats() {
		names = append(names, format.Name)
	}
	return strings.Join(names, ", ")
}

// assumedLanguage follows AtoM, which takes a description without a culture to be in English.
func (u *unit) assumedLanguage() string {
	for _, format := range u.formats() {
		if format.Name != atom.CSV.Name && format.Name != atom.JSON.Name {
			return ""
		}
	}
	return "en"
}

// plan sorts a batch into named sources, and reports the files that are in none.
func (l *load) plan(ctx context.Context, batch *input.Batch) []*unit {
	for _, problem := range batch.Problems {
		l.notify(Refusal, "%v", problem)
	}
	for _, name := range batch.Passed {
		l.skip(&l.outcome.Skipped, name+": not a plain file or folder")
	}
	var sound, refused []examined
	files := l.examineAll(ctx, batch.Files)
	if l.options.DryRun {
		l.outcome.Tables = l.options.tablesAmong(files)
	}
	for _, file := range files {
		switch {
		case ctx.Err() != nil:
			return nil
		case file.err == nil:
			sound = append(sound, file)
		case !file.Named && errors.Is(file.err, loader.ErrNotCatalogue):
			l.skip(&l.outcome.Skipped, file.err.Error())
		default:
			l.notify(Refusal, "%v", file.err)
			refused = append(refused, file)
		}
	}
	units := l.group(sound, refused)
	if l.options.Source != "" && len(units) > 0 && len(batch.Problems) > 0 {
		units[0].incomplete = true
	}
	return l.nameAll(units)
}

// maxSkipNotices keeps a folder of images from burying the notices that matter.
const maxSkipNotices = 10

func (l *load) skip(count *int, reason string) {
	if *count++; *count <= maxSkipNotices || l.options.AllWarnings {
		l.notify(Information, "skipped %s", reason)
	}
}

func (l *load) skipCopy(name, original string) {
	l.skip(&l.outcome.Copies, name+": a copy of "+original)
}

func (l *load) examineAll(ctx context.Context, files []input.File) []examined {
	all := make([]examined, len(files))
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < len(files) && ctx.Err() == nil; i++ {
		workers.Go(func() error {
			file := examined{File: files[i]}
			if file.format, file.err = detect(file, l.options); file.err == nil {
				file.digest, file.err = file.Digest()
			}
			all[i] = file
			return nil
		})
	}
	_ = workers.Wait() // Each file carries its own error.
	return all
}

// group puts together the files given one --source, those of one export, and those that were one source before.
func (l *load) group(sound, refused []examined) []*unit {
	together := l.reunited(append(slices.Clone(sound), refused...))
	var units []*unit
	byKey := map[string]*unit{}
	for _, file := range sound {
		key := l.groupKey(file, file.format, together)
		if byKey[key] == nil || key == "" {
			byKey[key] = &unit{byDigest: map[string]string{}}
			units = append(units, byKey[key])
		}
		if original := byKey[key].byDigest[file.digest]; original != "" {
			l.skipCopy(file.Name, original)
			continue
		}
		byKey[key].files, byKey[key].byDigest[file.digest] = append(byKey[key].files, file), file.Name
	}
	for _, file := range refused {
		for _, format := range formats {
			if key := l.groupKey(file, format, together); key != "" && byKey[key] != nil {
				byKey[key].incomplete = true
			}
		}
	}
	return units
}

// groupKey is empty for a file that stands alone.
func (l *load) groupKey(file examined, format *format, together map[string]string) string {
	if l.options.Source != "" {
		return "source " + l.options.Source
	}
	if name := together[file.Path]; name != "" {
		return "source " + name
	}
	return seriesKey(file, format)
}

func seriesKey(file examined, format *format) string {
	if format.Series == nil {
		return ""
	}
	series := format.Series(file.forReader())
	if series == "" {
		return ""
	}
	return strings.Join([]string{"series", file.exportFolder(), format.Name, file.Extension(), series}, "\x00")
}

// recordTypeFolder ends the path of a folder that an ArchivesSpace dump keeps one type of record in.
var recordTypeFolder = regexp.MustCompile(`(?i)([/\\](resource|archival[_-]?object|accession|agent|people|familie|corporate[_-]?entitie|` +
	`subject|top[_-]?container|location|digital[_-]?object)s?([/\\]\d+)?)+$|[/\\]repositories$`)

// exportFolder is the folder that holds all the files of the export that this one is part of.
func (e examined) exportFolder() string {
	return recordTypeFolder.ReplaceAllString(filepath.Dir(cmp.Or(e.Path, e.Name)), "")
}

// reunited maps paths to the name of a source that a user made of several files, if all that still exist are here again.
// An export in several files is left to seriesKey, which also takes in its new files.
func (l *load) reunited(files []examined) map[string]string {
	series := map[string]string{}
	for _, file := range files {
		series[file.Path] = ""
		if file.err == nil {
			series[file.Path] = seriesKey(file, file.format)
		}
	}
	delete(series, "")
	together := map[string]string{}
	for _, source := range l.existing {
		complete, oneSeries, shared := len(source.Files) > 1, true, ""
		for _, entry := range source.Files {
			key, present := series[entry.Path]
			if !present {
				complete = complete && input.Gone(entry.Path)
				continue
			}
			shared = cmp.Or(shared, key)
			oneSeries = oneSeries && key != "" && key == shared
		}
		for i := 0; i < len(source.Files) && complete && !oneSeries; i++ {
			together[source.Files[i].Path] = source.Name
		}
	}
	return together
}
