package jobs

import (
	"context"
	"net/url"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/ingest/harvest"
)

// site is an address that is fetched once, for its preview and its load alike.
type site struct {
	desk    *Desk
	request harvest.Request
	fetched *harvest.Fetched
}

// load implements source. After a fetch that broke off, it goes on from there.
func (s *site) load(ctx context.Context, options ingest.Options, watching *watcher) (_ ingest.Outcome, err error) {
	if s.fetched == nil {
		watching.Fetching(harvest.Progress{})
		if s.fetched, err = s.desk.Harvester.Fetch(ctx, s.request, watching); err != nil {
			s.fetched = nil
			return ingest.Outcome{}, err
		}
	}
	return s.fetched.Load(ctx, s.desk.Store, options, watching)
}

// Close removes the copy of a site that no source came of.
func (s *site) Close() error {
	if s.fetched == nil {
		return nil
	}
	return s.desk.Harvester.Forget(context.Background(), s.desk.Store, backend.Source{Harvest: &s.fetched.Entry})
}

// PreviewAddress starts to fetch a catalogue, and to work out what it would load. Its credentials last as long as the job.
func (d *Desk) PreviewAddress(request harvest.Request, settings Settings) (*Job, error) {
	title := "An address"
	if address, err := url.Parse(request.Address); err == nil && harvest.IsAddress(request.Address) {
		// The rest may hold a secret.
		title = (&url.URL{Scheme: address.Scheme, Host: address.Host, Path: address.Path}).String()
	}
	job, err := d.add(title, &site{desk: d, request: request})
	if err == nil {
		job.Run(Preview, settings)
	}
	return job, err
}

// Refresh starts to bring a harvested source up to date.
func (d *Desk) Refresh(name string, credentials harvest.Credentials) (*Job, error) {
	job, err := d.add(name, nil)
	if err == nil {
		job.start(Refresh, Settings{}, func(ctx context.Context, watching *watcher) (ingest.Outcome, error) {
			watching.Fetching(harvest.Progress{})
			return d.Harvester.Refresh(ctx, d.Store, name, harvest.Refresh{Credentials: credentials, Options: d.Options}, watching)
		})
	}
	return job, err
}

func (w *watcher) Fetching(progress harvest.Progress) {
	doing := "Fetching"
	if progress.Records > 0 {
		doing += ": " + display.Count(progress.Records, "record") + " so far"
	} else if megabytes := int(progress.Bytes / 1e6); megabytes > 0 {
		doing += ": " + display.Integer(megabytes) + " MB so far"
	}
	w.job.change(func(state *State) {
		state.Doing, state.Read, state.Size = doing, int64(progress.Records), int64(progress.Total)
	})
}
