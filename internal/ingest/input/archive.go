package input

import (
	"archive/tar"
	"archive/zip"
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"
)

// Limits on unpacking. Catalogue XML shrinks about twelve times; deflate can reach a thousand.
const (
	baseExpansion     = 64 << 20
	maxExpansionRatio = 250
	maxMembers        = 500_000
	maxNesting        = 4
)

var errExpansion = fmt.Errorf(
	"the archive expands to over %d times its size, which is the limit; if it is sound, unpack it and load its files",
	maxExpansionRatio)

// tarMagicOffset is where a tar header says "ustar".
const tarMagicOffset = 257

// unpacker opens one file, and any archives within it, under one set of limits.
type unpacker struct {
	batch     *Batch
	files     []File
	bytesLeft int64
}

func (u *unpacker) add(ctx context.Context, file File, depth int) error {
	if depth > maxNesting {
		return fmt.Errorf("archives are nested over %d deep, which is the limit", maxNesting)
	}
	content, err := os.Open(file.stored)
	if err != nil {
		return err
	}
	defer content.Close()
	stream := bufio.NewReader(content)
	switch {
	case hasMagic(stream, 0, "\x1f\x8b"):
		return u.addGzip(ctx, file, stream, depth)
	case hasMagic(stream, tarMagicOffset, "ustar\x00", "ustar "):
		return u.addTar(ctx, file, stream, depth)
	case hasMagic(stream, 0, "PK\x03\x04"):
		archive, err := zip.NewReader(content, file.Size)
		if err != nil {
			return damaged(err)
		}
		if !isOfficeDocument(archive) {
			return u.addZip(ctx, file, archive, depth)
		}
	}
	if len(u.files) == maxMembers {
		return fmt.Errorf("the archive has over %d files, which is the limit", maxMembers)
	}
	u.files = append(u.files, file)
	return nil
}

func hasMagic(stream *bufio.Reader, offset int, magics ...string) bool {
	return slices.ContainsFunc(magics, func(magic string) bool {
		head, err := stream.Peek(offset + len(magic))
		return err == nil && bytes.HasSuffix(head, []byte(magic))
	})
}

func isOfficeDocument(archive *zip.Reader) bool {
	return slices.ContainsFunc(archive.File, func(member *zip.File) bool {
		return member.Name == "[Content_Types].xml" || member.Name == "mimetype"
	})
}

func damaged(err error) error {
	if err == nil || errors.Is(err, errExpansion) || errors.Is(err, context.Canceled) {
		return err
	}
	return fmt.Errorf("the archive is damaged or cut short: %w", err)
}

func (u *unpacker) addGzip(ctx context.Context, file File, packed io.Reader, depth int) error {
	unpacked, err := gzip.NewReader(packed)
	if err != nil {
		return damaged(err)
	}
	stream := bufio.NewReader(unpacked)
	if hasMagic(stream, tarMagicOffset, "ustar\x00", "ustar ") {
		return u.addTar(ctx, file, stream, depth)
	}
	return u.addContent(ctx, file, stream, depth)
}

func (u *unpacker) addTar(ctx context.Context, file File, stream io.Reader, depth int) error {
	for archive := tar.NewReader(stream); ; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			// Gzip checks its checksum only at the very end.
			_, err = io.Copy(io.Discard, metered{u, stream})
			return damaged(err)
		}
		if err != nil {
			return damaged(err)
		}
		if member, wanted := memberOf(file, header.Name); wanted && header.Typeflag == tar.TypeReg {
			if err := u.addContent(ctx, member, archive, depth); err != nil {
				return err
			}
		} else if _, err := io.Copy(io.Discard, metered{u, archive}); err != nil {
			return damaged(err)
		}
	}
}

func (u *unpacker) addZip(ctx context.Context, file File, archive *zip.Reader, depth int) error {
	for _, entry := range archive.File {
		member, wanted := memberOf(file, strings.ReplaceAll(entry.Name, `\`, "/"))
		if !wanted || !entry.Mode().IsRegular() {
			continue
		}
		content, err := entry.Open()
		if err != nil {
			return damaged(err)
		}
		if err := errors.Join(u.addContent(ctx, member, content, depth), content.Close()); err != nil {
			return err
		}
	}
	return nil
}

// memberOf names a member. The name is only ever shown, never used as a place to write.
func memberOf(archive File, name string) (member File, wanted bool) {
	name = strings.TrimPrefix(path.Clean("/"+name), "/")
	member.Name = archive.Name + memberSeparator + name
	if archive.Path != "" {
		member.Path = archive.Path + memberSeparator + name
	}
	return member, !slices.ContainsFunc(strings.Split(name, "/"), hidden)
}

func (u *unpacker) addContent(ctx context.Context, file File, content io.Reader, depth int) error {
	if err := u.batch.store(ctx, &file, metered{u, content}); err != nil {
		if pathError := new(os.PathError); errors.As(err, &pathError) {
			return fmt.Errorf("cannot unpack into the temporary folder: %w", pathError.Err)
		}
		return damaged(err)
	}
	return u.add(ctx, file, depth+1)
}

// metered stops a stream at the unpacker's limit, whatever size its header claims.
type metered struct {
	unpacker *unpacker
	reader   io.Reader
}

func (m metered) Read(buffer []byte) (int, error) {
	count, err := m.reader.Read(buffer)
	if m.unpacker.bytesLeft -= int64(count); m.unpacker.bytesLeft < 0 {
		return count, errExpansion
	}
	return count, err
}
