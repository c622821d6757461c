package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
)

// CheckReport is what Check found.
type CheckReport struct {
	// Sources, Quads and Terms count what Cayley holds.
	Sources int `json:"sources"`
	Quads   int `json:"quads"`
	Terms   int `json:"terms"`
	// Recovered is true if an interrupted write was finished or undone.
	Recovered bool `json:"recovered"`
	// Problem is what was wrong with the index, which has been rebuilt. It is empty if the index was sound.
	Problem string `json:"problem,omitempty"`
}

// Check reads all of Cayley and all of the index, and rebuilds the index
// unless they agree. Damage to Cayley is an error. It waits for any writer, and
// tells each of waiting who that is.
func Check(ctx context.Context, dir string, waiting ...func(holder string)) (report CheckReport, err error) {
	k, err := keep(ctx, layout(dir), waiting)
	if err != nil {
		return report, err
	}
	defer func() { err = errors.Join(err, k.close()) }()
	report.Recovered = k.layout.interrupted()
	problem := k.recover()
	if problem != nil && !errors.Is(problem, ErrDamaged) {
		return report, problem
	}
	area := k.layout.newArea()
	defer area.Close()
	c, err := k.readCayley(ctx, area)
	if err != nil {
		return report, err
	}
	if err := k.database.VerifyChecksums(ctx); err != nil {
		return report, k.unreadable(err)
	}
	report.Sources, report.Quads, report.Terms = len(c.manifest.Sources), c.delta.Added.Len(), c.delta.Terms.Len()
	if problem == nil {
		problem = k.verify(ctx, c)
	}
	if problem == nil && k.view.LastIndexed() < k.view.LastID() {
		return report, k.merge(ctx)
	}
	if !errors.Is(problem, ErrDamaged) {
		return report, problem
	}
	report.Problem = problem.Error()
	return report, k.adopt(ctx, c)
}

func (k *keeper) verify(ctx context.Context, c content) error {
	if err := k.compareStamps(); err != nil {
		return err
	}
	if indexed := k.view.Manifest(); indexed.Base != c.manifest.Base || !slices.EqualFunc(indexed.Sources, c.manifest.Sources, sameSource) {
		return fmt.Errorf("%w: its sources are not those in Cayley", ErrDamaged)
	}
	return k.view.Verify(ctx, c.delta)
}

// Sizes are the bytes that a store takes on disk.
type Sizes struct {
	Cayley int64 `json:"cayley"`
	Index  int64 `json:"index"`
}

// Total is the size of the whole store.
func (s Sizes) Total() int64 { return s.Cayley + s.Index }

// CompactReport is what Compact did.
type CompactReport struct {
	Before Sizes `json:"before"`
	After  Sizes `json:"after"`
}

// Compact rewrites Cayley and the index without what was removed from them, all
// or nothing. It needs room for the new copy beside the old. It waits as Check does.
func Compact(ctx context.Context, dir string, waiting ...func(holder string)) (report CompactReport, err error) {
	k, err := keep(ctx, layout(dir), waiting)
	if err != nil {
		return report, err
	}
	defer func() { err = errors.Join(err, k.close()) }()
	if err := k.recover(); err != nil && !errors.Is(err, ErrDamaged) {
		return report, err
	}
	k.closeCayley()
	if report.Before, err = k.layout.sizes(); err != nil {
		return report, err
	}
	area := k.layout.newArea()
	defer area.Close()
	c, err := k.readCayley(ctx, area)
	if err != nil {
		return report, err
	}
	if err := k.rewrite(ctx, c.renumbered(), c.manifest); err != nil {
		return report, err
	}
	k.closeCayley()
	report.After, err = k.layout.sizes()
	return report, err
}

// keep takes the lock of a store that exists.
func keep(ctx context.Context, l layout, waiting []func(holder string)) (*keeper, error) {
	if err := l.require(); err != nil {
		return nil, err
	}
	held, err := l.awaitLock(ctx, func(holder string) {
		for _, tell := range waiting {
			tell(holder)
		}
	})
	if err != nil {
		return nil, err
	}
	return &keeper{layout: l, lock: held}, nil
}

func (l layout) sizes() (Sizes, error) {
	cayleySize, cayleyErr := folderSize(l.path(cayleyName))
	indexSize, indexErr := folderSize(l.path(indexName))
	return Sizes{Cayley: cayleySize, Index: indexSize}, errors.Join(cayleyErr, indexErr)
}

func folderSize(folder string) (size int64, err error) {
	entries, err := os.ReadDir(folder)
	if errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	for _, entry := range entries {
		info, err := entry.Info()
		if err != nil {
			return 0, err
		}
		size += info.Size()
	}
	return size, err
}
