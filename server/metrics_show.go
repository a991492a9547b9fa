package server

import (
	"cmp"
	"log/slog"
	"net/http"
	"strconv"
	"time"

	"earthmover/server/internal/httpx"

	"github.com/labstack/echo/v4"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// metrics are labeled with a route's pattern, never with its path: that would list everyone's runs.
type metrics struct {
	registry           *prometheus.Registry
	requests, refusals *prometheus.CounterVec
	seconds            *prometheus.HistogramVec
}

func newMetrics(clients *httpx.Clients) *metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	with := promauto.With(registry)
	with.NewGaugeFunc(prometheus.GaugeOpts{Name: "earthmover_open_websockets", Help: "Websockets that are open."}, func() float64 {
		return float64(clients.Sockets())
	})
	m := &metrics{
		registry: registry,
		requests: with.NewCounterVec(prometheus.CounterOpts{Name: "earthmover_requests_total", Help: "Requests that were answered."}, []string{"route", "status"}),
		refusals: with.NewCounterVec(prometheus.CounterOpts{Name: "earthmover_refusals_total", Help: "Requests that were refused."}, []string{"reason"}),
		seconds: with.NewHistogramVec(prometheus.HistogramOpts{
			Name: "earthmover_request_seconds", Help: "Time to answer a request.", Buckets: prometheus.ExponentialBuckets(0.001, 4, 9),
		}, []string{"route"}),
	}
	for _, reason := range []string{"input", "forbidden", "slow", "rate", "connections", "queue", "uploads", "busy", "database", "stopping"} {
		m.refusals.WithLabelValues(reason)
	}
	return m
}

func (m *metrics) show() echo.HandlerFunc {
	return echo.WrapHandler(promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4}))
}

func (m *metrics) countRefusal(refused *httpx.Refusal) {
	switch {
	case refused.Reason != "":
		m.refusals.WithLabelValues(refused.Reason).Inc()
	case refused.Status == http.StatusForbidden:
		m.refusals.WithLabelValues("forbidden").Inc()
	case refused.Status == http.StatusBadRequest, refused.Status == http.StatusRequestEntityTooLarge, refused.Status == http.StatusUnsupportedMediaType:
		m.refusals.WithLabelValues("input").Inc()
	case refused.Status == http.StatusServiceUnavailable:
		m.refusals.WithLabelValues("busy").Inc()
	}
}

// observe counts and logs each request. It writes no path, query or header, which may hold secrets.
func (s *Server) observe(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		const clientLeft = 499 // as nginx has it
		began, r := time.Now(), c.Request()
		err := next(c)
		if err != nil {
			s.answerError(err, c)
		}
		route, status, seconds := cmp.Or(c.Path(), "none"), c.Response().Status, time.Since(began).Seconds()
		if err != nil && !c.Response().Committed {
			status = clientLeft
		}
		s.metrics.requests.WithLabelValues(route, strconv.Itoa(status)).Inc()
		s.metrics.seconds.WithLabelValues(route).Observe(seconds)
		if s.config.Logger.Enabled(r.Context(), slog.LevelDebug) {
			s.config.Logger.Debug("request", "method", r.Method, "route", route, "status", status, "seconds", seconds, "client", s.site.ClientAddress(r))
		}
		return nil
	}
}
