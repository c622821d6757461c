package report

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

var (
	templateAction = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?s)\{\{.*?\}\}`) })
	// placeholderName matches .Name, and the "Name" that index takes.
	placeholderName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?:\.|index \. ")([\pL_][^\s".(){}|]*)`) })
)

// checkParameters refuses a parameter that the report's text never uses, as it is most likely misspelt.
func (q *Query) checkParameters(parameters []Parameter) error {
	if len(parameters) == 0 {
		return nil
	}
	var taken []string
	for _, action := range templateAction().FindAllString(q.text, -1) {
		for _, name := range placeholderName().FindAllStringSubmatch(action, -1) {
			if !q.builtIn && name[1] != "Include" && !slices.Contains(taken, name[1]) {
				taken = append(taken, name[1])
			}
		}
	}
	for _, parameter := range parameters {
		switch {
		case len(taken) == 0:
			return optionErrorf("report %s takes no parameters, so not %q", q.Name, parameter.Name)
		case !slices.Contains(taken, parameter.Name):
			return optionErrorf("report %s has no parameter %q; it takes %s", q.Name, parameter.Name, strings.Join(taken, ", "))
		}
	}
	return nil
}

// withWholeDates makes Since the first day, and Until the last, of the day, month or year that each names.
func withWholeDates(options Options) (_ Options, err error) {
	if options.Since, _, err = daysOf("since", options.Since); err != nil {
		return options, err
	}
	if _, options.Until, err = daysOf("until", options.Until); err == nil && options.Until != "" && options.Until < options.Since {
		err = optionErrorf("--until %s is before --since %s", options.Until, options.Since)
	}
	return options, err
}

func daysOf(flag, written string) (first, last string, err error) {
	if written == "" {
		return "", "", nil
	}
	for _, form := range []struct {
		layout              string
		years, months, days int
	}{{time.DateOnly, 0, 0, 1}, {"2006-01", 0, 1, 0}, {"2006", 1, 0, 0}} {
		if start, err := time.Parse(form.layout, written); err == nil {
			return start.Format(time.DateOnly), start.AddDate(form.years, form.months, form.days-1).Format(time.DateOnly), nil
		}
	}
	return "", "", optionErrorf("--%s %q: write a date as 2026-03-31, 2026-03 or 2026", flag, written)
}
