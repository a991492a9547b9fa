package server

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/labstack/echo/v4"
)

const healthPatience = 2 * time.Second

func (s *Server) showHealth(c echo.Context) error {
	ctx, cancel := context.WithTimeout(c.Request().Context(), healthPatience)
	defer cancel()
	if err := s.store.Ping(ctx); err != nil {
		return errors.Join(busy("database", "The database does not answer, or takes no writes."), err)
	}
	return c.String(http.StatusOK, "ok\n")
}
