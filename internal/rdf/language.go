package rdf

// IsLanguageTag reports whether tag has the shape that the RDF syntaxes allow after "@".
func IsLanguageTag(tag string) bool {
	subtagLength, first := 0, true
	for i := range len(tag) {
		switch c := tag[i]; {
		case c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || !first && c >= '0' && c <= '9':
			subtagLength++
		case c == '-' && subtagLength > 0:
			subtagLength, first = 0, false
		default:
			return false
		}
	}
	return subtagLength > 0
}
