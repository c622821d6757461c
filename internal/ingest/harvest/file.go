package harvest

import (
	"cmp"
	"context"
	"errors"
	"mime"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"time"
)

// fetchFile downloads a plain file, unless the site says that the copy is current.
func (s *site) fetchFile(ctx context.Context) (_ string, err error) {
	if err := s.openMirror(); err != nil {
		return "", err
	}
	state, folder := &s.mirror.state, filepath.Join(s.mirror.folder, "file")
	got, conditions := s.download, http.Header{}
	if _, err := os.Stat(filepath.Join(folder, state.File)); err == nil && state.File != "" && s.request.OnlyChanges {
		for name, value := range map[string]string{"If-None-Match": state.ETag, "If-Modified-Since": state.Modified} {
			if value != "" {
				conditions.Set(name, value)
			}
		}
	}
	if got == nil {
		if got, err = s.sendOpenly(ctx, call{address: s.address, header: conditions, isFile: true}); err != nil {
			return "", err
		}
	}
	if got.StatusCode == http.StatusNotModified && len(conditions) > 0 {
		return filepath.Join(folder, state.File), nil
	}
	if got.StatusCode != http.StatusOK {
		return "", s.refusal(got)
	}
	state.File, state.ETag, state.Modified = s.fileName(got), got.Header.Get("ETag"), ""
	// A time to the second would not show another change within that second.
	if modified, err := http.ParseTime(got.Header.Get("Last-Modified")); err == nil && got.date().Sub(modified) > time.Second {
		state.Modified = got.Header.Get("Last-Modified")
	}
	saved := filepath.Join(folder, state.File)
	if err := errors.Join(s.spool.Close(), os.RemoveAll(folder), os.Mkdir(folder, 0o700), os.Rename(s.spool.Name(), saved)); err != nil {
		return "", err
	}
	return saved, s.mirror.put(nil)
}

// fileName keeps the ending, which helps to tell the format.
func (s *site) fileName(got *reply) string {
	_, disposition, _ := mime.ParseMediaType(got.Header.Get("Content-Disposition")) // Most replies have none.
	return cmp.Or(plainName(path.Base(disposition["filename"])), plainName(path.Base(s.address.Path)), plainName(s.address.Hostname()), "download")
}
