package server

import (
	"earthmover/server/internal/httpx"
	"earthmover/server/internal/store"

	"github.com/labstack/echo/v4"
)

// loadRun loads the run that the path names.
func (s *Server) loadRun(c echo.Context) (*store.Run, error) {
	return s.store.Run(c.Request().Context(), c.Param("id"))
}

// loadIndexed loads the run that a request names, and the index of the result that it picks.
func (s *Server) loadIndexed(c echo.Context) (*store.Run, int, error) {
	run, err := s.loadRun(c)
	if err != nil {
		return nil, 0, err
	}
	index, err := httpx.ResultIndex(c, run)
	return run, index, err
}

// loadEnded is loadIndexed for what needs that method to have ended.
func (s *Server) loadEnded(c echo.Context) (*store.Run, int, error) {
	run, index, err := s.loadIndexed(c)
	if err == nil && index >= len(run.Results) {
		err = httpx.Conflict("This result is not there yet: the run is %s. Follow its progress, or start runs with wait=true.", run.Status)
	}
	return run, index, err
}

// loadPlanned is loadEnded for what needs a plan.
func (s *Server) loadPlanned(c echo.Context) (*store.Run, int, error) {
	run, index, err := s.loadEnded(c)
	if err == nil && !run.Results[index].HasPlan {
		err = httpx.Conflict("This result has no plan: %s ended as %s before it found one.", run.Results[index].Method, run.Results[index].Status)
	}
	return run, index, err
}

// loadOwned is loadRun for what only the owner may do.
func (s *Server) loadOwned(c echo.Context) (*store.Run, error) {
	run, err := s.loadRun(c)
	if err == nil && !httpx.Owns(c, run) {
		return nil, httpx.Forbidden("", "Only the run's owner may do this. Use the browser that started it, or send its owner_token as a Bearer token in the Authorization header.")
	}
	return run, err
}
