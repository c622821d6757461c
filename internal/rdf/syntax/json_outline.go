package syntax

import (
	"bytes"
	"encoding/json"
	"iter"
)

// span is where one value lies in a JSON document.
type span struct{ start, end int }

// jsonOutline finds the parts of a valid JSON document without decoding or copying them.
type jsonOutline []byte

func (j jsonOutline) bytes(value span) []byte { return j[value.start:value.end] }

// valueAt returns the first value at or after an offset. It is empty at the end of an array or object.
func (j jsonOutline) valueAt(offset int) span {
	start := len(j) - len(bytes.TrimLeft(j[offset:], " \t\r\n,:"))
	depth, inString, end := 0, false, start
	for ; end < len(j); end++ {
		switch c := j[end]; {
		case inString:
			if inString = c != '"'; c == '\\' {
				end++
			}
		case c == '"':
			inString = true
		case c == '{' || c == '[':
			depth++
		case depth == 0 && (c == ',' || c == ':' || c == '}' || c == ']'):
			return span{start, end}
		case c == '}' || c == ']':
			depth--
		}
	}
	return span{start, end}
}

// items yields the elements of an array, or the keys and values of an object in turn.
func (j jsonOutline) items(container span) iter.Seq[span] {
	return func(yield func(span) bool) {
		for item := j.valueAt(container.start + 1); item.end > item.start && yield(item); {
			item = j.valueAt(item.end)
		}
	}
}

// members returns an object's values by key, or nil if it has a key that is not wanted.
func (j jsonOutline) members(object span, wanted func(key string) bool) map[string]span {
	members := map[string]span{}
	for name := j.valueAt(object.start + 1); name.end > name.start; {
		var key string
		if json.Unmarshal(j.bytes(name), &key) != nil || !wanted(key) {
			return nil
		}
		members[key] = j.valueAt(name.end)
		name = j.valueAt(members[key].end)
	}
	return members
}
