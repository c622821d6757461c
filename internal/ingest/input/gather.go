// Package input turns the paths given to a load into plain files that can be
// read more than once. Archives and streams are unpacked into a temporary folder.
package input

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// Batch is what some paths hold. Close removes its temporary files.
type Batch struct {
	Files []File
	// Problems has an error for each path that could not be read.
	Problems []error
	// Passed names what a folder holds that is no file, such as a link to another folder.
	Passed []string

	exclude   string
	seen      map[string]bool
	temporary string
}

// Gather finds the files in paths, where "-" is stdin. It enters neither hidden folders nor exclude.
func Gather(ctx context.Context, paths []string, stdin io.Reader, exclude string) *Batch {
	batch := &Batch{exclude: resolved(exclude), seen: map[string]bool{}}
	for _, path := range paths {
		if path == "-" {
			batch.addStream(ctx, "stdin", stdin)
		} else {
			batch.addPath(ctx, path, true)
		}
	}
	return batch
}

// Close removes the temporary files.
func (b *Batch) Close() error { return os.RemoveAll(b.temporary) }

func resolved(path string) string {
	if path == "" {
		return ""
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return path
}

func (b *Batch) addPath(ctx context.Context, name string, named bool) {
	file := File{Name: name, Path: resolved(name), Named: named, stored: name}
	if b.seen[file.Path] || ctx.Err() != nil || !named && file.Path == b.exclude {
		return
	}
	b.seen[file.Path] = true
	info, err := os.Stat(name)
	switch {
	case err != nil:
	case info.IsDir():
		err = b.addFolder(ctx, name)
	case info.Mode().IsRegular():
		file.Size = info.Size()
		b.addFile(ctx, file)
	case named:
		err = b.addPipe(ctx, name)
	default:
		b.Passed = append(b.Passed, name)
	}
	if err != nil {
		b.Problems = append(b.Problems, file.problem(err))
	}
}

func (b *Batch) addFolder(ctx context.Context, name string) error {
	entries, err := os.ReadDir(name)
	for _, entry := range entries {
		path := filepath.Join(name, entry.Name())
		switch {
		case hidden(entry.Name()):
		case entry.Type()&fs.ModeSymlink != 0 && isFolder(path):
			b.Passed = append(b.Passed, path)
		default:
			b.addPath(ctx, path, false)
		}
	}
	return err
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// hidden knows what file managers, Excel and macOS's zip leave beside the real files.
func hidden(name string) bool {
	return name != "." && name != ".." && strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") || name == "__MACOSX"
}

func (b *Batch) addPipe(ctx context.Context, name string) error {
	pipe, err := os.Open(name)
	if err != nil {
		return err
	}
	defer pipe.Close()
	b.addStream(ctx, name, pipe)
	return nil
}

func (b *Batch) addStream(ctx context.Context, name string, stream io.Reader) {
	file := File{Name: name, Named: true}
	if err := b.store(ctx, &file, stream); err != nil {
		b.Problems = append(b.Problems, file.problem(err))
		return
	}
	b.addFile(ctx, file)
}

// addFile takes all of an archive or none of it, since a part could replace a whole source.
func (b *Batch) addFile(ctx context.Context, file File) {
	unpacker := unpacker{batch: b, bytesLeft: baseExpansion + maxExpansionRatio*file.Size}
	if err := unpacker.add(ctx, file, 0); err != nil {
		b.Problems = append(b.Problems, file.problem(err))
		return
	}
	b.Files = append(b.Files, unpacker.files...)
}

// store copies a stream to a temporary file, and makes that the file's content.
func (b *Batch) store(ctx context.Context, file *File, stream io.Reader) (err error) {
	if b.temporary == "" {
		if b.temporary, err = os.MkdirTemp("", "ricograph-load-"); err != nil {
			return err
		}
	}
	copied, err := os.CreateTemp(b.temporary, "")
	if err != nil {
		return err
	}
	file.stored = copied.Name()
	file.Size, err = io.Copy(copied, cancellable{ctx, stream})
	return errors.Join(err, copied.Close())
}

type cancellable struct {
	ctx    context.Context
	reader io.Reader
}

func (c cancellable) Read(buffer []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.reader.Read(buffer)
}
