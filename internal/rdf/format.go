package rdf

const hexDigits = "0123456789ABCDEF"

var iriBytes = func() (allowed [256]bool) {
	for c := range allowed {
		allowed[c] = IsIRICharacter(rune(c))
	}
	return allowed
}()

// String returns the term as N-Triples writes it, or "" for the zero Term.
func (t Term) String() string { return string(t.Append(nil)) }

// Append appends the term as N-Triples writes it. The result is also one
// SPARQL token, whatever text the term holds.
func (t Term) Append(out []byte) []byte {
	switch t.Kind {
	case KindIRI:
		return appendIRI(out, t.Value)
	case KindBlank:
		return append(append(out, "_:"...), t.Value...)
	case KindLiteral:
		out = AppendQuoted(out, t.Value)
		if t.Language != "" {
			return append(append(out, '@'), t.Language...)
		}
		if t.Datatype != "" {
			return appendIRI(append(out, "^^"...), t.Datatype)
		}
	case KindNone:
	}
	return out
}

// appendIRI percent-encodes what no IRI may hold. A \u escape would not do:
// SPARQL expands those before it looks for the closing bracket.
func appendIRI(out []byte, iri string) []byte {
	out = append(out, '<')
	copied := 0
	for i := range len(iri) {
		if c := iri[i]; !iriBytes[c] {
			out = append(append(out, iri[copied:i]...), '%', hexDigits[c>>4], hexDigits[c&15])
			copied = i + 1
		}
	}
	return append(append(out, iri[copied:]...), '>')
}

// AppendQuoted appends text between double quotes, escaped for N-Triples, Turtle and SPARQL.
func AppendQuoted(out []byte, text string) []byte {
	out = append(out, '"')
	copied := 0
	for i := range len(text) {
		c := text[i]
		if !needsEscape[c] {
			continue
		}
		out, copied = append(out, text[copied:i]...), i+1
		switch c {
		case '"', '\\':
			out = append(out, '\\', c)
		case '\n':
			out = append(out, `\n`...)
		case '\r':
			out = append(out, `\r`...)
		case '\t':
			out = append(out, `\t`...)
		default:
			out = append(out, '\\', 'u', '0', '0', hexDigits[c>>4], hexDigits[c&15])
		}
	}
	return append(append(out, text[copied:]...), '"')
}

var needsEscape = func() (table [256]bool) {
	for c := range table {
		table[c] = c < ' ' || c == '"' || c == '\\' || c == 0x7f
	}
	return table
}()
