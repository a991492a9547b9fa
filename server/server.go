// Package server is Earthmover's web app: the API, the pages, and the workers that solve runs.
package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"runtime"
	"strings"
	"sync"
	"time"

	"earthmover/server/internal/jobs"
	"earthmover/server/internal/store"
	"earthmover/solve"

	"github.com/labstack/echo/v4"
)

// Config sets up a [Server].
type Config struct {
	// DataFolder holds the embedded database. It is made if need be.
	DataFolder string
	// Workers is the number of runs solved at once. With 0 the server solves nothing.
	Workers int
	// MaxTime is the most solving time that one run gets. Zero means 10 minutes.
	MaxTime time.Duration
	// BaseURL is the public address. Empty takes it from each request.
	BaseURL string
	// Logger gets what an operator should know. Nil means [slog.Default].
	Logger *slog.Logger

	// solve stands in for the solver in tests.
	solve func(context.Context, solve.Problem, solve.Options) (*solve.Result, error)
}

const (
	defaultMaxTime = 10 * time.Minute
	closingTime    = 5 * time.Second

	drawingCacheBytes = 48 << 20
	answerCacheBytes  = 96 << 20
)

// Server is the web app, as an [http.Handler].
type Server struct {
	config Config
	store  *store.Store
	queue  *jobs.Queue
	echo   *echo.Echo

	drawings *cache[[]byte]
	answers  *cache[*answer]
	// Reading uploads and drawing take much memory and a core each, so only a few go at once.
	reading, drawing slots

	mutex    sync.Mutex
	closing  bool
	requests sync.WaitGroup
}

// New opens the database and starts the workers. The context covers the start alone.
func New(ctx context.Context, config Config) (*Server, error) {
	config, err := config.checked()
	if err != nil {
		return nil, err
	}
	runs, err := store.Open(ctx, config.DataFolder)
	if err != nil {
		return nil, err
	}
	queue, err := jobs.Start(ctx, runs, jobs.Config{Workers: config.Workers, MaxTime: config.MaxTime, Logger: config.Logger, Solve: config.solve})
	if err != nil {
		return nil, errors.Join(err, runs.Close())
	}
	cores := max(2, runtime.GOMAXPROCS(0))
	s := &Server{
		config: config, store: runs, queue: queue, echo: echo.New(),
		drawings: newCache[[]byte](drawingCacheBytes), answers: newCache[*answer](answerCacheBytes),
		reading: make(slots, cores), drawing: make(slots, cores),
	}
	s.routes()
	return s, nil
}

// checked returns the configuration with its defaults filled in.
func (c Config) checked() (Config, error) {
	c.MaxTime, c.Logger = cmp.Or(c.MaxTime, defaultMaxTime), cmp.Or(c.Logger, slog.Default())
	c.BaseURL = strings.TrimRight(c.BaseURL, "/")
	if c.solve == nil {
		c.solve = solve.Solve
	}
	switch {
	case c.DataFolder == "":
		return c, errors.New("the server needs a data folder")
	case c.Workers < 0:
		return c, fmt.Errorf("the number of workers is %d; it must be 0 or more", c.Workers)
	case c.MaxTime < 0:
		return c, fmt.Errorf("the time for a run is %s; it must be positive", c.MaxTime)
	case c.BaseURL != "" && !isOrigin(c.BaseURL):
		return c, fmt.Errorf("the base URL is %q; it must be like https://transport.example.edu, with no path", c.BaseURL)
	}
	return c, nil
}

func isOrigin(address string) bool {
	u, err := url.Parse(address)
	return err == nil && u.Host != "" && (address == "http://"+u.Host || address == "https://"+u.Host)
}

// ServeHTTP implements [http.Handler].
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.echo.ServeHTTP(w, r) }

// admit counts the requests that Close has to wait for, and refuses those that come after it.
func (s *Server) admit(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		s.mutex.Lock()
		closing := s.closing
		if !closing {
			s.requests.Add(1)
			defer s.requests.Done()
		}
		s.mutex.Unlock()
		if closing {
			return unavailable("The server is stopping. Try again in a moment.")
		}
		return guarded(func() error { return next(c) })
	}
}

// Close stops taking requests, hands unfinished runs back to the queue for the next start, and
// closes the database. It waits a few seconds at most.
func (s *Server) Close() error {
	s.mutex.Lock()
	again := s.closing
	s.closing = true
	s.mutex.Unlock()
	if again {
		return nil
	}
	ctx, answered := context.WithTimeout(context.Background(), closingTime)
	defer answered()
	err := s.queue.Close(ctx)
	go func() {
		s.requests.Wait()
		answered()
	}()
	<-ctx.Done()
	return errors.Join(err, s.store.Close())
}

// baseURL returns the public address, without a trailing slash.
func (s *Server) baseURL(c echo.Context) string {
	switch {
	case s.config.BaseURL != "":
		return s.config.BaseURL
	case c.IsTLS():
		return "https://" + c.Request().Host
	}
	return "http://" + c.Request().Host
}
