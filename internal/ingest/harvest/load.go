package harvest

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/ingest/input"
	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/ontology"
)

// Load reads the harvest into a store as one source. Unless the options name it, that is the one
// already harvested from the same place, or else a new one.
func (f *Fetched) Load(ctx context.Context, store backend.Backend, options ingest.Options, observer ingest.Observer) (ingest.Outcome, error) {
	if options.Source == "" {
		sources, err := store.Sources(ctx)
		if err != nil && !errors.Is(err, backend.ErrNoStore) {
			return ingest.Outcome{}, err
		}
		options.Source = f.nameAmong(sources)
	}
	// A refresh remembers one choice of columns, for whatever the file is then called.
	if len(options.ColumnsOf) > 1 {
		return ingest.Outcome{}, errors.New("columns can be chosen for only one table at an address; download the tables, and add them as files")
	}
	for _, columns := range options.ColumnsOf {
		options.Reading.Columns, options.ColumnsOf = columns, nil
	}
	entry := f.Entry
	entry.From, entry.Encoding, entry.Language = options.From, options.Reading.Encoding, options.Reading.Language
	entry.PublicStatuses, entry.Vocabulary = options.PublicStatuses, options.VocabularyFile
	for _, column := range options.Reading.Columns {
		entry.Columns = append(entry.Columns, [2]string{column.Field, column.Column})
	}
	options.Harvest = &entry

	batch := input.Gather(ctx, []string{f.path}, nil, "")
	defer batch.Close()
	// The store is told the address. Messages name the mirror's file only where its lines are not the site's.
	for i := range batch.Files {
		file := &batch.Files[i]
		member := strings.TrimPrefix(file.Name, f.path)
		if file.Path = entry.Address + member; entry.Kind == File {
			file.Name = filepath.Base(f.path) + member
		}
	}
	return ingest.Load(ctx, batch, store, options, byAddress{observer, f})
}

// byAddress names the site in a notice about the whole of its mirror.
type byAddress struct {
	ingest.Observer
	fetched *Fetched
}

func (b byAddress) Notice(notice ingest.Notice) {
	if rest, found := strings.CutPrefix(notice.Message, b.fetched.path+": "); found && !strings.HasPrefix(rest, "line ") {
		notice.Message = b.fetched.Entry.Address + ": " + rest
	}
	b.Observer.Notice(notice)
}

// nameAmong takes a harvest in another format for the same source, which would otherwise count twice.
func (f *Fetched) nameAmong(sources []backend.Source) string {
	for _, source := range sources {
		if was := source.Harvest; was != nil && strings.TrimSuffix(was.Address, "/") == strings.TrimSuffix(f.Entry.Address, "/") && was.Set == f.Entry.Set {
			return source.Name
		}
	}
	name := f.name
	for number := 2; slices.ContainsFunc(sources, func(source backend.Source) bool { return source.Name == name }); number++ {
		name = fmt.Sprint(f.name, "-", number)
	}
	return name
}

// Refresh is what a refresh takes beyond the source's entry.
type Refresh struct {
	Credentials Credentials
	// Full fetches everything again.
	Full bool
	// Options give the program's version, and the vocabulary for a source that had none of its own. The entry gives the rest.
	Options ingest.Options
}

// Refresh brings a harvested source up to date, and reads it as its load did.
func (h Harvester) Refresh(ctx context.Context, store backend.Backend, name string, refresh Refresh, observer Observer) (ingest.Outcome, error) {
	source, err := harvested(ctx, store, name)
	if err != nil {
		return ingest.Outcome{}, err
	}
	was := *source.Harvest
	fetched, err := h.Fetch(ctx, Request{
		Address: was.Address, Kind: was.Kind, Prefix: was.Prefix, Set: was.Set, Rate: was.Rate,
		Credentials: refresh.Credentials, OnlyChanges: !refresh.Full,
	}, observer)
	if err != nil {
		return ingest.Outcome{}, err
	}
	// Hours may have passed, in which the source was dropped or made public-only.
	if source, err = harvested(ctx, store, name); err != nil {
		return ingest.Outcome{}, err
	}
	if mirrorFolder("", *source.Harvest) != mirrorFolder("", was) {
		return ingest.Outcome{}, fmt.Errorf("source %q was loaded from elsewhere during its refresh, and is left so", name)
	}
	options, err := optionsOf(source, refresh.Options)
	if err != nil {
		return ingest.Outcome{}, err
	}
	return fetched.Load(ctx, store, options, observer)
}

func harvested(ctx context.Context, store backend.Reader, name string) (backend.Source, error) {
	sources, err := store.Sources(ctx)
	if err != nil {
		return backend.Source{}, err
	}
	source, err := backend.FindSource(sources, name)
	if err == nil && source.Harvest == nil {
		err = fmt.Errorf("source %q was loaded from files, not from an address; load them again to bring it up to date", name)
	}
	return source, err
}

func optionsOf(source backend.Source, options ingest.Options) (_ ingest.Options, err error) {
	was := source.Harvest
	options.Source, options.From, options.PublicOnly, options.PublicStatuses = source.Name, was.From, source.PublicOnly, was.PublicStatuses
	options.Reading = loader.Options{Encoding: was.Encoding, Language: was.Language}
	for _, column := range was.Columns {
		options.Reading.Columns = append(options.Reading.Columns, loader.ColumnMapping{Field: column[0], Column: column[1]})
	}
	if was.Vocabulary != "" {
		options.VocabularyFile = was.Vocabulary
		options.Vocabulary, err = ontology.WithFile(was.Vocabulary)
	}
	return options, err
}
