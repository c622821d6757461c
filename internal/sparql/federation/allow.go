// Package federation is the outbound side of SERVICE and LOAD. It reaches only
// the hosts on an allow-list, redirects included, and bounds what each may take.
package federation

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/ricograph/ricograph/internal/sparql/algebra"
)

// ErrNotAllowed is wrapped by the error for an address that may not be reached.
var ErrNotAllowed = errors.New("not allowed")

var defaultPorts = map[string]string{"http": "80", "https": "443"}

// AllowList is the hosts that a request may reach. The zero value allows none.
type AllowList struct{ hosts []allowedHost }

// allowedHost with no port allows every port.
type allowedHost struct{ name, port string }

// ParseAllowList reads entries of the form host or host:port, with an IPv6 address in square brackets.
func ParseAllowList(entries []string) (AllowList, error) {
	var list AllowList
	for _, entry := range entries {
		address, err := url.Parse("http://" + entry)
		if err != nil || address.Host != entry || !validHost(address) {
			return AllowList{}, fmt.Errorf("cannot allow %q: give a host or host:port, such as query.example.org or [::1]:3030", entry)
		}
		list.hosts = append(list.hosts, allowedHost{address.Hostname(), address.Port()})
	}
	return list, nil
}

func validHost(address *url.URL) bool {
	_, err := strconv.ParseUint(cmp.Or(address.Port(), "0"), 10, 16)
	return err == nil && address.Hostname() != "" && !strings.ContainsAny(address.Host, "*,") && !strings.HasSuffix(address.Host, ":")
}

// Check refuses an IRI unless it is http or https on an allowed host.
func (a AllowList) Check(iri string) error {
	address, err := url.Parse(iri)
	if err != nil {
		return fmt.Errorf("an address that is not a URL is %w", ErrNotAllowed)
	}
	return a.checkURL(address)
}

func (a AllowList) checkURL(address *url.URL) error {
	defaultPort, isWeb := defaultPorts[address.Scheme]
	if !isWeb {
		return fmt.Errorf("the scheme %q is %w, only http and https", address.Scheme, ErrNotAllowed)
	}
	name, port := lowerASCII(address.Hostname()), cmp.Or(address.Port(), defaultPort)
	if !slices.ContainsFunc(a.hosts, func(host allowedHost) bool {
		return lowerASCII(host.name) == name && (host.port == "" || host.port == port)
	}) {
		return fmt.Errorf("the host %q is %w; --allow-host permits one", address.Host, ErrNotAllowed)
	}
	return nil
}

// lowerASCII leaves other letters alone, since folding them could make two hosts one.
func lowerASCII(name string) string {
	return strings.Map(func(c rune) rune {
		if c >= 'A' && c <= 'Z' {
			return c - 'A' + 'a'
		}
		return c
	}, name)
}

// CheckQuery refuses, without running it, a query that could make the store
// that runs it reach a host that is not allowed. SILENT excuses nothing, and
// SERVICE with a variable is refused since its host cannot be known.
func (a AllowList) CheckQuery(query *algebra.Query) error { return a.checkPattern(query.Pattern) }

// CheckUpdate is CheckQuery for an update, and covers LOAD too.
func (a AllowList) CheckUpdate(update *algebra.Update) error {
	for _, operation := range update.Operations {
		switch operation := operation.(type) {
		case *algebra.Load:
			if err := a.Check(operation.Source.Value); err != nil {
				return failure("LOAD", operation.Source.Value, err)
			}
		case *algebra.Modify:
			if err := a.checkPattern(operation.Where); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a AllowList) checkPattern(pattern algebra.Pattern) (refusal error) {
	algebra.Walk(pattern, func(inner algebra.Pattern) bool {
		if service, ok := inner.(*algebra.Service); ok && refusal == nil {
			refusal = a.checkService(service.Endpoint)
		}
		return refusal == nil
	})
	return refusal
}

func (a AllowList) checkService(endpoint algebra.Node) error {
	if endpoint.IsVariable() {
		return fmt.Errorf("SERVICE %v is %w on a remote store: name the endpoint", endpoint, ErrNotAllowed)
	}
	if err := a.Check(endpoint.Term.Value); err != nil {
		return failure("SERVICE", endpoint.Term.Value, err)
	}
	return nil
}
