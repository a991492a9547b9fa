package server

import (
	"net/http"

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
	if c.Request().Method == http.MethodPost && wantsPage(c) {
		return c.Redirect(http.StatusSeeOther, "/")
	}
	return c.NoContent(http.StatusNoContent)
}
