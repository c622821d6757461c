package xmlstream

import (
	"bytes"
	"strings"

	"github.com/ricograph/ricograph/loader/internal/text"
)

// Text gathers character data without the file's layout: each run of white space
// becomes one space, and none is left at the ends of a line.
type Text struct {
	// KeepLists keeps a line end that stands directly before a number or a bullet.
	// That is how a list typed into a form looks; an editor indents a line that it wraps.
	KeepLists bool

	gathered []byte
	// gap is the space or line break that is due before the next character, or zero.
	gap byte
}

// Add appends character data.
func (t *Text) Add(characters []byte) {
	for index := 0; index < len(characters); {
		if characters[index] <= ' ' {
			if t.KeepLists && characters[index] == '\n' && t.startsListItem(characters[index+1:]) {
				t.Break()
			}
			t.Space()
			index++
			continue
		}
		if t.gap != 0 && len(t.gathered) > 0 {
			t.gathered = append(t.gathered, t.gap)
		}
		t.gap = 0
		start := index
		for index < len(characters) && characters[index] > ' ' {
			index++
		}
		t.gathered = append(t.gathered, characters[start:index]...)
	}
}

func (t *Text) startsListItem(line []byte) bool {
	if len(line) == 0 || len(t.gathered) == 0 {
		return false
	}
	// After "1" may come "1/2", after "3 x" comes "5 in.", and after a comma the list goes on.
	unfinished := strings.IndexByte("0123456789(,", t.gathered[len(t.gathered)-1]) >= 0 || bytes.HasSuffix(t.gathered, []byte(" x"))
	return bytes.HasPrefix(line, []byte("* ")) || bytes.HasPrefix(line, []byte("- ")) ||
		'0' <= line[0] && line[0] <= '9' && !unfinished
}

// Space parts what comes next from what came before.
func (t *Text) Space() {
	if t.gap == 0 {
		t.gap = ' '
	}
}

// Break starts a new line.
func (t *Text) Break() { t.gap = '\n' }

// Line returns the unfinished last line.
func (t *Text) Line() []byte {
	if t.gap == '\n' {
		return nil
	}
	return t.gathered[bytes.LastIndexByte(t.gathered, '\n')+1:]
}

// Take returns the text and starts afresh.
func (t *Text) Take() string {
	taken := text.Compose(string(bytes.TrimSpace(t.gathered)))
	t.gathered, t.gap = t.gathered[:0], 0
	return taken
}

// addAll appends the text in a node, where HTML may stand unescaped.
func (t *Text) addAll(node *Node) {
	for child := range node.Content() {
		switch child.Name {
		case "":
			t.Add(child.Characters)
		case "br", "p", "li", "div":
			t.Break()
			t.addAll(child)
			t.Break()
		default:
			t.addAll(child)
		}
	}
}

// AsWritten returns all the text in an element, escaped markup included, for an extent statement.
func (n *Node) AsWritten() string {
	gathered := Text{KeepLists: true}
	gathered.addAll(n)
	return gathered.Take()
}

// Paragraphs returns all the text in an element, free of markup.
func (n *Node) Paragraphs() string {
	var gathered Text
	gathered.addAll(n)
	return text.StripMarkup(gathered.Take())
}

// Text is Paragraphs on one line.
func (n *Node) Text() string { return strings.ReplaceAll(n.Paragraphs(), "\n", " ") }
