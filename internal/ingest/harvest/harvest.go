// Package harvest fetches a catalogue from its address. It keeps a copy on disk, the mirror, applies
// the site's changes to that, and hands it as one file to an ordinary load. A store sees nothing of
// a harvest until it is whole.
package harvest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"time"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/ingest"
)

// The kinds of site.
const (
	OAI           = "oai"
	ArchivesSpace = "archivesspace"
	AtoM          = "atom"
	File          = "file"
)

// Kinds lists what Request.Kind may be.
var Kinds = []string{OAI, ArchivesSpace, AtoM, File}

// Rates are in requests a second. Requests go one at a time.
const (
	DefaultRate      = 10
	MinRate, MaxRate = 0.01, 10_000
)

// ErrCredentials is wrapped by the error for a site that wants credentials, or other ones.
var ErrCredentials = errors.New("it needs credentials")

// Credentials go only to the site's own scheme, host and port. Token is an API key, a session or a bearer token.
type Credentials struct {
	User, Password, Token string
}

// Request says what to fetch.
type Request struct {
	Address string
	// Kind, and for OAI-PMH Prefix, are worked out when empty.
	Kind, Prefix, Set string
	Credentials       Credentials
	// Rate is DefaultRate when zero.
	Rate float64
	// OnlyChanges trusts the mirror for what the site says has not changed.
	OnlyChanges bool
	// Afresh does not go on with a harvest that broke off.
	Afresh bool
}

// Progress is how far a harvest has come. Total is zero if the site does not say.
type Progress struct {
	Records, Total int
	Bytes          int64
}

// Observer follows a harvest, and then its load.
type Observer interface {
	ingest.Observer
	Fetching(progress Progress)
}

// Harvester keeps the mirrors of one store.
type Harvester struct {
	// Folder is made when first needed, for its owner alone: a mirror can hold private records.
	Folder string
	// retryDelay and limits take their defaults when zero.
	retryDelay time.Duration
	limits     limits
}

// Fetched is a whole harvest, which can be loaded any number of times.
type Fetched struct {
	// Entry goes in the store, with the options of the load.
	Entry backend.Harvest
	// name suits its source, and path is its file.
	name, path string
}

// site is one harvest under way.
type site struct {
	*client
	request  Request
	address  *url.URL
	folder   string
	observer Observer
	mirror   *mirror
	// download is the reply that showed the address to be a file.
	download *reply
	progress Progress
}

// Fetch brings the mirror of an address up to date. After an error, the next Fetch goes on from where this one stopped.
func (h Harvester) Fetch(ctx context.Context, request Request, observer Observer) (*Fetched, error) {
	address, err := request.parse()
	if err != nil {
		return nil, err
	}
	s := &site{request: request, address: address, folder: h.Folder, observer: observer}
	if s.client, err = h.newClient(address, request, s); err != nil {
		return nil, fmt.Errorf("cannot keep the harvest: %w; RICOGRAPH_HARVESTS can name another folder", err)
	}
	defer s.close()
	fetched, err := s.fetch(ctx)
	if err != nil && ctx.Err() == nil {
		return nil, fmt.Errorf("%s: %w", shown(address), err)
	}
	return fetched, ctx.Err()
}

func (s *site) fetch(ctx context.Context) (*Fetched, error) {
	if s.request.Kind == "" {
		if err := s.detect(ctx); err != nil {
			return nil, err
		}
	}
	if s.request.Kind != OAI && s.request.Prefix+s.request.Set != "" {
		return nil, errors.New("--prefix and --set are for OAI-PMH, which this is not")
	}
	fetch := map[string]func(context.Context) (string, error){
		OAI: s.fetchOAI, ArchivesSpace: s.fetchArchivesSpace, AtoM: s.fetchAtoM, File: s.fetchFile,
	}[s.request.Kind]
	if fetch == nil {
		return nil, fmt.Errorf("%q is not a kind of site that this ricograph knows", s.request.Kind)
	}
	path, err := fetch(ctx)
	switch {
	case err != nil && s.mirror != nil && s.mirror.state.Run != nil && s.progress.Records > 0:
		return nil, fmt.Errorf("the harvest broke off after %s: %w; the store is as it was, and the same command goes on from there",
			display.Count(s.progress.Records, "record"), err)
	case err != nil:
		return nil, err
	}
	return &Fetched{Entry: s.entry(), name: s.sourceName(path), path: path}, nil
}

func (s *site) entry() backend.Harvest {
	return backend.Harvest{
		Address: shown(s.address), Kind: s.request.Kind, Prefix: s.request.Prefix, Set: s.request.Set,
		Rate: s.request.Rate, Login: s.usedCredentials,
	}
}

// openMirror opens the mirror of what the request has come to mean.
func (s *site) openMirror() (err error) {
	if s.mirror != nil {
		s.mirror.close()
	}
	s.mirror, err = openMirror(mirrorFolder(s.folder, s.entry()))
	return err
}

func (s *site) close() {
	if s.client.close(); s.mirror != nil {
		s.mirror.close()
	}
}

// start begins a run at the site's present time, unless there is one to go on with. It reports which.
func (s *site) start(now time.Time, onlyChanges bool) (resumed bool, err error) {
	state := &s.mirror.state
	onlyChanges = onlyChanges && !state.Complete.IsZero()
	if run := state.Run; run != nil && run.Records > 0 && !s.request.Afresh && now.Sub(run.Began) < resumableFor && (onlyChanges || run.Since.IsZero()) {
		s.progress.Records = run.Records
		s.notify(ingest.Information, "going on with the harvest that broke off after %s", display.Count(run.Records, "record"))
		return true, nil
	}
	fresh := &run{Began: now}
	if onlyChanges {
		fresh.Since = state.Complete
	}
	return false, s.mirror.begin(fresh)
}

// save puts records in the mirror, with the run as it stands.
func (s *site) save(records ...record) error {
	s.progress.Records += len(records)
	if s.progress.Records > maxRecords {
		return fmt.Errorf("the site has sent over %s, which is the limit", display.Count(maxRecords, "record"))
	}
	s.mirror.state.Run.Records = s.progress.Records
	s.observer.Fetching(s.progress)
	return s.mirror.put(records)
}

func (s *site) notify(severity ingest.Severity, format string, args ...any) {
	s.observer.Notice(ingest.Notice{Severity: severity, Message: shown(s.address) + ": " + s.hide(fmt.Sprintf(format, args...))})
}

// Forget removes the mirror of a source that has been dropped, unless another source has it too.
func (h Harvester) Forget(ctx context.Context, store backend.Reader, dropped backend.Source) error {
	if dropped.Harvest == nil {
		return nil
	}
	folder := mirrorFolder(h.Folder, *dropped.Harvest)
	sources, err := store.Sources(ctx)
	for _, source := range sources {
		if source.Harvest != nil && mirrorFolder(h.Folder, *source.Harvest) == folder {
			return nil
		}
	}
	return cmp.Or(err, os.RemoveAll(folder))
}
