package harvest

// OAI-PMH promises less than a right total needs. A list can shift while it is read, and a record can
// vanish unannounced. This file has the checks for both.

import (
	"bytes"
	"context"
	"errors"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/ingest"
)

const (
	// maxPasses is how often a list is read while edits keep shifting it.
	maxPasses = 3
	// overlap allows for a change that the site had stamped and not yet shown. DSpace shows one only after its nightly indexing.
	overlap, transientOverlap = time.Minute, 48 * time.Hour
	// gapStart begins what stands in the mirror for a record that the site lists and does not give.
	gapStart = "<error"

	exportStart = `<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>` + "\n"
	exportEnd   = "</ListRecords></OAI-PMH>\n"
)

func isGap(content []byte) bool { return bytes.HasPrefix(content, []byte(gapStart)) }

// errUnsure says that only a full harvest can tell what the site has.
var errUnsure = errors.New("the site's list of identifiers does not match its records")

// harvest brings the mirror of one format up to date, and exports it.
func (r *repository) harvest(ctx context.Context) (string, error) {
	if err := r.openMirror(); err != nil {
		return "", err
	}
	r.progress.Records = 0
	resumed, err := r.start(r.now, r.request.OnlyChanges && r.deletions != "no")
	if err == nil {
		err = r.complete(ctx, resumed)
	}
	if expired := isOAIError(err, "badResumptionToken") || resumed && isOAIError(err); expired || errors.Is(err, errUnsure) {
		r.notify(ingest.Information, "starting again from the beginning: %v", err)
		fresh := &run{Began: r.now}
		if r.progress.Records = 0; expired {
			fresh.Since = r.mirror.state.Run.Since
		}
		if err = r.mirror.begin(fresh); err == nil {
			err = r.complete(ctx, false)
		}
	}
	if err != nil {
		return "", err
	}
	path, err := r.mirror.export(plainName(r.request.Prefix)+".xml", exportStart, exportEnd)
	if err == nil {
		err = r.warnOfGaps()
	}
	return path, err
}

// complete takes the mirror's run to its end.
func (r *repository) complete(ctx context.Context, resumed bool) error {
	current := r.mirror.state.Run
	for passes := 1; ; passes++ {
		if err := r.pass(ctx, resumed); err != nil {
			return err
		}
		if !current.Shifted {
			break
		}
		if passes == maxPasses {
			r.notify(ingest.Warning, "records were edited all through the harvest, so its pages may have skipped some; harvest it again at a quiet time")
			break
		}
		r.notify(ingest.Information, "records were edited during the harvest, so the list is read again")
		current.Shifted = false
	}
	onSite := func(id string) bool {
		met, _ := r.mirror.met(id)
		return met || !current.Since.IsZero()
	}
	if resumed || !current.Since.IsZero() && r.removesSilently() {
		switch listed, err := r.identifiers(ctx); {
		case err == nil:
			onSite = func(id string) bool { return listed[id] }
		case !isOAIError(err):
			return err
		case !current.Since.IsZero():
			return errUnsure
		}
	}
	return r.mirror.finish(onSite)
}

// pass reads the run's list once, and then what has changed meanwhile.
func (r *repository) pass(ctx context.Context, resumed bool) error {
	current, arguments := r.mirror.state.Run, url.Values{}
	if !current.Since.IsZero() {
		arguments = r.changesSince(current.Since)
	}
	// These sites, AtoM among them, page by offset in the order of change. A list with an end cannot grow.
	bounded, started := r.deletions == "no", r.now
	if current.Token != "" {
		started = current.Began
	} else {
		current.Pass, r.progress.Records = current.Pass+1, 0
	}
	if bounded {
		arguments.Set("until", started.UTC().Format(r.layout))
	}
	paged := current.Token != ""
	read := func(page *element, next string) (bool, error) {
		paged, current.Token = paged || next != "", next
		return r.keepPage(page, false)
	}
	err := r.list(ctx, "ListRecords", arguments, current.Token, read)
	if bounded && !paged && isOAIError(err, "badArgument") {
		return r.list(ctx, "ListRecords", url.Values{}, "", read)
	}
	if err != nil || !bounded && !resumed {
		return err
	}
	return r.catchUp(ctx, started, bounded && paged)
}

// catchUp fetches what has changed since a pass started.
func (r *repository) catchUp(ctx context.Context, started time.Time, anyChangeShifts bool) error {
	counted := r.progress
	defer func() { r.progress.Records, r.progress.Total = counted.Records, counted.Total }()
	later := map[string]bool{}
	err := r.list(ctx, "ListRecords", url.Values{"from": {started.UTC().Format(r.layout)}}, "", func(page *element, _ string) (bool, error) {
		before := len(later)
		for _, one := range r.recordsOf(page) {
			later[one.id] = true
		}
		_, err := r.keepPage(page, anyChangeShifts)
		return len(later) > before, err
	})
	if isOAIError(err, "badArgument") {
		return nil // The site takes no dates.
	}
	return err
}

func (r *repository) changesSince(since time.Time) url.Values {
	margin := overlap
	if r.deletions == "transient" {
		margin = transientOverlap
	}
	return url.Values{"from": {since.Add(-margin).UTC().Format(r.layout)}}
}

// keepPage saves a page, and reports whether any of it is new to the pass. A record that has changed since the
// pass met it has moved in the list, and the others with it. So has any change at all, if anyChangeShifts.
func (r *repository) keepPage(page *element, anyChangeShifts bool) (news bool, err error) {
	records := r.recordsOf(page)
	for _, one := range records {
		held, _ := r.mirror.content(one.id)
		_, met := r.mirror.met(one.id)
		news = news || !met
		// ArchivesSpace lists a record's deletion after all records, and moves nothing.
		if (met || anyChangeShifts) && one.content != nil && datestampOf(held) != datestampOf(one.content) {
			r.mirror.state.Run.Shifted = true
		}
	}
	return news, r.save(records...)
}

// datestampOf finds the one in a record's header, which comes first. The rest may hold the time of the request.
func datestampOf(content []byte) string {
	_, rest, _ := bytes.Cut(content, []byte("datestamp>"))
	stamp, _, _ := bytes.Cut(rest, []byte("<"))
	return string(stamp)
}

func (r *repository) recordsOf(page *element) (records []record) {
	for _, one := range page.all("record") {
		header := one.first("header")
		kept := record{id: header.first("identifier").text()}
		if header.attribute("status") != "deleted" {
			kept.content = one.standalone()
		}
		if kept.id == "" {
			kept.id = digestOf(one.whole)
		}
		records = append(records, kept)
	}
	// AtoM puts an error in place of a finding aid that it has not cached. An earlier copy is better than none.
	for _, gap := range page.all("error") {
		words := strings.Fields(gap.text())
		kept := record{id: digestOf(slices.Concat(gap.whole, page.first("resumptionToken").inner)), content: gap.whole}
		if i := slices.IndexFunc(words, func(word string) bool { return strings.HasPrefix(word, "oai:") }); i >= 0 {
			kept.id = strings.TrimRight(words[i], ".")
		}
		if held, found := r.mirror.content(kept.id); found && !isGap(held) {
			kept.content = held
			r.notify(ingest.Warning, "the site has no %s for %.100s at present, so its last copy is kept", r.request.Prefix, kept.id)
		}
		records = append(records, kept)
	}
	return records
}

func (r *repository) warnOfGaps() error {
	gaps, example := 0, ""
	err := r.mirror.each(contentPrefix, func(id string, content []byte) {
		if isGap(content) {
			gaps, example = gaps+1, id
		}
	})
	if gaps > 0 {
		r.notify(ingest.Warning, "the total is short of %s that the site cannot give as %s (cannotDisseminateFormat), such as %.100s; "+
			"AtoM needs `php symfony cache:xml-representations` run, or harvest with --prefix oai_dc", display.Count(gaps, "record"), r.request.Prefix, example)
	}
	return err
}

// removesSilently reports whether a record can leave the list with no deleted header. In ArchivesSpace, one that is unpublished does.
func (r *repository) removesSilently() (silently bool) {
	_ = r.mirror.each(contentPrefix, func(id string, _ []byte) { silently = silently || strings.Contains(id, "/repositories/") }) // The export reports a fault.
	return silently || r.deletions != "persistent" || r.request.Set != ""
}

// identifiers returns those of all the site's records, or errUnsure if the mirror lacks one.
func (r *repository) identifiers(ctx context.Context) (map[string]bool, error) {
	live := map[string]bool{}
	onlyTops := strings.Contains(strings.ToLower(r.request.Prefix), "ead")
	err := r.list(ctx, "ListIdentifiers", url.Values{}, "", func(page *element, _ string) (bool, error) {
		before := len(live)
		for _, header := range page.all("header") {
			id, set := header.first("identifier").text(), header.first("setSpec").text()
			live[id] = header.attribute("status") != "deleted"
			// AtoM and ArchivesSpace may list the parts that a finding aid takes in.
			isPart := onlyTops && (strings.HasPrefix(set, "oai:") && set != id || strings.Contains(id, "/archival_objects/"))
			if _, held := r.mirror.content(id); live[id] && !held && !isPart || len(live) > maxRecords {
				return false, errUnsure
			}
		}
		return len(live) > before, nil
	})
	return live, err
}
