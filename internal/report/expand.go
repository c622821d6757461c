package report

import (
	"fmt"
	"maps"
	"regexp"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
)

// placeholders fills a query's {{.Name}}. It is a map because users' banks name their own.
// Every value from a user is a whole SPARQL term, so none can change the query around it.
type placeholders map[string]string

// placeholdersFor takes options whose Holder and Within have been resolved.
func placeholdersFor(options Options) placeholders {
	values := placeholders{"Confined": "", "Holder": "", "Within": "", "Estimate": "", "Limit": "", "Since": "", "Until": "", "Records": "", "Uncorrected": "", "Lumps": ""}
	options.survey.fill(values)
	for _, parameter := range options.Parameters {
		values[parameter.Name] = parameterTerm(parameter.Value)
	}
	values["Source"] = termList(options.Sources, rdf.String)
	values["SourceGraph"] = termList(options.graphs, rdf.IRI)
	values["SourceDigests"] = termList(options.Sources, func(name string) rdf.Term { return rdf.String(Digest(name)) })
	values["HolderDigest"] = rdf.String(Digest(options.Holder)).String()
	if options.Holder != "" {
		values["Holder"] = rdf.String(options.Holder).String()
	}
	if options.Within != "" {
		values["Within"] = rdf.IRI(options.Within).String()
	}
	if options.Since != "" {
		values["Since"] = rdf.Typed(options.Since, rdf.XSDDate).String()
	}
	if options.Until != "" {
		values["Until"] = rdf.Typed(options.Until, rdf.XSDDate).String()
	}
	if options.confined {
		values["Confined"] = "true"
	}
	if options.Estimate {
		values["Estimate"] = "true"
	}
	if options.Limit > 0 {
		values["Limit"] = strconv.Itoa(options.Limit)
	}
	return values
}

func termList(texts []string, term func(string) rdf.Term) string {
	written := make([]string, len(texts))
	for i, text := range texts {
		written[i] = term(text).String()
	}
	return strings.Join(written, ", ")
}

var plainNumber = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?$`)

// parameterTerm reads 12 or 1.5 as a number, <…> as an IRI, and all else as a string, less any double quotes around it.
func parameterTerm(value string) string {
	enclosed := func(start, end byte) bool { return len(value) > 1 && value[0] == start && value[len(value)-1] == end }
	switch {
	case plainNumber.MatchString(value):
		return value
	case enclosed('<', '>'):
		return rdf.IRI(value[1 : len(value)-1]).String()
	case enclosed('"', '"'):
		value = value[1 : len(value)-1]
	}
	return rdf.String(value).String()
}

// Include expands a fragment of queries/fragments, with up to two arguments as .This and .That.
func (p placeholders) Include(name string, arguments ...string) (string, error) {
	fragment := named(builtIn().fragments, name)
	if fragment == nil {
		return "", fmt.Errorf("no fragment %q", name)
	}
	inner := maps.Clone(p)
	for i, key := range []string{"This", "That"} {
		if i < len(arguments) {
			inner[key] = arguments[i]
		}
	}
	text, err := inner.fill(fragment)
	return strings.TrimSpace(text), err
}

func (p placeholders) fill(query *Query) (string, error) {
	parsed, err := query.parsed()
	if err != nil {
		return "", err
	}
	var text strings.Builder
	err = parsed.Execute(&text, p)
	return text.String(), err
}

var missingKey = regexp.MustCompile(`no entry for key "(.*)"`)

func (p placeholders) expand(query *Query) (string, error) {
	text, err := p.fill(query)
	if err != nil {
		if key := missingKey.FindStringSubmatch(err.Error()); key != nil {
			return "", optionErrorf("report %s needs --param %s=VALUE", query.Name, key[1])
		}
		return "", err
	}
	if query.builtIn {
		return indented(text), nil
	}
	return strings.TrimSpace(text) + "\n", nil
}

// indented lays out a built-in query, whose fragments have left it ragged. No literal in one spans lines.
func indented(text string) string {
	var out strings.Builder
	depth := 0
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		if line == "" {
			continue
		}
		if line[0] == '}' {
			depth--
		}
		continuation := 0
		if line[0] == '(' {
			continuation = 1
		}
		out.WriteString(strings.Repeat("  ", depth+continuation) + line + "\n")
		if line[len(line)-1] == '{' {
			depth++
		}
	}
	return out.String()
}
