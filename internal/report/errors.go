package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// maxChoices is how many alternatives an error spells out.
const maxChoices = 5

// NotFoundError says that a name stands for nothing. A misspelt scope must not give a total of zero.
type NotFoundError struct {
	What, Name string
	Choices    []string
}

func (e *NotFoundError) Error() string {
	message := fmt.Sprintf("no %s %q", e.What, e.Name)
	if len(e.Choices) == 0 {
		return message
	}
	distance := func(choice string) int {
		choice, name := strings.ToLower(choice), strings.ToLower(e.Name)
		if strings.Contains(choice, name) {
			return 0
		}
		return levenshtein.ComputeDistance(choice, name)
	}
	nearest := slices.Clone(e.Choices)
	slices.SortStableFunc(nearest, func(a, b string) int { return distance(a) - distance(b) })
	return fmt.Sprintf("%s; the nearest are %s", message, strings.Trim(fmt.Sprintf("%q", nearest[:min(len(nearest), maxChoices)]), "[]"))
}

// OptionError says that a report cannot be run with the options given.
type OptionError struct {
	Message string
}

func (e *OptionError) Error() string { return e.Message }

func optionErrorf(format string, args ...any) error {
	return &OptionError{Message: fmt.Sprintf(format, args...)}
}
