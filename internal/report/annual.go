package report

import "slices"

const annualPurpose = "To make the annual return"

// Annual names the annual return, which package annual makes of several reports. It is listed with them.
const Annual = "annual"

// ErrAnnualIsNoQuery is for asking for the SPARQL of the annual return.
var ErrAnnualIsNoQuery = optionErrorf("report annual is made of other reports, such as changes and by-material; ask for the SPARQL of each")

var annualEntry = &Query{
	Name: Annual, Summary: "The whole return, as a workbook or a printable page.", Purpose: annualPurpose, NeedsSince: true, builtIn: true,
}

// IsAnnual reports whether a name is that of the annual return, and not of a user's own report.
func (b *Bank) IsAnnual(name string) bool { return name == Annual && named(b.reports, name) == nil }

// withAnnual puts the annual return before the other reports of its purpose.
func withAnnual(reports []*Query) []*Query {
	at := slices.IndexFunc(reports, func(query *Query) bool { return query.Purpose == annualPurpose })
	return slices.Insert(slices.Clone(reports), at, annualEntry)
}

// CheckAnnual refuses options that the annual return cannot take, and makes whole days of its dates.
func CheckAnnual(options Options) (Options, error) {
	if options.Since == "" {
		return options, optionErrorf("report annual needs --since DATE")
	}
	if err := annualEntry.checkParameters(options.Parameters); err != nil {
		return options, err
	}
	return withWholeDates(options)
}
