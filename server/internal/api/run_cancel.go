package api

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

func (h *Handler) cancelRun(c echo.Context) error {
	run, err := h.loadOwned(c)
	if err != nil {
		return err
	}
	ctx, stop := context.WithTimeout(c.Request().Context(), cancelPatience)
	defer stop()
	if err := h.Queue.Cancel(ctx, run.ID); err != nil {
		return err
	}
	if run, err = h.Queue.Progress.Wait(ctx, run.ID); err != nil {
		return err
	}
	if httpx.WantsPage(c) {
		return c.Redirect(http.StatusSeeOther, results.Path(run))
	}
	return c.JSON(http.StatusOK, results.NewBody(run, h.Keep))
}
