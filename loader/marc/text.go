package marc

import (
	"bufio"
	"bytes"
	"errors"
	"html"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/ricograph/ricograph/loader"
	"github.com/ricograph/ricograph/loader/internal/links"
	"github.com/ricograph/ricograph/loader/internal/text"
)

// Text reads MarcEdit's .mrk, which has a line for each field.
var Text = loader.Format{Name: "marc-text", Detect: detectText, Read: reader(readLines)}

func detectText(file loader.File, _ loader.Options) (bool, error) {
	const headSize = 1024
	head, err := text.Head(file, loader.Options{}, headSize)
	tag, _, isField := splitLine(plainSpaces(string(bytes.TrimSpace(head))))
	return isField && (tag == "LDR" || tag < "010"), err
}

// plainSpaces undoes what copying from a web page does.
func plainSpaces(line string) string { return strings.ReplaceAll(line, "\u00a0", " ") }

// splitLine reads "=245  10$aTitle". An editor may have made the two spaces one, or a tab.
func splitLine(line string) (tag, content string, isField bool) {
	const start = len("=") + tagLength
	if len(line) < start || line[0] != '=' || !isTag([]byte(line[1:start])) || len(line) > start && line[start] != ' ' && line[start] != '\t' {
		return "", "", false
	}
	if tag = strings.ToUpper(line[1:start]); tag == "000" {
		tag = "LDR"
	}
	if content, isField = strings.CutPrefix(line[start:], "  "); !isField {
		content = line[min(len(line), start+1):]
	}
	return tag, content, true
}

// readLines starts a record at each leader, and at an 001 after a blank line. A line that is no field carries on the one before.
func readLines(file loader.File, options loader.Options, records *catalogue, visit func(links.Record) error) error {
	content, err := text.Open(file, options, records.sink)
	if err != nil {
		return err
	}
	defer content.Close()
	var (
		open       textRecord
		afterBlank bool
	)
	lines := bufio.NewScanner(content)
	lines.Buffer(nil, maxRecordSize)
	lines.Split(anyLineEnd)
	at := loader.Position{File: file.Name, Unit: loader.Line}
	for lines.Scan() {
		at.Number++
		line := strings.TrimLeft(plainSpaces(lines.Text()), padding)
		tag, rest, isField := splitLine(line)
		if tag == "LDR" || tag == "001" && afterBlank && open.has("001") || isField && open.lines == nil {
			if err := open.send(records, visit); err != nil {
				return err
			}
			open = textRecord{at: at}
		}
		switch afterBlank, open.size = line == "" || afterBlank && !isField, open.size+len(line); {
		case open.size > maxRecordSize:
			return open.at.Errorf("the record is longer than the limit of %d MiB", maxRecordSize>>20)
		case isField:
			open.lines = append(open.lines, textLine{tag, rest})
		case line == "":
		case open.lines == nil || afterBlank || line[0] == '=':
			return at.Errorf("expected a field, such as =245  10$aTitle")
		default:
			open.lines[len(open.lines)-1].content += " " + line
		}
	}
	if at.Number++; errors.Is(lines.Err(), bufio.ErrTooLong) {
		return at.Errorf("the record is longer than the limit of %d MiB", maxRecordSize>>20)
	} else if lines.Err() != nil {
		return lines.Err()
	}
	return open.send(records, visit)
}

func anyLineEnd(data []byte, atEOF bool) (advance int, line []byte, err error) {
	if end := bytes.IndexAny(data, "\r\n"); end >= 0 && data[end] == '\r' && end+1 < len(data) && data[end+1] != '\n' {
		return end + 1, data[:end], nil
	}
	return bufio.ScanLines(data, atEOF)
}

type textLine struct{ tag, content string }

type textRecord struct {
	at    loader.Position
	lines []textLine
	size  int
}

func (r *textRecord) has(tag string) bool {
	return slices.ContainsFunc(r.lines, func(line textLine) bool { return line.tag == tag })
}

func (r *textRecord) send(records *catalogue, visit func(links.Record) error) error {
	if r.lines == nil {
		return nil
	}
	var source entry
	for _, line := range r.lines {
		found := dataField{tag: line.tag}
		switch {
		case line.tag == "LDR":
			source.leader = strings.ReplaceAll(line.content, `\`, " ")
			continue
		case line.tag < "010":
			found.value = expandMnemonics(strings.ReplaceAll(line.content, `\`, " "))
		case isMapped(line.tag):
			indicators, rest, delimited := strings.Cut(line.content, "$")
			if !delimited && len(strings.TrimSpace(indicators)) > len(found.indicators) {
				return r.at.Errorf("field %s of the record that starts here has no subfield; each starts with $ and its code", line.tag)
			}
			copy(found.indicators[:], strings.ReplaceAll(indicators, `\`, " "))
			for part := range strings.SplitSeq(rest, "$") {
				if len(part) > 1 {
					found.subfields = append(found.subfields, subfield{part[0], clean(strings.ToValidUTF8(expandMnemonics(part[1:]), ""))})
				}
			}
		}
		source.fields = append(source.fields, found)
	}
	return records.send(&source, r.at, visit)
}

// mnemonics has the names of signs that would be markup, and of MARC-8's characters in the order of their bytes. HTML has other letters.
var mnemonics = sync.OnceValue(func() map[string]rune {
	names := map[string]rune{"dollar": '$', "bsol": '\\', "lcub": '{', "rcub": '}', "diaer": '\u0308'}
	for first, run := range map[byte]string{
		0x21: "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn mlrhring",
		0x30: "mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth",
		0x3C: "ohorn uhorn",
		0x40: "deg scriptl phono copy sharp iquest iexcl",
		0x60: "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac candra " +
			"cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil",
		0x7E: "commaa",
	} {
		for offset, name := range strings.Fields(run) {
			names[name] = extendedLatinCharacters[first+byte(offset)]
		}
	}
	return names
})

// expandMnemonics moves each diacritic after its letter. It leaves a name that it does not know as written.
func expandMnemonics(written string) string {
	if !strings.ContainsAny(written, "{&") {
		return written
	}
	var expanded, marks []rune
	for rest := []rune(written); len(rest) > 0; {
		character, length := mnemonicAt(rest)
		switch rest = rest[length:]; {
		case character == unwritten:
		case length > 1 && unicode.Is(unicode.Mn, character):
			marks = append(marks, character)
		default:
			expanded, marks = append(append(expanded, character), marks...), marks[:0]
		}
	}
	return unicodeReference().ReplaceAllStringFunc(string(expanded), html.UnescapeString)
}

func mnemonicAt(text []rune) (character rune, length int) {
	const longestName = 10
	end := slices.Index(text[:min(len(text), longestName)], '}')
	if text[0] != '{' || end < 0 {
		return text[0], 1
	}
	name := string(text[1:end])
	if character, known := mnemonics()[name]; known {
		return character, end + 1
	}
	if code, err := strconv.ParseUint(strings.TrimPrefix(name, "U+"), 16, 16); err == nil && strings.HasPrefix(name, "U+") {
		return rune(code), end + 1
	}
	if letter := []rune(html.UnescapeString("&" + name + ";")); len(letter) == 1 {
		return letter[0], end + 1
	}
	return text[0], 1
}
