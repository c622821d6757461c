package pages

import (
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"strings"

	"github.com/ricograph/ricograph/internal/ingest/harvest"
	"github.com/ricograph/ricograph/internal/server/exchange"
	"github.com/ricograph/ricograph/internal/server/guard"
	"github.com/ricograph/ricograph/internal/server/jobs"
	"github.com/ricograph/ricograph/loader/mapping"
)

// The bounds of a form without files, and of the other fields in one with files.
const maxFormBytes, maxFields, maxFieldBytes = 256 << 10, 100, 4 << 10

type addPage struct {
	frame
	// Replacing names the source that the files are a newer version of.
	Replacing string
	// Address is one to try again, and SignIn says that it wants credentials.
	Address    string
	SignIn     bool
	PublicOnly bool
	MaxUpload  int64
	MaxFiles   int
	// Unfinished are the loads that run, or wait for a decision.
	Unfinished []link
}

// MaxUploadMiB is the limit as people are told it.
func (p *addPage) MaxUploadMiB() int { return int(p.MaxUpload >> 20) }

func (s *Site) add(reply *exchange.Reply, request *http.Request) error {
	if request.Method == http.MethodPost {
		return s.upload(reply, request)
	}
	page := addPage{frame: frame{Title: "Add records", Section: "/add", Script: "add.js"}, MaxUpload: s.MaxUploadBytes, MaxFiles: jobs.MaxFiles}
	page.Address, page.SignIn = request.URL.Query().Get("address"), request.URL.Query().Has("sign-in")
	sources, err := s.Store.Sources(request.Context())
	if err != nil {
		return err
	}
	// One who has left drafts out before is unlikely to want them in now.
	for _, source := range sources {
		if page.PublicOnly = page.PublicOnly || source.PublicOnly; source.Name == request.URL.Query().Get("source") {
			page.Replacing, page.PublicOnly = source.Name, source.PublicOnly
			break
		}
	}
	for _, job := range s.Desk.All() {
		if state := job.State(); state.Busy || state.Step == jobs.Preview && !state.Abandoned {
			page.Unfinished = append(page.Unfinished, link{job.Title, jobAddress(job)})
		}
	}
	return render(reply, "add", &page)
}

// fetch takes credentials only from its form. The server's own environment is never sent to an address that a page names.
func (s *Site) fetch(reply *exchange.Reply, request *http.Request) error {
	if request.Method != http.MethodPost {
		http.Redirect(reply, request, "/add", http.StatusSeeOther)
		return nil
	}
	form, err := s.formOf(request)
	if err != nil {
		return err
	}
	settings, err := settingsOf(form)
	if err != nil {
		return err
	}
	address := strings.TrimSpace(form.Get("address"))
	if !strings.Contains(address, "://") {
		address = "https://" + address
	}
	job, err := s.Desk.PreviewAddress(harvest.Request{
		Address: address, Prefix: strings.TrimSpace(form.Get("prefix")), Set: strings.TrimSpace(form.Get("set")), Credentials: credentialsOf(form),
	}, settings)
	return showJob(reply, request, job, err)
}

func credentialsOf(form url.Values) harvest.Credentials {
	return harvest.Credentials{User: strings.TrimSpace(form.Get("user")), Password: form.Get("password"), Token: strings.TrimSpace(form.Get("token"))}
}

// upload needs no turn, since the files go to disk as they come.
func (s *Site) upload(reply *exchange.Reply, request *http.Request) error {
	mediaType, options, _ := mime.ParseMediaType(request.Header.Get("Content-Type")) // A bad option still leaves the type.
	if mediaType != "multipart/form-data" {
		return exchange.Failf(http.StatusUnsupportedMediaType, "send the files as multipart/form-data")
	}
	sent, err := jobs.NewUpload()
	if err != nil {
		return err
	}
	form, err := readUpload(multipart.NewReader(s.Guard.Stream(request, s.MaxUploadBytes), options["boundary"]), sent)
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		err = exchange.Failf(http.StatusRequestEntityTooLarge,
			"that is over the limit of %d MiB for one upload (--max-upload); send fewer files at a time, or put them in a .zip", s.MaxUploadBytes>>20)
	} else if _, told := errors.AsType[*exchange.Failure](err); err != nil && !told {
		err = guard.BodyFailure(err)
	}
	var settings jobs.Settings
	if err == nil {
		settings, err = settingsOf(form)
	}
	if err != nil {
		return errors.Join(err, sent.Close())
	}
	job, err := s.Desk.Preview(sent, settings)
	return showJob(reply, request, job, err)
}

func readUpload(parts *multipart.Reader, sent *jobs.Upload) (url.Values, error) {
	form := url.Values{}
	for fields := 0; fields < maxFields; {
		part, err := parts.NextPart()
		switch {
		case err == io.EOF && sent.IsEmpty(): //nolint:errorlint // A form that is cut short gives a wrapped io.EOF.
			return nil, exchange.Failf(http.StatusBadRequest, "choose a file first")
		case err == io.EOF: //nolint:errorlint // As above.
			return form, nil
		case err != nil:
			return nil, err
		}
		// Part.FileName would drop the folders.
		if _, described, _ := mime.ParseMediaType(part.Header.Get("Content-Disposition")); described["filename"] != "" {
			err = sent.Add(described["filename"], part)
		} else {
			var value []byte
			value, err = io.ReadAll(io.LimitReader(part, maxFieldBytes))
			form.Add(part.FormName(), string(value))
			fields++
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, exchange.Failf(http.StatusBadRequest, "the form has over %d fields", maxFields)
}

// formOf reads a posted form that has no files.
func (s *Site) formOf(request *http.Request) (url.Values, error) {
	body, err := io.ReadAll(s.Guard.Stream(request, maxFormBytes))
	if err != nil {
		return nil, guard.BodyFailure(err)
	}
	form, err := url.ParseQuery(string(body))
	if err != nil {
		return nil, exchange.Failf(http.StatusBadRequest, "the form cannot be read: %v", err)
	}
	return form, nil
}

func settingsOf(form url.Values) (settings jobs.Settings, err error) {
	settings.Source, settings.Reading.Encoding = strings.TrimSpace(form.Get("source")), strings.TrimSpace(form.Get("encoding"))
	if language := strings.TrimSpace(form.Get("lang")); language != "" {
		if settings.Reading.Language = mapping.LanguageTag(language); settings.Reading.Language == "" {
			return settings, exchange.Failf(http.StatusBadRequest, "%q is not a language; use a code such as fr or en-GB", language)
		}
	}
	settings.PublicStatuses, settings.AsOf = form["public-status"], form.Get("as-of")
	settings.PublicOnly, err = exchange.Switch(form, "public-only", false)
	return settings, err
}
