package dc

import (
	"cmp"
	"slices"

	"github.com/ricograph/ricograph/loader/internal/field"
	"github.com/ricograph/ricograph/loader/internal/xmlstream"
)

// addSchema reads a top branch of XOAI, in which elements named for a schema, a field, perhaps a qualifier, and a language hold the values.
func (d *description) addSchema(schema *xmlstream.Node) {
	switch name := schema.Attribute("name"); name {
	case "bundles":
		d.addBundles(schema)
	case "others", "repository", "license":
	default:
		d.addBranch(schema, []string{name})
	}
}

func (d *description) addBranch(branch *xmlstream.Node, path []string) {
	for inner := range branch.Elements("element") {
		d.addBranch(inner, append(slices.Clip(path), inner.Attribute("name")))
	}
	values := slices.Collect(branch.Elements("field"))
	for index, value := range values {
		if !value.Has("name", "value") || len(path) < 2 {
			continue
		}
		if next := index + 1; next < len(values) && values[next].Has("name", "authority") {
			value = value.With("authority", values[next].Text())
		}
		d.addValue(value, path)
	}
}

// addValue reads a value as DIM would write it. Of a site's own schemas, which may be for staff, it takes only extents.
func (d *description) addValue(value *xmlstream.Node, path []string) {
	schema, names := path[0], path[1:]
	if last := len(names) - 1; last > 0 {
		if language := names[last]; language != "none" && language != "*" {
			value = value.With("lang", language)
		}
		names = names[:last]
	}
	if schema != "dc" && schema != "dcterms" && !slices.Contains(names, "extent") {
		d.add(field.Join(".", schema, field.Join(".", names...)), "", "", value)
		return
	}
	d.addField(value.With("mdschema", schema).With("element", names[0]).With("qualifier", field.Join(".", names[1:]...)))
}

// addBundles takes the files that were deposited, and not the licences, thumbnails and extracted text beside them.
func (d *description) addBundles(bundles *xmlstream.Node) {
	for bundle := range bundles.Elements("element") {
		if valueNamed(bundle, "name") != "ORIGINAL" {
			continue
		}
		for file := range bundle.First("element").Elements("element") {
			field.AddLink(&d.DigitalObjects, valueNamed(file, "url"), cmp.Or(valueNamed(file, "description"), valueNamed(file, "name")))
		}
	}
}

func valueNamed(branch *xmlstream.Node, name string) string {
	for value := range branch.Elements("field") {
		if value.Has("name", name) {
			return value.Text()
		}
	}
	return ""
}
