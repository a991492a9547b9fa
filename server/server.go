// Package server is Earthmover's web app: the API, the pages, and the workers that solve runs.
package server

import (
	"context"
	"log/slog"
	"net/http"
	"time"

	"earthmover/server/internal/store"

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
}

// Server is the web app, as an [http.Handler].
type Server struct {
	config Config
	store  *store.Store
	echo   *echo.Echo
}

// New opens the database and starts the workers. The context covers the start alone.
func New(ctx context.Context, config Config) (*Server, error) {
	if config.Logger == nil {
		config.Logger = slog.Default()
	}
	runs, err := store.Open(ctx, config.DataFolder)
	if err != nil {
		return nil, err
	}
	s := &Server{config: config, store: runs, echo: echo.New()}
	s.routes()
	return s, nil
}

// ServeHTTP implements [http.Handler].
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.echo.ServeHTTP(w, r) }

// Close stops the workers and closes the database.
func (s *Server) Close() error { return s.store.Close() }
