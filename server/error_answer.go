package server

import (
	"cmp"
	"errors"
	"net/http"
	"os"
	"strconv"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/httpx"

	"github.com/labstack/echo/v4"
)

// answerError answers for a handler that returned an error.
func (s *Server) answerError(err error, c echo.Context) {
	refused := httpx.Explain(err, c.Request())
	if c.Request().Context().Err() != nil && refused.Status != http.StatusRequestTimeout {
		return // nobody is listening
	}
	if refused.Status == http.StatusInternalServerError && !errors.Is(err, os.ErrDeadlineExceeded) || refused.Reason == "database" {
		s.config.Logger.Error("request failed", "method", c.Request().Method, "route", c.Path(), "error", err)
	}
	s.metrics.countRefusal(refused)
	if c.Response().Committed {
		return
	}
	if refused.Status == http.StatusServiceUnavailable || refused.Status == http.StatusTooManyRequests {
		c.Response().Header().Set(echo.HeaderRetryAfter, strconv.Itoa(cmp.Or(refused.RetryAfter, 5)))
	}
	if httpx.WantsPage(c) {
		if err = s.pages.RenderRefusal(c, refused); err == nil || c.Response().Committed {
			return
		}
		s.config.Logger.Error("error page failed", "route", c.Path(), "error", err)
	}
	// An error here means that the client has gone.
	_ = c.JSON(refused.Status, map[string]advice.RefusalBody{"error": advice.NewRefusalBody(refused.Field, refused.Text, httpx.Wording(c))})
}
