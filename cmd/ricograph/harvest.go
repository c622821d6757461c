package main

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/ingest/harvest"
)

func harvestCredentialsFlag() cli.Flag {
	return credentialsFlag("harvest", "the site's login or API key: ")
}

// harvester keeps its mirrors outside the store, which may be published, and hidden, so that `load .` passes them by.
func harvester(c *cli.Context) harvest.Harvester {
	if folder := os.Getenv("RICOGRAPH_HARVESTS"); folder != "" {
		return harvest.Harvester{Folder: folder}
	}
	if endpoint, _, _ := endpointURLs(c); endpoint != "" { // Opening the store has checked them.
		cache, _ := os.UserCacheDir() // Without one, the working folder serves.
		if address, err := url.Parse(endpoint); err == nil {
			endpoint = address.Host + address.Path
		}
		return harvest.Harvester{Folder: filepath.Join(cmp.Or(cache, ".cache"), "ricograph", fmt.Sprintf("harvests-%.4x", sha256.Sum256([]byte(endpoint))))}
	}
	store := filepath.Clean(storeFolder(c))
	if absolute, err := filepath.Abs(store); err == nil && !filepath.IsLocal(store) || store == "." {
		store = absolute
	}
	return harvest.Harvester{Folder: filepath.Join(filepath.Dir(store), "."+filepath.Base(store)+".harvests")}
}

// withLoginAdvice says how to give credentials to a site that wants some.
func withLoginAdvice(err error) error {
	if errors.Is(err, harvest.ErrCredentials) {
		return fmt.Errorf("%w: set RICOGRAPH_HARVEST_USER and RICOGRAPH_HARVEST_PASSWORD, or RICOGRAPH_HARVEST_TOKEN to an API key, "+
			"or use --harvest-credentials FILE", err)
	}
	return err
}

// loadAddresses makes a source of each argument, and stops at the first that fails.
func loadAddresses(c *cli.Context, store backend.Backend, options ingest.Options) error {
	addresses := c.Args().Slice()
	given, err := credentials(c, "harvest")
	request := harvest.Request{
		Kind: c.String("kind"), Prefix: c.String("prefix"), Set: c.String("set"), Credentials: harvest.Credentials(given), Afresh: options.Force,
	}
	if c.IsSet("rate") {
		request.Rate = c.Float64("rate")
	}
	switch {
	case err != nil:
		return err
	case slices.ContainsFunc(addresses, func(argument string) bool { return !harvest.IsAddress(argument) }):
		return usagef("load URLs and paths with separate commands")
	case len(addresses) > 1 && options.Source != "":
		return usagef("each URL is a source of its own, so --source takes only one")
	case request.Credentials != (harvest.Credentials{}) && !harvest.OneSite(addresses):
		return usagef("credentials are for one site, so load these URLs one at a time")
	case c.IsSet("rate") && (request.Rate < harvest.MinRate || request.Rate > harvest.MaxRate || math.IsNaN(request.Rate)):
		return usagef("--rate must be from %v to %v", harvest.MinRate, harvest.MaxRate)
	}
	mirrors := harvester(c)
	if options.DryRun {
		if mirrors.Folder, err = os.MkdirTemp("", "ricograph-harvest-"); err != nil {
			return err
		}
		defer os.RemoveAll(mirrors.Folder)
	}
	for _, request.Address = range addresses {
		err := showLoad(options, "what the URL gives", func(progress *loadProgress) (ingest.Outcome, error) {
			fetched, err := mirrors.Fetch(c.Context, request, progress)
			if err != nil {
				return ingest.Outcome{}, withLoginAdvice(err)
			}
			return fetched.Load(c.Context, store, options, progress)
		})
		if err != nil {
			return err
		}
	}
	return nil
}
