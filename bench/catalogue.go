package main

import (
	"archive/tar"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
)

const findingAids = "findingaids"

// catalogue is a folder of files to load.
type catalogue struct{ name, folder string }

func (c catalogue) generated() bool { return c.name != findingAids }

func newCatalogue(name, suites, folder string) (catalogue, error) {
	c := catalogue{name, folder}
	if !c.generated() {
		if suites == "" {
			return c, errors.New("RICOGRAPH_SUITES does not name the folder of shared corpora")
		}
		return c, unpack(filepath.Join(suites, "corpus", "bench", "loc-findingaids.tar.gz"), folder)
	}
	records, err := strconv.Atoi(name)
	if err != nil || records < leastRecords {
		return c, fmt.Errorf("a dataset is %s, or a number of records from %d up", findingAids, leastRecords)
	}
	return c, writeAtoM(folder, records, atomRowsPerFile, 1)
}

// unpack puts the files of a .tar.gz side by side in a new folder.
func unpack(path, folder string) error {
	if err := os.Mkdir(folder, 0o755); err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	plain, err := gzip.NewReader(file)
	if err != nil {
		return err
	}
	for archive := tar.NewReader(plain); ; {
		header, err := archive.Next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case header.Typeflag != tar.TypeReg:
			continue
		}
		content, err := io.ReadAll(archive)
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, filepath.Base(header.Name)), content, 0o644)
		}
		if err != nil {
			return err
		}
	}
}
