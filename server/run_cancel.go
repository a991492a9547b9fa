package server

import (
	"context"
	"net/http"
	"time"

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
	if run, err = s.queue.Wait(ctx, run.ID); err != nil {
		return err
	}
	if wantsPage(c) {
		return c.Redirect(http.StatusSeeOther, runPath(run))
	}
	return c.JSON(http.StatusOK, s.runJSON(run))
}
