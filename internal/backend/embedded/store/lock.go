package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

// lockPause is how long a process waits before it asks for the lock again.
const lockPause = 20 * time.Millisecond

// lock is the right to change a store. The system takes it back when its process ends.
type lock struct {
	layout layout
	file   *flock.Flock
}

// tryLock returns nil if another holds the lock.
func (l layout) tryLock() (*lock, error) {
	// Opening it to write refuses at once those who could only hold up the store's real writers.
	file := flock.New(l.path(lockName), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	locked, err := file.TryLock()
	if err != nil || !locked {
		return nil, err
	}
	// A writer that leaves no store removes the lock file, and a lock on a removed file excludes nobody.
	held, heldErr := file.Stat()
	named, namedErr := os.Stat(file.Path())
	if heldErr != nil || namedErr != nil || !os.SameFile(held, named) {
		return nil, errors.Join(heldErr, file.Unlock())
	}
	host, _ := os.Hostname()
	holder := fmt.Sprintf("%s (process %d on %s, since %s)\n", filepath.Base(os.Args[0]), os.Getpid(), host, time.Now().Format(time.DateTime))
	_ = os.WriteFile(l.path(holderName), []byte(holder), 0o666) // It is only a courtesy to those who wait.
	return &lock{layout: l, file: file}, nil
}

// awaitLock creates the folder if need be, and takes the lock. If it has to wait, it tells waiting once for whom.
func (l layout) awaitLock(ctx context.Context, waiting func(holder string)) (*lock, error) {
	for attempt := 0; ctx.Err() == nil; attempt++ {
		if err := os.MkdirAll(string(l), 0o777); err != nil {
			return nil, err
		}
		if held, err := l.tryLock(); held != nil || err != nil && !errors.Is(err, fs.ErrNotExist) {
			return held, err
		}
		// After one pause, the holder has had time to leave its name.
		if attempt == 1 && waiting != nil {
			waiting(l.holder())
		}
		if err := l.pause(ctx); err != nil {
			return nil, err
		}
	}
	return nil, ctx.Err()
}

func (l layout) pause(ctx context.Context) error {
	select {
	case <-time.After(lockPause):
		return nil
	case <-ctx.Done():
		return fmt.Errorf("the store at %s is held by %s: %w", l, l.holder(), ctx.Err())
	}
}

func (l layout) holder() string {
	if text, _ := os.ReadFile(l.path(holderName)); len(text) > 0 {
		return strings.TrimSpace(string(text))
	}
	return "another process"
}

func (k *lock) release() error {
	_ = os.Remove(k.layout.path(holderName)) // The next holder overwrites it anyway.
	return k.file.Unlock()
}

// releaseAndRemove leaves no lock file behind.
func (k *lock) releaseAndRemove() error {
	// Unix needs the file removed while it is locked. Windows removes it only when nobody has it open.
	removed := os.Remove(k.file.Path()) == nil
	err := k.release()
	if !removed {
		_ = os.Remove(k.file.Path())
	}
	return err
}
