package server

import (
	"log/slog"
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/ricograph/ricograph/internal/server/exchange"
	"github.com/ricograph/ricograph/internal/server/guard"
)

type metrics struct {
	requests *prometheus.CounterVec
	seconds  *prometheus.HistogramVec
	aborted  prometheus.Counter
	handler  http.Handler
}

func newMetrics(guarding *guard.Guard) *metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	add := promauto.With(registry)
	add.NewGaugeFunc(
		prometheus.GaugeOpts{Name: "ricograph_queries_running", Help: "Requests now at work on the store."},
		func() float64 { return float64(guarding.Running()) })
	return &metrics{
		requests: add.NewCounterVec(prometheus.CounterOpts{
			Name: "ricograph_http_requests_total", Help: "Requests answered, by route and status.",
		}, []string{"route", "status"}),
		seconds: add.NewHistogramVec(prometheus.HistogramOpts{
			Name: "ricograph_http_request_duration_seconds", Help: "Time to answer a request, by route.",
			Buckets: prometheus.ExponentialBuckets(0.00025, 4, 10),
		}, []string{"route"}),
		aborted: add.NewCounter(prometheus.CounterOpts{
			Name: "ricograph_http_aborted_total", Help: "Replies that were broken off after they had started.",
		}),
		handler: promhttp.HandlerFor(registry, promhttp.HandlerOpts{DisableCompression: true}),
	}
}

func (m *metrics) serve(reply *exchange.Reply, request *http.Request) error {
	m.handler.ServeHTTP(reply, request)
	return nil
}

// outcome is how a request ended. The status of a reply that is not whole is that of its failure.
type outcome struct {
	status int
	sent   int64
	took   time.Duration
	whole  bool
	err    error
}

// record logs the path without its parameters, which hold what people search for.
func (s *Server) record(request *http.Request, ended outcome) {
	s.metrics.requests.WithLabelValues(request.Pattern, strconv.Itoa(ended.status)).Inc()
	s.metrics.seconds.WithLabelValues(request.Pattern).Observe(ended.took.Seconds())
	attributes := append(make([]slog.Attr, 0, 8),
		slog.String("method", request.Method), slog.String("path", request.URL.Path), slog.Int("status", ended.status),
		slog.Int64("bytes", ended.sent), slog.Float64("ms", float64(ended.took.Microseconds())/1000), slog.String("client", request.RemoteAddr))
	level := slog.LevelInfo
	if ended.err != nil {
		level, attributes = slog.LevelWarn, append(attributes, slog.String("error", ended.err.Error()))
	}
	if ended.status >= http.StatusInternalServerError {
		level = slog.LevelError
	}
	if !ended.whole {
		s.metrics.aborted.Inc()
		attributes = append(attributes, slog.Bool("aborted", true))
	}
	s.options.Log.LogAttrs(request.Context(), level, "request", attributes...)
}
