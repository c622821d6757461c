package remote

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"
	"unicode"
)

// Credentials are a Token for Bearer, or a User and Password for Basic or Digest.
type Credentials struct {
	User, Password, Token string
}

// ReadCredentials reads a file of one line: "USER:PASSWORD" or "Bearer TOKEN".
func ReadCredentials(path string) (Credentials, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return Credentials{}, err
	}
	line := strings.TrimRight(strings.TrimPrefix(string(content), "\ufeff"), "\r\n")
	if !strings.ContainsAny(line, "\r\n") {
		if token, found := strings.CutPrefix(line, "Bearer "); found && strings.TrimSpace(token) != "" {
			return Credentials{Token: strings.TrimSpace(token)}, nil
		}
		if user, password, found := strings.Cut(line, ":"); found && user != "" {
			return Credentials{User: user, Password: password}, nil
		}
	}
	return Credentials{}, fmt.Errorf(`%s must hold one line, "USER:PASSWORD" or "Bearer TOKEN"`, path)
}

func credentialsIn(address *url.URL) Credentials {
	password, _ := address.User.Password()
	return Credentials{User: address.User.Username(), Password: password}
}

func (c Credentials) check() error {
	switch {
	case c.Token != "" && c.User+c.Password != "":
		return errors.New("give the endpoint a token, or a user and password, but not both")
	case c.Password != "" && c.User == "":
		return errors.New("the endpoint's password needs a user")
	case strings.ContainsFunc(c.Token+c.User, unicode.IsControl):
		return errors.New("the endpoint's user or token holds a control character")
	}
	return nil
}

func (c Credentials) basic() string {
	return base64.StdEncoding.EncodeToString([]byte(c.User + ":" + c.Password))
}

// hide takes the secrets out of text from upstream, which may echo a request.
func (c Credentials) hide(text string) string {
	if c == (Credentials{}) {
		return text
	}
	// A user with no password is an API key.
	secret := cmp.Or(c.Token, c.Password, c.User)
	return strings.NewReplacer(c.basic(), "…", secret, "…", url.QueryEscape(secret), "…").Replace(text)
}
