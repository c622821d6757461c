package input_test

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ricograph/ricograph/internal/ingest/input"
)

type member struct {
	name    string
	content []byte
}

func check(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func gzipped(t *testing.T, content []byte) []byte {
	var out bytes.Buffer
	writer := gzip.NewWriter(&out)
	_, err := writer.Write(content)
	check(t, err, writer.Close())
	return out.Bytes()
}

func zipped(t *testing.T, members ...member) []byte {
	var out bytes.Buffer
	writer := zip.NewWriter(&out)
	for _, one := range members {
		entry, err := writer.Create(one.name)
		check(t, err)
		_, err = entry.Write(one.content)
		check(t, err)
	}
	check(t, writer.Close())
	return out.Bytes()
}

func tarred(t *testing.T, members ...member) []byte {
	var out bytes.Buffer
	writer := tar.NewWriter(&out)
	for _, one := range members {
		check(t, writer.WriteHeader(&tar.Header{Name: one.name, Size: int64(len(one.content))}))
		_, err := writer.Write(one.content)
		check(t, err)
	}
	check(t, writer.Close())
	return out.Bytes()
}

// gather lists the files found in a folder that holds one, as "name=start of content", and then the problems.
func gather(t *testing.T, file member) string {
	t.Chdir(t.TempDir())
	check(t, os.WriteFile(file.name, file.content, 0o644))
	batch := input.Gather(t.Context(), []string{".", file.name}, nil, "")
	defer batch.Close()
	var found []string
	for _, file := range batch.Files {
		content, err := file.Open()
		check(t, err)
		start, err := io.ReadAll(io.LimitReader(content, 2))
		check(t, err, content.Close())
		found = append(found, fmt.Sprintf("%s=%s", filepath.ToSlash(file.Name), start))
	}
	for _, problem := range batch.Problems {
		found = append(found, problem.Error())
	}
	return strings.Join(found, " ")
}

func TestArchives(t *testing.T) {
	a, b := member{"a.csv", []byte("A")}, member{"in/b.xml", []byte("B")}
	both := gzipped(t, tarred(t, a, b))
	nested := a.content
	for range 5 {
		nested = gzipped(t, nested)
	}
	for _, test := range []struct {
		file member
		want string
	}{
		{member{"a.csv.gz", gzipped(t, a.content)}, "a.csv.gz=A"},
		{member{"x.tgz", both}, "x.tgz!/a.csv=A x.tgz!/in/b.xml=B"},
		{member{"x.zip", zipped(t, a, member{"__MACOSX/._a.csv", nil}, member{`..\..\c.csv`, []byte("C")})}, "x.zip!/a.csv=A x.zip!/c.csv=C"},
		{member{"x.zip", zipped(t, member{"y.tgz", both})}, "x.zip!/y.tgz!/a.csv=A x.zip!/y.tgz!/in/b.xml=B"},
		{member{"book.xlsx", zipped(t, member{"[Content_Types].xml", nil})}, "book.xlsx=PK"},
		{member{"cut.tgz", both[:len(both)-4]}, "cut.tgz: the archive is damaged or cut short: unexpected EOF"},
		{member{"deep.gz", nested}, "deep.gz: archives are nested over 4 deep, which is the limit"},
		{member{"vast.gz", gzipped(t, make([]byte, 100<<20))},
			"vast.gz: the archive expands to over 250 times its size, which is the limit; if it is sound, unpack it and load its files"},
	} {
		if got := gather(t, test.file); got != test.want {
			t.Errorf("got  %s\nwant %s", got, test.want)
		}
	}
}

func TestCloseRemovesWhatAStreamLeft(t *testing.T) {
	batch := input.Gather(t.Context(), []string{"-"}, strings.NewReader("title\nA\n"), "")
	if len(batch.Files) != 1 || batch.Files[0].Size != 8 {
		t.Fatalf("got %+v", batch)
	}
	check(t, batch.Close())
	if _, err := batch.Files[0].Open(); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("after Close, opening gives %v", err)
	}
}
