package input

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/ricograph/ricograph/loader"
)

// memberSeparator joins an archive's path and a member's.
const memberSeparator = "!/"

// File is one input.
type File struct {
	// Name is the path to show.
	Name string
	// Path is the same for the same file in every load. It is empty for a stream.
	Path string
	Size int64
	// Named is set for a file that the user named, rather than one found in a folder or an archive.
	Named bool
	// stored is where the content is now.
	stored string
}

// Open opens the content.
func (f File) Open() (io.ReadCloser, error) { return os.Open(f.stored) }

// Digest returns the content's SHA-256, in hexadecimal.
func (f File) Digest() (string, error) {
	content, err := f.Open()
	if err != nil {
		return "", f.problem(err)
	}
	defer content.Close()
	digest := sha256.New()
	if _, err := io.Copy(digest, content); err != nil {
		return "", f.problem(err)
	}
	return hex.EncodeToString(digest.Sum(nil)), nil
}

// Extension is the lower-case extension, under any ".gz".
func (f File) Extension() string {
	return filepath.Ext(strings.TrimSuffix(strings.ToLower(f.Name), ".gz"))
}

// Stem is the file's name less its extension.
func (f File) Stem() string {
	name := filepath.Base(f.Name)
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		name = strings.TrimSuffix(name, filepath.Ext(name))
	}
	if stem := strings.TrimSuffix(name, filepath.Ext(name)); stem != "" {
		return stem
	}
	return name
}

// problem names the file as the user knows it, in place of the path in err.
func (f File) problem(err error) error {
	if pathError := new(fs.PathError); errors.As(err, &pathError) {
		err = pathError.Err
	}
	return &loader.Error{Position: loader.Position{File: f.Name}, Cause: err}
}

// Gone reports whether nothing is any longer at a File's Path, or at that of its archive.
func Gone(path string) bool {
	outer, _, _ := strings.Cut(path, memberSeparator)
	_, err := os.Stat(outer)
	return errors.Is(err, fs.ErrNotExist)
}

// SameArchive reports whether two Paths are members of one archive.
func SameArchive(one, other string) bool {
	outer, _, isMember := strings.Cut(one, memberSeparator)
	return isMember && strings.HasPrefix(other, outer+memberSeparator)
}
