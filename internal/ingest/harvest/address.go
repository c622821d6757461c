package harvest

import (
	"cmp"
	"errors"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"github.com/ricograph/ricograph/internal/ingest/input"
)

// IsAddress tells an address from the path of a file.
func IsAddress(text string) bool {
	scheme, _, found := strings.Cut(strings.ToLower(text), "://")
	return found && (scheme == "http" || scheme == "https")
}

// parse returns the address, and moves into the request what it says of credentials and of OAI-PMH.
// Its errors quote nothing, since the text may hold a password.
func (r *Request) parse() (*url.URL, error) {
	address, err := url.Parse(strings.TrimSpace(r.Address))
	switch {
	case err != nil || !IsAddress(address.String()) || address.Hostname() == "":
		return nil, errors.New("the address is not an http or https URL, such as https://archives.example.org/oai")
	case address.User == nil && address.Port() != "" && strings.Contains(address.EscapedPath()+address.Fragment, "@"):
		return nil, errors.New(`the address has "@" after its port; percent-encode it, and any "/" or "#" in a password`)
	case address.User != nil:
		password, _ := address.User.Password()
		r.Credentials = Credentials{User: address.User.Username(), Password: password}
	}
	if strings.ContainsFunc(r.Credentials.User+r.Credentials.Token, unicode.IsControl) {
		return nil, errors.New("the user or token holds a control character")
	}
	address.User, address.Fragment, address.RawFragment = nil, "", ""
	if query := address.Query(); query.Has("verb") && query.Get("verb") != "GetRecord" && cmp.Or(r.Kind, OAI) == OAI {
		if query.Has("from") || query.Has("until") || query.Has("resumptionToken") {
			return nil, errors.New("a harvest takes the whole of a set, so leave from, until and resumptionToken out of the address; --kind file loads that one page")
		}
		r.Kind, r.Prefix, r.Set = OAI, cmp.Or(r.Prefix, query.Get("metadataPrefix")), cmp.Or(r.Set, query.Get("set"))
		address = without(address, func(name string) bool {
			return slices.Contains([]string{"verb", "metadataPrefix", "set", "identifier"}, name)
		})
	}
	return address, nil
}

func without(address *url.URL, unwanted func(parameter string) bool) *url.URL {
	less := *address
	less.RawQuery = strings.Join(slices.DeleteFunc(strings.Split(address.RawQuery, "&"), func(parameter string) bool {
		name, _, _ := strings.Cut(parameter, "=")
		return unwanted(name)
	}), "&")
	return &less
}

func isSecret(parameter string) bool {
	parameter = strings.ToLower(parameter)
	return parameter != "resumptiontoken" && slices.ContainsFunc(
		[]string{"token", "key", "password", "passwd", "pwd", "secret", "signature", "sig", "auth", "credential", "session"},
		func(ending string) bool { return strings.HasSuffix(parameter, ending) })
}

// shown is an address as it may be printed and stored.
func shown(address *url.URL) string {
	public := without(address, isSecret)
	public.User = nil
	return public.String()
}

// sameSite allows for a move from http to https, and for no other.
func sameSite(own, other *url.URL) bool {
	port := func(address *url.URL) string {
		return cmp.Or(address.Port(), map[string]string{"http": "80", "https": "443"}[address.Scheme])
	}
	secured := own.Scheme == "http" && port(own) == "80" && other.Scheme == "https" && port(other) == "443"
	return strings.EqualFold(own.Hostname(), other.Hostname()) && (own.Scheme == other.Scheme && port(own) == port(other) || secured)
}

// OneSite reports whether one set of credentials may go to all the addresses.
func OneSite(addresses []string) bool {
	var first *url.URL
	for _, text := range addresses {
		address, err := url.Parse(text)
		if first = cmp.Or(first, address); err != nil || !sameSite(first, address) {
			return false
		}
	}
	return true
}

// at returns an address with another path, and with parameters added to its own.
func at(address *url.URL, path string, parameters url.Values) *url.URL {
	moved := *address
	moved.Path = path
	moved.RawQuery = strings.Trim(moved.RawQuery+"&"+parameters.Encode(), "&")
	return &moved
}

// sourceName is that of a file, or else the host's with what narrows the harvest.
func (s *site) sourceName(path string) string {
	if s.request.Kind == File {
		return input.File{Name: path}.Stem()
	}
	_, repository := splitArchivesSpace(s.address.Path)
	_, slug, _ := splitAtoM(s.address.Path)
	part := map[string]string{OAI: s.request.Set, ArchivesSpace: repository, AtoM: slug}[s.request.Kind]
	return plainName(strings.TrimPrefix(s.address.Hostname(), "www.") + " " + part)
}

// plainName keeps what any file system takes in a name.
func plainName(text string) string {
	const maxRunes = 60
	name := []rune(strings.Join(strings.FieldsFunc(text, func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '.' && c != '_'
	}), "-"))
	return strings.TrimLeft(string(name[max(0, len(name)-maxRunes):]), ".-")
}
