package jobs

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/display"
	"github.com/ricograph/ricograph/internal/ingest"
	"github.com/ricograph/ricograph/internal/ingest/input"
	"github.com/ricograph/ricograph/internal/server/exchange"
)

const (
	// MaxFiles bounds one upload. More can come as a .zip.
	MaxFiles = 5000
	// uploadRoot stands for the temporary folder in the paths that the store keeps, so that
	// a file sent again under its name replaces its source, as one loaded from the same path does.
	uploadRoot = "/uploaded"
)

// Upload is files that a browser has sent, in a temporary folder.
type Upload struct {
	folder string
	// tops are the files and folders that were chosen.
	tops  []string
	files int
}

// NewUpload makes an empty one. The caller closes it, unless it gives it to Desk.Preview.
func NewUpload() (*Upload, error) {
	folder, err := os.MkdirTemp("", "ricograph-upload-")
	if err == nil {
		folder, err = filepath.EvalSymlinks(folder)
	}
	return &Upload{folder: folder}, err
}

// Add stores a file under its name, which has slashes if it came in a folder.
func (u *Upload) Add(name string, content io.Reader) error {
	if u.files++; u.files > MaxFiles {
		return exchange.Failf(http.StatusRequestEntityTooLarge, "at most %s can be sent at once; put them in a .zip", display.Count(MaxFiles, "file"))
	}
	local, err := filepath.Localize(name)
	if err != nil || local == "." || display.Line(name) != name {
		return exchange.Failf(http.StatusBadRequest, "%q cannot be a file's name", name)
	}
	path := filepath.Join(u.folder, local)
	var file *os.File
	if err = os.MkdirAll(filepath.Dir(path), 0o700); err == nil {
		file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	}
	if errors.Is(err, fs.ErrExist) {
		return exchange.Failf(http.StatusBadRequest, "two files are called %q; rename one", name)
	}
	if err != nil {
		return exchange.Failf(http.StatusBadRequest, "%q cannot be kept: %v", name, errors.Unwrap(err))
	}
	if top, _, _ := strings.Cut(name, "/"); !slices.Contains(u.tops, top) {
		u.tops = append(u.tops, top)
	}
	_, err = io.Copy(file, content)
	return errors.Join(err, file.Close())
}

// IsEmpty reports whether no file has been added.
func (u *Upload) IsEmpty() bool { return u.files == 0 }

// Close removes the files.
func (u *Upload) Close() error { return os.RemoveAll(u.folder) }

// load implements source. Neither the store nor a message learns of the temporary folder.
func (u *Upload) load(ctx context.Context, options ingest.Options, watching *watcher) (ingest.Outcome, error) {
	var paths []string
	for _, top := range u.tops {
		paths = append(paths, filepath.Join(u.folder, top))
	}
	batch := input.Gather(ctx, paths, nil, "")
	defer batch.Close()
	sent := strings.NewReplacer(u.folder+string(filepath.Separator), "")
	for i := range batch.Files {
		file := &batch.Files[i]
		file.Name, file.Path = sent.Replace(file.Name), uploadRoot+"/"+filepath.ToSlash(sent.Replace(file.Path))
	}
	for i, problem := range batch.Problems {
		batch.Problems[i] = errors.New(sent.Replace(problem.Error()))
	}
	return ingest.Load(ctx, batch, watching.job.desk.Store, options, watching)
}

// Preview takes over an upload, and starts to work out what it would load.
func (d *Desk) Preview(upload *Upload, settings Settings) (*Job, error) {
	title := upload.tops[0]
	if len(upload.tops) > 1 {
		title = display.Count(upload.files, "file")
	}
	job, err := d.add(title, upload)
	if err == nil {
		job.Run(Preview, settings)
	}
	return job, err
}
