package text

import (
	"regexp"
	"strings"
	"sync"
)

var (
	audienceTag = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)<([\w:]+)\s(?:[^<>]*\s)?audience\s*=\s*["']?\s*(\w*)[^<>]*>`)
	})
	anyTag = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`<(/?)([\w:]+)(?:\s[^<>]*)?>`) })
)

// WithoutInternal drops each EAD element in a value whose audience is not external. One left open takes all that follows.
func WithoutInternal(value string) string {
	if !strings.Contains(value, "<") || !strings.Contains(value, "=") {
		return value
	}
	var kept strings.Builder
	for {
		tag := audienceTag().FindStringSubmatchIndex(value)
		if tag == nil {
			return kept.String() + value
		}
		name, rest := value[tag[2]:tag[3]], value[tag[1]:]
		switch {
		case strings.EqualFold(value[tag[4]:tag[5]], "external"):
			kept.WriteString(value[:tag[1]])
		case value[tag[1]-2] == '/':
			kept.WriteString(value[:tag[0]])
		default:
			kept.WriteString(value[:tag[0]] + " ")
			rest = afterElement(rest, name)
		}
		value = rest
	}
}

func afterElement(content, name string) string {
	for open := 1; open > 0; {
		tag := anyTag().FindStringSubmatchIndex(content)
		switch {
		case tag == nil:
			return ""
		case !strings.EqualFold(content[tag[4]:tag[5]], name) || content[tag[1]-2] == '/':
		case tag[3] > tag[2]:
			open--
		default:
			open++
		}
		content = content[tag[1]:]
	}
	return content
}
