package main

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

type reloads struct {
	unchanged usage
	// oneChanged is the whole folder after an edit to a finding aid, and oneAlone that file into an empty store.
	oneChanged, oneAlone usage
}

var titleStart = regexp.MustCompile(`<unittitle[^>/]*>`)

func measureReloads(ctx context.Context, tool ricograph, files catalogue) (r reloads, err error) {
	if r.unchanged, err = tool.measure(ctx, "load", files.folder); err != nil || files.generated() {
		return r, err
	}
	path, err := middleSizedFile(files.folder)
	if err != nil {
		return r, err
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return r, err
	}
	if err := os.WriteFile(path, titleStart.ReplaceAll(content, []byte("${0}Revised ")), 0o644); err != nil {
		return r, err
	}
	if r.oneChanged, err = tool.measure(ctx, "load", files.folder); err != nil {
		return r, err
	}
	r.oneAlone, err = withFolder(tool.program, files.folder+"-one").measure(ctx, "load", path)
	return r, err
}

func middleSizedFile(folder string) (string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return "", err
	}
	files := make([]os.FileInfo, len(entries))
	for i, entry := range entries {
		if files[i], err = entry.Info(); err != nil {
			return "", err
		}
	}
	slices.SortStableFunc(files, func(a, b os.FileInfo) int { return cmp.Compare(a.Size(), b.Size()) })
	return filepath.Join(folder, files[len(files)/2].Name()), nil
}
