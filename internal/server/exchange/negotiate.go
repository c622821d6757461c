package exchange

import (
	"net/http"
	"strconv"
	"strings"
)

// Negotiate returns the index of the media type that a request's Accept header
// prefers, or -1 if it takes none. A tie goes to the type that the header
// names more exactly, then to the one it names first, then to the first offered.
func Negotiate(request *http.Request, offers ...string) int {
	accept := strings.Join(request.Header["Accept"], ",")
	if strings.TrimSpace(accept) == "" {
		return 0
	}
	chosen, best := -1, preference{}
	for i, offer := range offers {
		if found := preferenceFor(accept, offer); found.quality > 0 && found.beats(best) {
			chosen, best = i, found
		}
	}
	return chosen
}

// preference is what the most exact entry of a header says about one offer.
type preference struct {
	quality             float64
	exactness, position int
}

func (p preference) beats(other preference) bool {
	switch {
	case p.quality != other.quality:
		return p.quality > other.quality
	case p.exactness != other.exactness:
		return p.exactness > other.exactness
	}
	return p.position < other.position
}

func preferenceFor(header, offer string) (found preference) {
	position := 0
	for entry := range strings.SplitSeq(header, ",") {
		position++
		name, parameters, _ := strings.Cut(entry, ";")
		if exactness := exactnessOf(strings.TrimSpace(name), offer); exactness > found.exactness {
			found = preference{quality: qualityOf(parameters), exactness: exactness, position: position}
		}
	}
	return found
}

// exactnessOf is zero for a range that does not hold the offer.
func exactnessOf(name, offer string) int {
	kind, isRange := strings.CutSuffix(name, "*")
	switch {
	case strings.EqualFold(name, offer):
		return 3
	case name == "*/*" || name == "*":
		return 1
	case isRange && strings.HasPrefix(offer, strings.ToLower(kind)):
		return 2
	}
	return 0
}

func qualityOf(parameters string) float64 {
	for parameter := range strings.SplitSeq(parameters, ";") {
		if name, value, _ := strings.Cut(strings.TrimSpace(parameter), "="); name == "q" || name == "Q" {
			if quality, err := strconv.ParseFloat(value, 64); err == nil {
				return quality
			}
		}
	}
	return 1
}

func acceptsGzip(request *http.Request) bool {
	return preferenceFor(request.Header.Get("Accept-Encoding"), "gzip").quality > 0
}
