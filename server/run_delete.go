package server

import (
	"net/http"

	"earthmover/server/internal/httpx"

	"github.com/labstack/echo/v4"
)

func (s *Server) deleteRun(c echo.Context) error {
	run, err := s.loadOwned(c)
	if err != nil {
		return err
	}
	if err := s.queue.Delete(c.Request().Context(), run.ID); err != nil {
		return err
	}
	if c.Request().Method == http.MethodPost && httpx.WantsPage(c) {
		return c.Redirect(http.StatusSeeOther, "/")
	}
	return c.NoContent(http.StatusNoContent)
}
