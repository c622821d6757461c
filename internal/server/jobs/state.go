package jobs

import (
	"maps"
	"slices"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/loader"
)

// Step is what a job is doing, or last did.
type Step uint8

// Only a Preview leaves the store alone.
const (
	Preview Step = iota
	Load
	Refresh
	Removal
)

// maxNotices is more than anyone reads on a page. Refusals are kept beyond it.
const maxNotices = 500

// Settings are what a person chooses for one load.
type Settings struct {
	Source, AsOf   string
	PublicOnly     bool
	PublicStatuses []string
	Reading        loader.Options
	ColumnsOf      map[string][]loader.ColumnMapping
}

func (s Settings) over(options ingest.Options) ingest.Options {
	options.Source, options.PublicOnly, options.Reading = s.Source, s.PublicOnly, s.Reading
	options.PublicStatuses, options.ColumnsOf, options.AsOf = s.PublicStatuses, s.ColumnsOf, s.AsOf
	return options
}

// ReadsAs reports whether other settings would give the same sources, read in the same way.
func (s Settings) ReadsAs(other Settings) bool {
	a, b := s.Reading, other.Reading
	return s.Source == other.Source && a.Encoding == b.Encoding && a.Language == b.Language && maps.EqualFunc(s.ColumnsOf, other.ColumnsOf, slices.Equal)
}

// State is a job at one moment.
type State struct {
	Step     Step
	Settings Settings
	// Abandoned is set for a job that was ended before it had done its work.
	Busy, Abandoned bool
	// Doing says how far a busy job is. Read is a part of Size, which is zero if it is not known.
	Doing      string
	Read, Size int64
	// Before are the store's sources when the step began.
	Before  []backend.Source
	Notices []ingest.Notice
	Outcome ingest.Outcome
	Err     error
	// Tables are those that the last preview found.
	Tables []ingest.Table
}

// State returns a copy that stays as it is.
func (j *Job) State() State {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return j.state
}

// Idle is closed once the step under way is over.
func (j *Job) Idle() <-chan struct{} {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return j.idle
}

func (j *Job) change(apply func(*State)) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	apply(&j.state)
}

// watcher is the ingest.Observer of one step.
type watcher struct{ job *Job }

func (w *watcher) Reading(bytes int64) {
	w.job.change(func(state *State) { state.Doing, state.Read, state.Size = "Reading", 0, bytes })
}

func (w *watcher) Progress(bytes int64) { w.job.change(func(state *State) { state.Read += bytes }) }

func (w *watcher) Storing() {
	w.job.change(func(state *State) {
		if state.Doing, state.Size = "Storing", 0; state.Step == Preview {
			state.Doing = "Adding up"
		}
	})
}

func (w *watcher) Notice(notice ingest.Notice) {
	w.job.change(func(state *State) {
		if len(state.Notices) < maxNotices || notice.Severity == ingest.Refusal {
			state.Notices = append(state.Notices, notice)
		}
	})
}
