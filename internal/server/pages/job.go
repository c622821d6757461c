package pages

import (
	"cmp"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/ingest/harvest"
	"github.com/ricograph/ricograph/internal/server/exchange"
	"github.com/ricograph/ricograph/internal/server/jobs"
	"github.com/ricograph/ricograph/loader/table"
)

const (
	// quickJob is how long a request waits for its job, so that a short one shows its result and no progress.
	quickJob = 700 * time.Millisecond
	// sourcesListed keeps the button that loads them within reach.
	sourcesListed = 10
)

type jobPage struct {
	frame
	jobs.State
	Progress                       progress
	Name, Address                  string
	IsPreview, IsRemoval, CanRetry bool
	// Rechecked is set if a load was asked for with other settings than its preview had.
	Rechecked bool
	Problem   string
	// SignIn is where to give the credentials that a site has asked for.
	SignIn string
	// The shelf is that of Sources, which have Records between them.
	shelf
	Records int
	Sources []sourceChange
	// MoreSources counts those that are not listed.
	MoreSources                 int
	Refusals, Warnings, Remarks []note
	Choices                     []columnChoice
}

// progress is all that the page's script asks for.
type progress struct {
	Busy  bool   `json:"busy"`
	Doing string `json:"doing"`
	// Percent is -1 if it is not known.
	Percent int `json:"percent"`
}

// sourceChange is a source as a load leaves it, and as it was.
type sourceChange struct {
	backend.Source
	Before    *backend.Source
	Unchanged bool
}

var jobTitles = map[jobs.Step]struct{ busy, done, failed string }{
	jobs.Preview: {"Checking", "Ready to load", "Nothing can be loaded yet"},
	jobs.Load:    {"Loading", "Loaded", "Not loaded"},
	jobs.Refresh: {"Refreshing", "Up to date", "Not refreshed"},
	jobs.Removal: {"Removing", "Removed", "Not removed"},
}

func jobAddress(job *jobs.Job) string { return "/jobs/" + job.ID }

// showJob sends the browser to a job that has just started, unless starting it failed.
func showJob(reply *exchange.Reply, request *http.Request, job *jobs.Job, failure error) error {
	if failure == nil {
		awaitJob(request, job)
		http.Redirect(reply, request, jobAddress(job), http.StatusSeeOther)
	}
	return failure
}

func awaitJob(request *http.Request, job *jobs.Job) {
	select {
	case <-job.Idle():
	case <-time.After(quickJob):
	case <-request.Context().Done():
	}
}

func (s *Site) job(reply *exchange.Reply, request *http.Request) error {
	job, err := s.Desk.Find(request.PathValue("id"))
	if err != nil {
		return err
	}
	if request.Method == http.MethodPost {
		return s.steerJob(reply, request, job)
	}
	if request.URL.Query().Get("format") == "json" {
		awaitJob(request, job)
		reply.SetType("application/json")
		return json.NewEncoder(reply).Encode(progressOf(job.State()))
	}
	page := jobPage{frame: frame{Section: "/add"}, State: job.State(), Name: job.Title, Address: jobAddress(job), Rechecked: request.URL.Query().Has("rechecked")}
	page.fill()
	return render(reply, "job", &page)
}

func progressOf(state jobs.State) progress {
	made := progress{Busy: state.Busy, Doing: cmp.Or(state.Doing, "Starting"), Percent: -1}
	if state.Size > 0 {
		made.Percent = int(min(100*state.Read/state.Size, 100))
	}
	return made
}

func (s *Site) steerJob(reply *exchange.Reply, request *http.Request, job *jobs.Job) error {
	form, err := s.formOf(request)
	if err != nil {
		return err
	}
	settings, err := settingsOf(form)
	address, before := jobAddress(job), job.State()
	if err == nil {
		settings.ColumnsOf, err = columnsOf(form, before)
	}
	switch action := form.Get("do"); {
	case action == "stop":
		job.End()
	case err != nil:
		return err
	case action == "load" && settings.ReadsAs(before.Settings):
		job.Run(jobs.Load, settings)
	case action == "load":
		// What replaces a source must have been seen first.
		address += "?rechecked"
		fallthrough
	case action == "check", strings.HasPrefix(action, columnsPrefix):
		job.Run(jobs.Preview, settings)
	default:
		return exchange.Failf(http.StatusBadRequest, "do must be check, load or stop, not %q", action)
	}
	awaitJob(request, job)
	http.Redirect(reply, request, address, http.StatusSeeOther)
	return nil
}

func (p *jobPage) fill() {
	titles := jobTitles[p.Step]
	p.Progress, p.IsPreview, p.IsRemoval = progressOf(p.State), p.Step == jobs.Preview, p.Step == jobs.Removal
	if p.Step == jobs.Refresh || p.IsRemoval {
		p.Section = "/sources"
	}
	p.addSources()
	if p.IsPreview || p.Err != nil {
		p.Choices = columnChoicesOf(p.State)
	}
	for _, notice := range p.Notices {
		// The choice of columns says it better.
		if _, unknown := errors.AsType[*table.UnknownColumnsError](notice.Cause); unknown && len(p.Choices) == len(p.Tables) && len(p.Settings.ColumnsOf) == 0 {
			continue
		}
		made := noteOf(inPageWords(notice.Message), nil)
		if p.IsPreview {
			made.Report = link{} // The store has nothing of this yet.
		}
		list := [...]*[]note{ingest.Information: &p.Remarks, ingest.Warning: &p.Warnings, ingest.Refusal: &p.Refusals}[notice.Severity]
		*list = append(*list, made)
	}
	switch {
	case p.Busy:
		p.Title, p.Script = titles.busy, "job.js"
	case p.Abandoned:
		p.Title = "Stopped"
	case p.Err != nil:
		// One who may write may also learn why the store failed.
		p.Title, p.Problem, p.CanRetry = titles.failed, capitalised(inPageWords(p.Err.Error())), p.Step == jobs.Load
		if errors.Is(p.Err, harvest.ErrCredentials) && p.IsPreview {
			p.SignIn = "/add?sign-in&address=" + url.QueryEscape(p.Name)
		} else if errors.Is(p.Err, harvest.ErrCredentials) {
			p.SignIn = "/sources/refresh?source=" + url.QueryEscape(p.Name)
		}
	case len(p.Sources) == 0 && p.Choices != nil:
		p.Title = "Choose the columns"
	case len(p.Sources) == 0 && !p.IsRemoval:
		if p.Title = titles.failed; len(p.Refusals) == 0 {
			p.Problem = "No catalogue records were found."
		}
	default:
		p.Title = titles.done
	}
}

func (p *jobPage) addSources() {
	for i, source := range slices.Concat(p.Outcome.Loaded, p.Outcome.Unchanged) {
		change := sourceChange{Source: source, Unchanged: i >= len(p.Outcome.Loaded)}
		if before, err := backend.FindSource(p.Before, source.Name); err == nil {
			change.Before = &before
		}
		// A replacement is always listed.
		if p.Records += source.Records; i < sourcesListed || change.Before != nil && !change.Unchanged {
			p.Sources = append(p.Sources, change)
		} else {
			p.MoreSources++
		}
	}
	if total := p.Outcome.Total; total != nil {
		p.shelf = shelfOf(total)
	}
}
