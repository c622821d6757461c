package results

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
)

type xmlParser struct{ decoder *xml.Decoder }

func newXMLParser(source io.Reader) *xmlParser {
	decoder := xml.NewDecoder(source)
	decoder.CharsetReader = func(name string, input io.Reader) (io.Reader, error) {
		if strings.HasPrefix(strings.ToLower(name), "utf-16") {
			return input, nil // It has been decoded by its byte-order mark.
		}
		declared, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return declared.NewDecoder().Reader(input), nil
	}
	return &xmlParser{decoder}
}

// next returns the text up to the next tag, and the child element if that tag starts one.
func (x *xmlParser) next() (text string, child *xml.StartElement, err error) {
	var content strings.Builder
	for {
		token, err := x.decoder.Token()
		if err != nil {
			return content.String(), nil, err
		}
		switch token := token.(type) {
		case xml.CharData:
			content.Write(token)
		case xml.StartElement:
			return content.String(), &token, nil
		case xml.EndElement:
			return content.String(), nil, nil
		}
	}
}

// child returns the next child element, which must have one of the names, or nil at the open element's end.
func (x *xmlParser) child(names ...string) (*xml.StartElement, error) {
	text, element, err := x.next()
	switch {
	case strings.TrimSpace(text) != "":
		return nil, fmt.Errorf("unexpected text %.200q", strings.TrimSpace(text))
	case element != nil && !slices.Contains(names, element.Name.Local):
		return nil, fmt.Errorf("unexpected element <%.40s>", element.Name.Local)
	}
	return element, err
}

func (x *xmlParser) text() (string, error) {
	text, child, err := x.next()
	if child != nil {
		return "", fmt.Errorf("unexpected element <%.40s>", child.Name.Local)
	}
	return text, err
}

func attribute(element *xml.StartElement, name string) string {
	for _, candidate := range element.Attr {
		if candidate.Name.Local == name {
			return candidate.Value
		}
	}
	return ""
}

func (x *xmlParser) head() (*Result, error) {
	if _, err := x.child("sparql"); err != nil {
		return nil, err
	}
	result := &Result{}
	for {
		element, err := x.child("head", "results", "boolean")
		switch {
		case err != nil:
			return nil, err
		case element == nil:
			return nil, errNoAnswer
		case element.Name.Local == "results":
			return result, nil
		case element.Name.Local == "boolean":
			return x.boolean()
		}
		if result.Variables, err = x.variables(); err != nil {
			return nil, err
		}
	}
}

func (x *xmlParser) variables() (names []string, err error) {
	for {
		element, err := x.child("variable", "link")
		if element == nil {
			return names, err
		}
		if element.Name.Local == "variable" {
			names = append(names, attribute(element, "name"))
		}
		if _, err := x.child(); err != nil {
			return nil, err
		}
	}
}

func (x *xmlParser) boolean() (*Result, error) {
	text, err := x.text()
	if err != nil {
		return nil, err
	}
	answer, err := strconv.ParseBool(strings.TrimSpace(text))
	if err != nil {
		return nil, fmt.Errorf("expected true or false, found %.40q", text)
	}
	return &Result{Kind: Boolean, Boolean: answer}, x.finish()
}

// finish reads </sparql> and the end of the input.
func (x *xmlParser) finish() error {
	if _, err := x.child(); err != nil {
		return err
	}
	if _, err := x.child(); !isEnd(err) {
		return errors.Join(errors.New("the document does not end after its results"), err)
	}
	return nil
}

func (x *xmlParser) row(into *rowBuilder) (bool, error) {
	if element, err := x.child("result"); err != nil {
		return false, err
	} else if element == nil {
		return false, x.finish()
	}
	for {
		element, err := x.child("binding")
		if element == nil {
			return true, err
		}
		if err := x.binding(into, attribute(element, "name")); err != nil {
			return false, err
		}
	}
}

func (x *xmlParser) binding(into *rowBuilder, variable string) error {
	element, err := x.child("uri", "bnode", "literal", "unbound")
	if element == nil {
		return err
	}
	text, err := x.text()
	if err != nil {
		return err
	}
	if _, err := x.child(); err != nil || element.Name.Local == "unbound" {
		return err
	}
	if element.Name.Local != "literal" {
		text = strings.Trim(text, " \t\r\n")
	}
	return into.bind(variable, binding{element.Name.Local, &text, attribute(element, "datatype"), attribute(element, "lang")})
}
