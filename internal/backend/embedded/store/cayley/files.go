package cayley

import (
	"sync"
	"sync/atomic"

	"github.com/syndtr/goleveldb/leveldb/storage"

	"github.com/ricograph/ricograph/internal/backend/embedded/store/disk"
)

// guardedFiles stands between LevelDB and the disk, to make up for three habits
// of goleveldb 1.0.0. It retries a failed compaction for ever, while commits
// wait. It deletes a transaction's tables when the sync of the manifest fails,
// though the manifest may list them. And it switches to a new manifest unsynced.
type guardedFiles struct {
	storage.Storage
	// failed is closed at the first failed write, whose error is failure.
	failed  chan struct{}
	failure error
	once    sync.Once
	steps   atomic.Int64

	// changing is held to read during each change, and to write to set closed.
	changing sync.RWMutex
	closed   bool

	manifest       atomic.Pointer[guardedFile]
	manifestFailed atomic.Bool
}

func guard(plain storage.Storage) *guardedFiles {
	return &guardedFiles{Storage: plain, failed: make(chan struct{})}
}

// step makes one change to a file, and notes if it fails.
func (g *guardedFiles) step(action string, file storage.FileDesc, change func() error) error {
	g.steps.Add(1)
	err := disk.Step(action + " LevelDB " + file.Type.String())
	if err == nil {
		err = g.whileOpen(change)
	}
	if err != nil {
		if file.Type == storage.TypeManifest {
			g.manifestFailed.Store(true)
		}
		g.once.Do(func() {
			g.failure = err
			close(g.failed)
		})
	}
	return err
}

func (g *guardedFiles) whileOpen(change func() error) error {
	g.changing.RLock()
	defer g.changing.RUnlock()
	if g.closed {
		return storage.ErrClosed
	}
	return change()
}

// Close lets go of the folder. No file changes afterwards, even if LevelDB is still running.
func (g *guardedFiles) Close() error {
	g.changing.Lock()
	defer g.changing.Unlock()
	g.closed = true
	return g.Storage.Close()
}

// Log drops LevelDB's running commentary.
func (g *guardedFiles) Log(string) {}

func (g *guardedFiles) Create(file storage.FileDesc) (storage.Writer, error) {
	guarded := &guardedFile{files: g, file: file}
	err := g.step("create", file, func() (err error) {
		guarded.Writer, err = g.Storage.Create(file)
		return err
	})
	if err != nil {
		return nil, err
	}
	if file.Type == storage.TypeManifest {
		g.manifest.Store(guarded)
	}
	return guarded, nil
}

func (g *guardedFiles) SetMeta(manifest storage.FileDesc) error {
	if err := g.manifest.Load().Sync(); err != nil {
		return err
	}
	return g.step("switch", manifest, func() error { return g.Storage.SetMeta(manifest) })
}

// Remove keeps every file once it is unknown what the manifest lists. The next open removes the unlisted.
func (g *guardedFiles) Remove(file storage.FileDesc) error {
	if g.manifestFailed.Load() {
		<-g.failed
		return g.failure
	}
	return g.whileOpen(func() error { return g.Storage.Remove(file) })
}

type guardedFile struct {
	storage.Writer
	files *guardedFiles
	file  storage.FileDesc
}

func (f *guardedFile) Write(data []byte) (count int, err error) {
	err = f.files.step("write", f.file, func() (err error) {
		count, err = f.Writer.Write(data)
		return err
	})
	return count, err
}

func (f *guardedFile) Sync() error { return f.files.step("sync", f.file, f.Writer.Sync) }

// watch runs work that may wait for a compaction. If the disk fails meanwhile, it closes the database to end the wait.
func (d *Database) watch(work func() error) error {
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		err = work()
	}()
	select {
	case <-done:
		d.troubled = d.troubled || err != nil
		return err
	case <-d.files.failed:
		d.troubled = true
		d.Close()
		<-done
		return d.files.failure
	}
}
