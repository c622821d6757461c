package xmlstream

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// declarationSize is how far into a file its XML declaration is sought.
const declarationSize = 512

// This matches only in bytes that extend ASCII and have no byte-order mark. A mark outranks it.
var encodingDeclaration = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)["']`) })

func decode(file loader.File, options loader.Options, sink loader.Sink) (io.ReadCloser, error) {
	if options.Encoding == "" {
		var err error
		if options.Encoding, err = legacyEncoding(file, sink); err != nil {
			return nil, &loader.Error{Position: loader.Position{File: file.Name}, Cause: err}
		}
	}
	return text.Open(file, options, sink)
}

// decodeRoughly picks an encoding in which no byte is an error.
func decodeRoughly(file loader.File) (io.ReadCloser, error) {
	return text.Open(file, loader.Options{Encoding: "windows-1252"}, nil)
}

// legacyEncoding returns the encoding that a file declares, or "" to let its bytes decide.
// Editors convert files and leave the declaration as it was, so it is checked.
func legacyEncoding(file loader.File, sink loader.Sink) (string, error) {
	source, err := file.Open()
	if err != nil {
		return "", err
	}
	defer source.Close()
	content := bufio.NewReader(source)
	start, _ := content.Peek(declarationSize) // An error here comes again when the file is read.
	match := encodingDeclaration().FindSubmatch(start)
	if match == nil {
		return "", nil
	}
	declared := string(match[1])
	if label := strings.ToLower(declared); strings.HasPrefix(label, "utf") || strings.HasPrefix(label, "ucs") || label == "unicode" {
		return "", nil
	}
	valid, multiByte, err := surveyUTF8(content)
	switch _, unknown := text.Encoding(declared); {
	case err != nil:
		return "", err
	case valid && multiByte:
		if sink != nil {
			sink.Warn(loader.Position{File: file.Name}, fmt.Sprintf(
				"declares the encoding %s but is UTF-8, and is read as such; if that is wrong, pass --encoding", declared))
		}
		return "", nil
	case unknown != nil && valid:
		return "", nil
	case unknown != nil:
		return "", fmt.Errorf("the XML declaration names an %w", unknown)
	}
	return declared, nil
}

// surveyUTF8 reads up to the first byte that is not UTF-8.
func surveyUTF8(content *bufio.Reader) (valid, multiByte bool, err error) {
	for {
		buffered, _ := content.Peek(content.Buffered())
		ascii := bytes.IndexFunc(buffered, func(character rune) bool { return character >= utf8.RuneSelf })
		if ascii < 0 {
			ascii = len(buffered)
		}
		_, _ = content.Discard(ascii) // These bytes are in the buffer.
		character, size, err := content.ReadRune()
		switch {
		case errors.Is(err, io.EOF):
			return true, multiByte, nil
		case err != nil || character == utf8.RuneError && size == 1:
			return false, multiByte, err
		}
		multiByte = multiByte || size > 1
	}
}
