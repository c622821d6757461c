package xmlrecords

import (
	"cmp"
	"slices"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// harvest is what the OAI-PMH headers in all the files of a source say together.
type harvest struct {
	files    []loader.File
	surveyed bool
	// outdated has the records that a later one with their identifier replaces or deletes.
	outdated map[headerPlace]bool
	// described counts the records that have a description, and live those of them that are not outdated.
	described, live int
	// sets has the sets that records are in, other than one with their own identifier.
	sets map[string]bool
	// repositories has those of ArchivesSpace's that have a resource here.
	repositories map[string]bool
}

// headerPlace counts a file's headers from 1.
type headerPlace struct {
	file   string
	number int
}

// header is one state of an OAI record.
type header struct {
	at headerPlace
	// answered is the responseDate of its page.
	id, datestamp, answered string
	sets                    []string
	deleted                 bool
}

func newHarvest(files []loader.File, options loader.Options) *harvest {
	if options.Source != nil {
		files = options.Source
	}
	return &harvest{files: files}
}

// survey reads the headers, the first time that a file turns out to have one.
func (h *harvest) survey() *harvest {
	if h.surveyed {
		return h
	}
	h.surveyed, h.outdated, h.sets, h.repositories = true, map[headerPlace]bool{}, map[string]bool{}, map[string]bool{}
	latest := map[string]header{}
	for _, file := range h.files {
		// A file that cannot be read is refused in its turn.
		if reader, err := xmlstream.Skim(file); err == nil {
			w := walker{reader: reader, file: file.Name, visit: func(found) {}}
			w.isCurrent = func(next header) bool { h.enter(latest, next); return false }
			w.walk(&container{})
			_ = reader.Close()
		}
	}
	for _, last := range latest {
		if last.deleted {
			continue
		}
		h.live++
		if IsArchivesSpaceResource(last.id) {
			h.repositories[repositoryOf(last.id)] = true
		}
	}
	return h
}

func (h *harvest) enter(latest map[string]header, next header) {
	if !next.deleted {
		h.described++
	}
	for _, set := range next.sets {
		h.sets[set] = h.sets[set] || set != next.id
	}
	next.sets = nil
	earlier, seen := latest[next.id]
	switch {
	case next.id == "":
		h.live++
	case seen && cmp.Or(compareTimes(earlier.datestamp, next.datestamp), compareTimes(earlier.answered, next.answered)) > 0:
		h.outdated[next.at] = true
	default:
		if seen {
			h.outdated[earlier.at] = true
		}
		latest[next.id] = next
	}
}

// compareTimes goes only as far as both are given, so a day is the same as any second of it.
func compareTimes(first, second string) int {
	length := min(len(first), len(second))
	return cmp.Compare(first[:length], second[:length])
}

func (h *harvest) isCurrent(next header) bool { return !h.survey().outdated[next.at] }

// finish lets a source whose records were all deleted load as empty, so that it replaces what it had.
func (h *harvest) finish(files []loader.File, sink loader.Sink) error {
	if h.described == 0 || h.live > 0 {
		return nil
	}
	return sink.Record(&loader.Record{Position: loader.Position{File: files[0].Name}, ID: "deleted", Role: loader.Context})
}

// header reads an OAI record's, and says whether the rest of the record matters.
func (w *walker) header(element *xmlstream.Node) (live bool) {
	w.headers++
	next := header{
		at: headerPlace{w.file, w.headers}, id: element.First("identifier").Text(), datestamp: element.First("datestamp").Text(),
		answered: w.answered, deleted: element.Has("status", "deleted"),
	}
	for set := range element.Elements("setSpec") {
		next.sets = append(next.sets, set.Text())
	}
	switch current := w.isCurrent == nil || w.isCurrent(next); {
	case next.deleted:
		w.deleted++
	case !current:
		w.replaced++
	default:
		w.described++
		w.id, w.sets, w.harvested = next.id, next.sets, true
		return true
	}
	return false
}

// harmlessErrors leave the other pages of a harvest sound. AtoM gives the second for a fonds that it has not cached.
var harmlessErrors = []string{"noRecordsMatch", "cannotDisseminateFormat"}

func (w *walker) serverError(element *xmlstream.Node) {
	code := element.Attribute("code")
	err := w.reader.Position(element).Errorf("the OAI-PMH server answered with the error %s: %q", code, element.Text())
	if !slices.Contains(harmlessErrors, code) {
		w.reader.Fail(err)
		return
	}
	w.listed, w.refusal = true, cmp.Or(w.refusal, err)
	if w.sink != nil && code != harmlessErrors[0] {
		w.sink.Warn(w.reader.Position(element), "a record is missing from the harvest, because the OAI-PMH server says: "+element.Text())
	}
}

// isEmptyPage reports whether a file is a sound page of a harvest that describes nothing.
func (w *walker) isEmptyPage() bool {
	return w.described == 0 && (w.listed || w.deleted+w.replaced > 0)
}
