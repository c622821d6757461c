package jsonstream

import (
	"encoding/json"
	"reflect"
	"strings"
)

// Text is a string that may have been saved as a number.
type Text string

// UnmarshalJSON implements json.Unmarshaler.
func (t *Text) UnmarshalJSON(content []byte) error {
	if content[0] == '-' || content[0] >= '0' && content[0] <= '9' {
		*t = Text(content)
		return nil
	}
	var value string
	err := json.Unmarshal(content, &value)
	*t = Text(strings.TrimSpace(value))
	return err
}

// List is a list that may have been saved as its only item.
type List[Item any] []Item

// UnmarshalJSON implements json.Unmarshaler.
func (l *List[Item]) UnmarshalJSON(content []byte) error {
	if content[0] == '[' || string(content) == "null" {
		return json.Unmarshal(content, (*[]Item)(l))
	}
	*l = make(List[Item], 1)
	return json.Unmarshal(content, &(*l)[0])
}

// Keys returns the JSON keys of a struct's fields.
func Keys[Struct any]() []string {
	var keys []string
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Struct]()) {
		if key := field.Tag.Get("json"); key != "" {
			keys = append(keys, key)
		}
	}
	return keys
}

// Cleaned applies clean to each text, and drops those that are then empty.
func Cleaned(clean func(string) string, lists ...List[Text]) []string {
	var values []string
	for _, list := range lists {
		for _, value := range list {
			if cleaned := clean(string(value)); cleaned != "" {
				values = append(values, cleaned)
			}
		}
	}
	return values
}
