package pages

import (
	"regexp"
	"strings"
)

// flagAdvice ends a message with something that only a command can do, or that the choice of columns does better.
var flagAdvice = regexp.MustCompile(`(; (if it is a catalogue, check|name them with --map|if they are, name the format|--force --all-warnings)| \(--force --all-warnings\)).*`)

var flagsAsFields = strings.NewReplacer(
	"pass --encoding", "set the encoding below", "--encoding", "the encoding field", "--lang en-GB or --lang en-US", "the language en-GB or en-US",
	"--public-only", "“Only what is public”", "--public-status VALUE declares", "a tick declares", "with --source", "under one source name",
	"name it with --map extent=COLUMN", "choose it below", "pass --map extent=", "choose Extent below for ",
	"pass --map parent=COLUMN", "choose the parent's column below", "--map depth=", "Depth for ", "--as-of", "the export's date", "the same command goes on", "trying again goes on",
)

// inPageWords puts a load's message to one who has a form, and no flags.
func inPageWords(message string) string {
	return flagsAsFields.Replace(flagAdvice.ReplaceAllString(message, ""))
}
