package server

import (
	"context"
	"net/http"
	"time"

	"earthmover/server/internal/httpx"
	"earthmover/server/internal/results"

	"github.com/labstack/echo/v4"
)

// cancelPatience is how long the answer waits for the solver to hand in its bounds.
const cancelPatience = 800 * time.Millisecond

func (s *Server) cancelRun(c echo.Context) error {
	run, err := s.loadOwned(c)
	if err != nil {
		return err
	}
	ctx, stop := context.WithTimeout(c.Request().Context(), cancelPatience)
	defer stop()
	if err := s.queue.Cancel(ctx, run.ID); err != nil {
		return err
	}
	if run, err = s.queue.Progress.Wait(ctx, run.ID); err != nil {
		return err
	}
	if httpx.WantsPage(c) {
		return c.Redirect(http.StatusSeeOther, results.Path(run))
	}
	return c.JSON(http.StatusOK, results.NewBody(run, s.config.Keep))
}
