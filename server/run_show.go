package server

import (
	"net/http"

	"earthmover/server/internal/results"

	"github.com/labstack/echo/v4"
)

func (s *Server) showRun(c echo.Context) error {
	run, err := s.loadRun(c)
	if err != nil {
		return err
	}
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	return c.JSON(http.StatusOK, results.NewBody(run, s.config.Keep))
}
