package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

type jsonParser struct {
	decoder *json.Decoder
	result  Result
	// These tell which members have been met.
	hasHead, hasResults, hasBoolean bool
	// streaming tells that the decoder is inside the array of bindings.
	streaming bool
	// early holds the rows of a document that puts its results before its head.
	early   []map[string]binding
	current map[string]binding
}

func newJSONParser(source io.Reader) *jsonParser {
	return &jsonParser{decoder: json.NewDecoder(source), current: map[string]binding{}}
}

func (j *jsonParser) head() (*Result, error) {
	if err := j.expect('{'); err != nil {
		return nil, err
	}
	if err := j.documentMembers(); err != nil {
		return nil, err
	}
	if j.hasResults == j.hasBoolean {
		return nil, errNoAnswer
	}
	return &j.result, nil
}

// documentMembers reads to the first row, or else to the end of the document.
func (j *jsonParser) documentMembers() error {
	err := j.members(func(key string) error {
		switch {
		case key == "head" && !j.hasHead:
			var head struct{ Vars []string }
			err := j.decoder.Decode(&head)
			j.hasHead, j.result.Variables = true, head.Vars
			return err
		case key == "boolean":
			j.hasBoolean, j.result.Kind = true, Boolean
			return j.decoder.Decode(&j.result.Boolean)
		case key == "results" && j.hasResults:
			return errors.New(`"results" is repeated`)
		case key == "results":
			if err := j.expect('{'); err != nil {
				return err
			}
			return j.resultsMembers()
		}
		return j.skipValue()
	})
	if err != nil || j.streaming {
		return err
	}
	// A server that fails late may append its error to a document that it has closed.
	if _, err := j.decoder.Token(); !isEnd(err) {
		return errors.Join(errors.New("the document does not end after its results"), err)
	}
	return nil
}

func (j *jsonParser) resultsMembers() error {
	return j.members(func(key string) error {
		switch {
		case key != "bindings":
			return j.skipValue()
		case j.hasResults:
			return errors.New(`"bindings" is repeated`)
		}
		if j.hasResults = true; !j.hasHead {
			return j.decoder.Decode(&j.early)
		}
		j.streaming = true
		return j.expect('[')
	})
}

// members reads to the end of the open object, unless streaming starts first.
func (j *jsonParser) members(read func(key string) error) error {
	for j.decoder.More() {
		token, err := j.decoder.Token()
		if err != nil {
			return err
		}
		key, _ := token.(string)
		if err := read(key); err != nil || j.streaming {
			return err
		}
	}
	return j.expect('}')
}

func (j *jsonParser) skipValue() error { return j.decoder.Decode(new(json.RawMessage)) }

func (j *jsonParser) expect(delimiter json.Delim) error {
	token, err := j.decoder.Token()
	if err == nil && token != delimiter {
		return fmt.Errorf("expected %q, found %.40v", delimiter, token)
	}
	return err
}

func (j *jsonParser) row(into *rowBuilder) (bool, error) {
	switch {
	case len(j.early) > 0:
		j.current, j.early = j.early[0], j.early[1:]
	case !j.streaming:
		return false, nil
	case !j.decoder.More():
		return false, j.finish()
	default:
		clear(j.current)
		if err := j.decoder.Decode(&j.current); err != nil {
			return false, err
		}
	}
	for variable, term := range j.current {
		if err := into.bind(variable, term); err != nil {
			return false, err
		}
	}
	return true, nil
}

func (j *jsonParser) finish() error {
	j.streaming = false
	if err := j.expect(']'); err != nil {
		return err
	}
	if err := j.resultsMembers(); err != nil {
		return err
	}
	return j.documentMembers()
}
