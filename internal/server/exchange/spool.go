package exchange

// HTTP/1.0 ends a body of unknown length by closing the connection, just as a
// failure does. So a long reply in that version is gathered in a file, and sent
// with its length. Reverse proxies often speak it.

import (
	"io"
	"net/http"
	"os"
)

const maxSpooledBytes = 1 << 30

type spool struct {
	file *os.File
	size int64
}

func newSpool() (*spool, error) {
	file, err := os.CreateTemp("", "ricograph-reply-")
	if err != nil {
		return nil, err
	}
	_ = os.Remove(file.Name()) // Where an open file can be removed, a crash leaves nothing behind.
	return &spool{file: file}, nil
}

func (s *spool) Write(content []byte) (int, error) {
	if s.size += int64(len(content)); s.size > maxSpooledBytes {
		return 0, Failf(http.StatusHTTPVersionNotSupported, "a reply of over %d MiB needs HTTP/1.1", maxSpooledBytes>>20)
	}
	return s.file.Write(content)
}

func (s *spool) copyTo(destination io.Writer) error {
	_, err := io.Copy(destination, io.NewSectionReader(s.file, 0, s.size))
	return err
}

func (s *spool) discard() {
	_ = s.file.Close() // Nothing in it is wanted any more.
	_ = os.Remove(s.file.Name())
}
