// Package server is Earthmover's web app: the API, the pages, and the workers that solve runs.
package server

import (
	"context"
	"errors"
	"net/http"
	"sync"
	"time"

	"earthmover/server/internal/jobs"
	"earthmover/server/internal/semaphore"
	"earthmover/server/internal/store"

	"github.com/labstack/echo/v4"
)

const (
	closingTime = 5 * time.Second

	drawingCacheBytes = 48 << 20
	answerCacheBytes  = 96 << 20
	// largeDownloads is how many may stream at once, each holding its plan in memory.
	largeDownloads = 8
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
	reading, drawing semaphore.Semaphore
	// posing is for the runs whose files the server supplies, which the room for uploads does not see.
	posing, downloading semaphore.Semaphore
	uploads             *uploadRoom
	crowd               *crowd
	metrics             *metrics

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
	s := &Server{
		config: config, echo: echo.New(), crowd: newCrowd(config.Rate), uploads: newUploadRoom(uploadRoomBytes),
		drawings: newCache[[]byte](drawingCacheBytes), answers: newCache[*answer](answerCacheBytes),
		reading: semaphore.PerCore(1), drawing: semaphore.PerCore(1), posing: semaphore.PerCore(2), downloading: make(semaphore.Semaphore, largeDownloads),
	}
	s.metrics = newMetrics(s.crowd)
	if config.Database != "" {
		s.store, err = store.Connect(ctx, config.Database)
	} else {
		s.store, err = store.Open(ctx, config.DataFolder)
	}
	if err != nil {
		return nil, err
	}
	s.queue, err = jobs.Start(ctx, s.store, jobs.Config{
		Workers: config.Workers, MaxTime: config.MaxTime, Memory: config.Memory, MaxQueue: config.MaxQueue,
		Keep: config.Keep, MaxStorage: config.MaxStorage,
		Logger: config.Logger, Metrics: s.metrics.registry, Forget: s.forget, Solve: config.solve, Second: config.second,
	})
	if err != nil {
		return nil, errors.Join(err, s.store.Close())
	}
	s.routes()
	return s, nil
}

// Backup writes a consistent copy of the database in a data folder to a new file. A server may be using the folder.
func Backup(ctx context.Context, dataFolder, file string) error {
	return store.Backup(ctx, dataFolder, file)
}

// forget drops what is cached of a deleted run.
func (s *Server) forget(id string) {
	s.drawings.forget(id)
	s.answers.forget(id)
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
			return busy("stopping", "The server is stopping. Try again in a moment.")
		}
		return semaphore.Recovering(func() error { return next(c) })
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
