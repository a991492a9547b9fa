package api

import (
	"net/http"

	"earthmover/server/internal/results"

	"github.com/labstack/echo/v4"
)

func (h *Handler) showRun(c echo.Context) error {
	run, err := h.loadRun(c)
	if err != nil {
		return err
	}
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	return c.JSON(http.StatusOK, results.NewBody(run, h.Keep))
}
