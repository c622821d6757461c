package report

import "regexp"

// EditWarning is for an update that seems to write an extent and not the values that totals add. It is empty for any other.
func EditWarning(update string) string {
	// These are compiled here, since a process needs them once or never.
	statedExtent := regexp.MustCompile(`[:#](quantity|textualValue|recordResourceExtent|hasExtent|hasExtentType|hasUnitOfMeasurement)\b`)
	derivedExtent := regexp.MustCompile(`[:#](linearMetres|cubicMetres|seconds|bytes|family)\b`)
	inserts := regexp.MustCompile(`(?i)\bINSERT\b`)
	if !inserts.MatchString(update) || !statedExtent.MatchString(update) || derivedExtent.MatchString(update) {
		return ""
	}
	return "statements are read at load, so totals follow an edited extent only if rg:linearMetres and rg:family are edited too; " +
		"it is safer to correct the catalogue and load it again"
}
