package jobs

import (
	"context"
	"time"

	"earthmover/server/internal/store"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

type metrics struct {
	running prometheus.Gauge
	waiting *prometheus.HistogramVec
	solving prometheus.Histogram
	ended   *prometheus.CounterVec
	rescued prometheus.Counter
}

func newMetrics(registry prometheus.Registerer, runs *store.Store) *metrics {
	registry.MustRegister(queueDepth{runs})
	with, seconds := promauto.With(registry), prometheus.ExponentialBuckets(0.001, 4, 11)
	m := &metrics{
		running: with.NewGauge(prometheus.GaugeOpts{Name: "earthmover_runs_running", Help: "Runs that this process is solving."}),
		waiting: with.NewHistogramVec(prometheus.HistogramOpts{
			Name: "earthmover_run_waiting_seconds", Help: "Time from a run's arrival until a worker took it.", Buckets: seconds,
		}, []string{"lane"}),
		solving: with.NewHistogram(prometheus.HistogramOpts{
			Name: "earthmover_run_solving_seconds", Help: "Solving time of each run that ended.", Buckets: seconds,
		}),
		ended:   with.NewCounterVec(prometheus.CounterOpts{Name: "earthmover_runs_ended_total", Help: "Runs that ended in this process."}, []string{"status"}),
		rescued: with.NewCounter(prometheus.CounterOpts{Name: "earthmover_runs_rescued_total", Help: "Runs taken over from a process that died."}),
	}
	m.waiting.WithLabelValues("short")
	m.waiting.WithLabelValues("long")
	for _, status := range []store.Status{store.Done, store.Failed, store.Cancelled} {
		m.ended.WithLabelValues(string(status))
	}
	return m
}

// queueDepth asks the database at each scrape, and reports nothing if that does not answer.
type queueDepth struct{ runs *store.Store }

var queueDepthName = prometheus.NewDesc("earthmover_queue_depth", "Runs that wait, for any process.", []string{"lane"}, nil)

func (queueDepth) Describe(names chan<- *prometheus.Desc) { names <- queueDepthName }

func (d queueDepth) Collect(values chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	if backlogs, err := d.runs.Waiting(ctx); err == nil {
		var short, long int
		for _, b := range backlogs {
			short, long = short+b.Short, long+b.Long
		}
		values <- prometheus.MustNewConstMetric(queueDepthName, prometheus.GaugeValue, float64(short), "short")
		values <- prometheus.MustNewConstMetric(queueDepthName, prometheus.GaugeValue, float64(long), "long")
	}
}
