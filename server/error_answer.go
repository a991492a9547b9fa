package server

import (
	"cmp"
	"errors"
	"net/http"
	"os"
	"strconv"
	"strings"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/jobs"
	"earthmover/server/internal/semaphore"
	"earthmover/server/internal/store"
	"earthmover/solve"
	"earthmover/viz"

	"github.com/labstack/echo/v4"
)

// answerError answers for a handler that returned an error.
func (s *Server) answerError(err error, c echo.Context) {
	refused := explain(err, c.Request())
	if c.Request().Context().Err() != nil && refused.Status != http.StatusRequestTimeout {
		return // nobody is listening
	}
	if refused.Status == http.StatusInternalServerError && !errors.Is(err, os.ErrDeadlineExceeded) || refused.reason == "database" {
		s.config.Logger.Error("request failed", "method", c.Request().Method, "route", c.Path(), "error", err)
	}
	s.metrics.countRefusal(refused)
	if c.Response().Committed {
		return
	}
	if refused.Status == http.StatusServiceUnavailable || refused.Status == http.StatusTooManyRequests {
		c.Response().Header().Set(echo.HeaderRetryAfter, strconv.Itoa(cmp.Or(refused.retryAfter, 5)))
	}
	if wantsPage(c) {
		if err = s.renderRefusal(c, refused); err == nil || c.Response().Committed {
			return
		}
		s.config.Logger.Error("error page failed", "route", c.Path(), "error", err)
	}
	// An error here means that the client has gone.
	_ = c.JSON(refused.Status, map[string]refusalBody{"error": refused.body(c)})
}

// explain turns any error into what the user may read of it.
func explain(err error, r *http.Request) *refusal {
	if refused, ok := errors.AsType[*refusal](err); ok {
		return refused
	}
	if input, ok := errors.AsType[*solve.InputError](err); ok {
		return &refusal{Status: http.StatusBadRequest, Field: input.Field, Text: advice.Text{{Words: input.Message}}}
	}
	if input, ok := errors.AsType[*advice.Refusal](err); ok {
		status := http.StatusBadRequest
		if input.TooLarge {
			status = http.StatusRequestEntityTooLarge
		}
		return &refusal{Status: status, Field: input.Field, Text: input.Text}
	}
	if errors.Is(err, viz.ErrNoPlan) || errors.Is(err, viz.ErrNotColors) {
		return refusing(http.StatusConflict, "This run does not have that picture: %s.", err)
	}
	if errors.Is(err, store.ErrNotFound) {
		return refusing(http.StatusNotFound, "There is no such run. Check the link; its owner may also have deleted it.")
	}
	if errors.Is(err, semaphore.ErrBusy) {
		return busy("busy", "The server has too much to do. Try again in a moment.")
	}
	if errors.Is(err, jobs.ErrBusy) {
		return busy("queue", "Too many runs are waiting already. Try again in a moment.")
	}
	if errors.Is(err, jobs.ErrGreedy) {
		return tooMany("queue", 5, "Your network has too many runs waiting already. Cancel some, or try again when they have ended.")
	}
	if errors.Is(err, store.ErrFull) {
		return busy("database", "The server's disk is full, so it cannot store anything now. Earlier runs are safe. Tell whoever runs it.")
	}
	if errors.Is(err, store.ErrUnavailable) {
		return busy("database", "The server cannot use its database now: it is unreachable, or its disk is full. Earlier runs are safe. Try again in a moment.")
	}
	if routing, ok := errors.AsType[*echo.HTTPError](err); ok && routing.Code < http.StatusInternalServerError {
		switch routing.Code {
		case http.StatusNotFound:
			return refusing(routing.Code, "There is nothing at this address.")
		case http.StatusMethodNotAllowed:
			return refusing(routing.Code, "This address does not take %s.", r.Method)
		}
		return refusing(routing.Code, "%v", routing.Message)
	}
	return refusing(http.StatusInternalServerError, "Something went wrong on the server. Its log has the details.")
}

// wantsPage reports whether a browser asks, for a person to read the answer.
func wantsPage(c echo.Context) bool {
	return strings.Contains(c.Request().Header.Get(echo.HeaderAccept), echo.MIMETextHTML)
}
