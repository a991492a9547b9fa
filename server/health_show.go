package server

import (
	"net/http"

	"github.com/labstack/echo/v4"
)

func (s *Server) showHealth(c echo.Context) error {
	if err := s.store.Ping(c.Request().Context()); err != nil {
		return unavailable("The database does not answer.")
	}
	return c.String(http.StatusOK, "ok\n")
}
