package server

import (
	"context"
	"errors"
	"net/http"
	"time"

	"earthmover/server/internal/httpx"

	"github.com/labstack/echo/v4"
)

const healthPatience = 2 * time.Second

func (s *Server) showHealth(c echo.Context) error {
	ctx, cancel := context.WithTimeout(c.Request().Context(), healthPatience)
	defer cancel()
	if err := s.store.Ping(ctx); err != nil {
		return errors.Join(httpx.Busy("database", "The database does not answer, or takes no writes."), err)
	}
	return c.String(http.StatusOK, "ok\n")
}
