// Package disk makes changes to files durable, and names each step of a write
// so that tests can stop or fail the write there.
package disk

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync/atomic"
	"time"
)

// Windows refuses to replace a file that is open, and to open one that is being
// replaced or removed. Either lasts moments, so both are tried again for about a second.
const (
	busyAttempts = 100
	busyPause    = 10 * time.Millisecond
)

func whileBusy(try func() error) error {
	err := try()
	for attempt := 1; runtime.GOOS == "windows" && err != nil && !errors.Is(err, fs.ErrNotExist) && attempt < busyAttempts; attempt++ {
		time.Sleep(busyPause)
		err = try()
	}
	return err
}

// Open opens for reading a file that a writer may be replacing or removing.
func Open(path string) (file *os.File, err error) {
	err = whileBusy(func() (err error) {
		file, err = os.Open(path)
		return err
	})
	return file, err
}

var failpoint atomic.Pointer[func(step string) error]

// SetFailpoint has every Step call fail, until the returned function is called.
func SetFailpoint(fail func(step string) error) (remove func()) {
	failpoint.Store(&fail)
	return func() { failpoint.Store(nil) }
}

// Step announces a change to the disk. It returns nil unless a test has set a failpoint.
func Step(name string) error {
	if fail := failpoint.Load(); fail != nil {
		return (*fail)(name)
	}
	return nil
}

// File is a file being written, whose every write and sync is a Step.
type File struct {
	file *os.File
	kind string
}

// Create starts an empty file. Kind names it in steps.
func Create(path, kind string) (*File, error) {
	if err := Step("create " + kind); err != nil {
		return nil, err
	}
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	return &File{file: file, kind: kind}, nil
}

func (f *File) Write(data []byte) (int, error) {
	if err := Step("write " + f.kind); err != nil {
		return 0, err
	}
	return f.file.Write(data)
}

// ReadAt reads back what was written.
func (f *File) ReadAt(data []byte, offset int64) (int, error) { return f.file.ReadAt(data, offset) }

// Keep closes the file once its content is durable. Its name is durable after the folder's next Rename.
func (f *File) Keep() error {
	if err := Step("sync " + f.kind); err != nil {
		return err
	}
	if err := f.file.Sync(); err != nil {
		return err
	}
	return f.file.Close()
}

// Discard closes and removes the file. One that cannot be removed is left to the next writer.
func (f *File) Discard() {
	_ = f.file.Close()
	_ = os.Remove(f.file.Name())
}

// TemporarySuffix ends the name of a file that WriteFile has not finished.
const TemporarySuffix = ".tmp"

// WriteFile replaces a file's content, atomically and durably.
func WriteFile(path string, data []byte) error {
	file, err := Create(path+TemporarySuffix, filepath.Base(path))
	if err != nil {
		return err
	}
	if _, err = file.Write(data); err == nil {
		err = file.Keep()
	}
	if err == nil {
		err = Rename(path+TemporarySuffix, path)
	}
	if err != nil {
		file.Discard()
	}
	return err
}

// Rename moves a file or folder within its folder, atomically and durably.
func Rename(from, to string) error {
	if err := Step("rename " + filepath.Base(from)); err != nil {
		return err
	}
	if err := whileBusy(func() error { return os.Rename(from, to) }); err != nil {
		return err
	}
	return SyncFolder(filepath.Dir(to))
}

// Remove removes a file or a whole folder, if it is there.
func Remove(path string) error {
	if !Exists(path) {
		return nil
	}
	if err := Step("remove " + filepath.Base(path)); err != nil {
		return err
	}
	return os.RemoveAll(path)
}

// SyncFolder makes the names in a folder durable.
func SyncFolder(path string) error {
	if err := Step("sync folder"); err != nil {
		return err
	}
	if runtime.GOOS == "windows" {
		return nil // Windows cannot sync a folder; NTFS journals names itself.
	}
	folder, err := os.Open(path)
	if err != nil {
		return err
	}
	defer folder.Close()
	if err := folder.Sync(); !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return nil
}

// Exists reports whether something may be at path: only a clear "not there" is false.
func Exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}
