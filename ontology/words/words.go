// Package words holds every list of words that reading a catalogue depends on,
// in one file per language. A new language is a new file, and no code.
//
// A file is named by its language's code, or "mul" for what belongs to none.
// A row is a list's name, a meaning and spellings between "|", parted by tabs.
// The head of mul.tsv explains the lists.
package words

import (
	"embed"
	"io/fs"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

//go:embed *.tsv
var files embed.FS

// Row is the ways that one language writes one meaning.
type Row struct {
	// Language is empty for codes and signs that belong to no language.
	Language, Meaning string
	Spellings         []string
}

var lists = sync.OnceValue(func() map[string][]Row {
	all := map[string][]Row{}
	// Neither reading nor listing an embedded file can fail.
	names, _ := fs.Glob(files, "*.tsv")
	for _, name := range names {
		content, _ := files.ReadFile(name)
		language := strings.TrimSuffix(name, ".tsv")
		if language == "mul" {
			language = ""
		}
		for line := range strings.Lines(string(content)) {
			if cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t"); len(cells) == 3 && line[0] != '#' {
				all[cells[0]] = append(all[cells[0]], Row{language, cells[1], strings.Split(cells[2], "|")})
			}
		}
	}
	return all
})

// List returns a list's rows in every language. The caller must not change them.
func List(name string) []Row { return lists()[name] }

// Lookup returns a function that gives the meaning of a value in a list, or "" if it has none.
// It ignores case, accents, spaces and punctuation, and reads the list when first called.
func Lookup(list string) func(written string) string {
	meanings := sync.OnceValue(func() map[string]string {
		found := map[string]string{}
		for _, row := range List(list) {
			for _, spelling := range row.Spellings {
				forms := []string{spelling}
				if strings.HasPrefix(list, "extent-") {
					forms = Forms(spelling)
				}
				for _, form := range forms {
					found[key(form)] = row.Meaning
				}
			}
		}
		delete(found, "")
		return found
	})
	return func(written string) string { return meanings()[key(written)] }
}

// Forms returns the forms that a pattern stands for, the plural first.
// "box(es)" gives "boxes" and "box"; "lea(f/ves)" gives "leaves" and "leaf".
func Forms(pattern string) []string {
	stem, rest, found := strings.Cut(pattern, "(")
	if !found {
		return []string{pattern}
	}
	endings, rest, _ := strings.Cut(rest, ")")
	singular, plural, both := strings.Cut(endings, "/")
	if !both {
		singular, plural = "", endings
	}
	if !strings.Contains(rest, "(") {
		return []string{stem + plural + rest, stem + singular + rest}
	}
	var forms []string
	for _, tail := range Forms(rest) {
		forms = append(forms, stem+plural+tail, stem+singular+tail)
	}
	return forms
}

func key(text string) string { return strings.Join(Fold(text), "") }

// Fold splits text into words without case, accents or punctuation.
func Fold(text string) []string {
	folded := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFD.String(text))
	return strings.FieldsFunc(folded, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}
