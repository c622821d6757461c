package remote

import (
	"net/http"
	"strings"
	"sync"

	"github.com/icholy/digest"
)

// authenticator adds credentials to requests for one address.
//
// It first asks, with no credentials, whether the store wants Digest, so that such a store never
// sees the password. Any other gets Basic unasked: a store may show a stranger less, and not say so.
type authenticator struct {
	credentials Credentials
	transport   http.RoundTripper

	mutex sync.Mutex
	basic bool
	// idle are the challenges that no request is using. A store may refuse counts that come out of order.
	idle []*nonce
}

type nonce struct {
	challenge *digest.Challenge
	count     int
}

func (a *authenticator) send(request *http.Request) (*http.Response, error) {
	if a.credentials.Token != "" {
		request.Header.Set("Authorization", "Bearer "+a.credentials.Token)
	}
	if a.credentials.User == "" {
		return a.transport.RoundTrip(request)
	}
	current, err := a.take(request)
	if err != nil {
		return nil, err
	}
	defer func() { a.release(current) }()
	response, err := a.sendWith(request, current)
	if err != nil {
		return nil, err
	}
	fresh := challengeIn(response)
	if fresh == nil {
		return response, nil
	}
	response.Body.Close()
	current = fresh
	return a.sendWith(request, current)
}

// take returns a challenge for one request's use, or nil for Basic.
func (a *authenticator) take(request *http.Request) (*nonce, error) {
	a.mutex.Lock()
	var spare *nonce
	if last := len(a.idle) - 1; last >= 0 {
		spare, a.idle = a.idle[last], a.idle[:last]
	}
	basic := a.basic
	a.mutex.Unlock()
	if spare != nil || basic {
		return spare, nil
	}
	// A GET would not do: where RDF4J takes updates, it starts an export of the whole repository.
	const harmless = "query=ASK%7B%7D"
	probe, err := http.NewRequestWithContext(request.Context(), http.MethodPost, request.URL.String(), strings.NewReader(harmless))
	if err != nil {
		return nil, err
	}
	probe.Header = request.Header.Clone()
	probe.Header.Set("Content-Type", formType)
	response, err := a.transport.RoundTrip(probe)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	return challengeIn(response), nil
}

func (a *authenticator) release(used *nonce) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.basic = used == nil; !a.basic {
		a.idle = append(a.idle, used)
	}
}

func (a *authenticator) sendWith(request *http.Request, used *nonce) (response *http.Response, err error) {
	request = request.Clone(request.Context())
	if request.Body, err = request.GetBody(); err != nil {
		return nil, err
	}
	authorization := "Basic " + a.credentials.basic()
	if used != nil {
		used.count++
		answer, err := digest.Digest(used.challenge, digest.Options{
			Method: request.Method, URI: request.URL.RequestURI(), GetBody: request.GetBody, Count: used.count,
			Username: a.credentials.User, Password: a.credentials.Password,
		})
		if err != nil {
			return nil, err
		}
		authorization = answer.String()
	}
	request.Header.Set("Authorization", authorization)
	return a.transport.RoundTrip(request)
}

func challengeIn(response *http.Response) *nonce {
	challenge, err := digest.FindChallenge(response.Header)
	if response.StatusCode != http.StatusUnauthorized || err != nil {
		return nil
	}
	return &nonce{challenge: challenge}
}
