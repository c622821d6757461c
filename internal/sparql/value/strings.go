package value

import (
	"encoding/hex"
	"hash"
	"math"
	"net/url"
	"regexp/syntax"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/cases"
	languages "golang.org/x/text/language"

	"github.com/ricograph/ricograph/internal/budget"
)

// MaxStringBytes bounds the string that one function may build. Without it, a
// short query that doubles a string a few dozen times would exhaust memory.
const MaxStringBytes = 16 << 20

// ErrStringTooLong ends a query that goes past MaxStringBytes.
var ErrStringTooLong = budget.Exceeded("the query builds a string longer than the limit of %d MiB", MaxStringBytes>>20)

func length(v Value) Value {
	if !v.isString() {
		return Value{}
	}
	return Integer(int64(utf8.RuneCountInString(v.text)))
}

// substring counts characters from 1. As in XPath, positions are rounded, and may lie outside the string.
func substring(_ *Environment, arguments []Value) Value {
	source, first, count := arguments[0], round(arguments[1]), floatNumber(kindDouble, math.Inf(1))
	if len(arguments) > 2 {
		count = round(arguments[2])
	}
	if !source.isString() || first.IsZero() || count.IsZero() {
		return Value{}
	}
	start := max(first.promote(kindDouble), 1)
	end := first.promote(kindDouble) + count.promote(kindDouble)
	if math.IsNaN(end) || end <= start {
		return text("", source.tag)
	}
	rest := source.text[characterOffset(source.text, start-1):]
	return text(rest[:characterOffset(rest, end-start)], source.tag)
}

func characterOffset(content string, characters float64) int {
	for offset := range content {
		if characters < 1 {
			return offset
		}
		characters--
	}
	return len(content)
}

func upperCase(v Value) Value { return changeCase(v, strings.ToUpper, cases.Upper) }

func lowerCase(v Value) Value {
	// These are the only letters whose full mapping is not the simple one, which is several times quicker.
	if v.isString() && !strings.Contains(v.text, "İ") && !strings.Contains(v.text, "Σ") {
		return text(strings.ToLower(v.text), v.tag)
	}
	return changeCase(v, strings.ToLower, cases.Lower)
}

// changeCase uses Unicode's full mappings, in which "ß" becomes "SS".
func changeCase(v Value, ascii func(string) string, full func(languages.Tag, ...cases.Option) cases.Caser) Value {
	switch {
	case !v.isString():
		return Value{}
	case utf8.RuneCountInString(v.text) == len(v.text):
		return text(ascii(v.text), v.tag)
	}
	return text(full(languages.Und).String(v.text), v.tag)
}

// compatible reports whether part may be looked for in whole.
func compatible(whole, part Value) bool {
	return whole.isString() && (part.kind == kindString || part.kind == kindText && part.tag == whole.tag)
}

func stringTest(test func(whole, part string) bool) func(whole, part Value) Value {
	return func(whole, part Value) Value {
		if !compatible(whole, part) {
			return Value{}
		}
		return Boolean(test(whole.text, part.text))
	}
}

func cut(whole, separator Value) (head, tail Value) {
	if !compatible(whole, separator) {
		return Value{}, Value{}
	}
	at := index(whole.text, separator.text)
	if at < 0 {
		return String(""), String("")
	}
	return text(whole.text[:at], whole.tag), text(whole.text[at+len(separator.text):], whole.tag)
}

func before(whole, separator Value) Value {
	head, _ := cut(whole, separator)
	return head
}

func after(whole, separator Value) Value {
	_, tail := cut(whole, separator)
	return tail
}

func languageMatches(tag, wanted Value) Value {
	if tag.kind != kindString || wanted.kind != kindString {
		return Value{}
	}
	if wanted.text == "*" {
		return Boolean(tag.text != "")
	}
	size := len(wanted.text)
	atSubtag := len(tag.text) == size || len(tag.text) > size && tag.text[size] == '-'
	return Boolean(atSubtag && strings.EqualFold(tag.text[:size], wanted.text))
}

func encodeForURI(_ *Environment, arguments []Value) (Value, error) {
	if !arguments[0].isString() {
		return Value{}, nil
	}
	size := 0
	for _, c := range []byte(arguments[0].text) {
		if size++; !syntax.IsWordChar(rune(c)) && c != '-' && c != '.' && c != '~' {
			size += len("%20") - 1
		}
	}
	if size > MaxStringBytes {
		return Value{}, ErrStringTooLong
	}
	encoded := strings.ReplaceAll(url.QueryEscape(arguments[0].text), "+", "%20")
	return String(encoded), nil
}

func concatenate(_ *Environment, parts []Value) (Value, error) {
	size, sharedLanguage := 0, ""
	for i, part := range parts {
		switch {
		case !part.isString():
			return Value{}, nil
		case i == 0:
			sharedLanguage = part.tag
		case part.tag != sharedLanguage:
			sharedLanguage = ""
		}
		if size += len(part.text); size > MaxStringBytes {
			return Value{}, ErrStringTooLong
		}
	}
	var joined strings.Builder
	joined.Grow(size)
	for _, part := range parts {
		joined.WriteString(part.text)
	}
	return text(joined.String(), sharedLanguage), nil
}

func digest(newHash func() hash.Hash) func(Value) Value {
	return func(v Value) Value {
		if v.kind != kindString {
			return Value{}
		}
		state := newHash()
		state.Write([]byte(v.text))
		return String(hex.EncodeToString(state.Sum(nil)))
	}
}
