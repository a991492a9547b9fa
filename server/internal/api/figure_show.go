package api

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/httpx"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/results"
	"earthmover/solve"
	"earthmover/viz"

	"github.com/labstack/echo/v4"
)

func (h *Handler) showFigure(c echo.Context) error {
	file := c.Param("file")
	name, extension, _ := strings.Cut(file, ".")
	format, figure := viz.Format(extension), results.PlanFigures[name]
	if !slices.Contains(results.Formats, format) || figure == nil && name != "curves" {
		return httpx.NotFound("There is no figure %s. Ask for arrows, heatmap or curves, as .png, .svg or .pdf.", prose.Quote(file))
	}
	if figure == nil {
		return h.showCurves(c, file, format)
	}
	run, index, err := h.loadPlanned(c)
	if err != nil {
		return err
	}
	return h.drawSubject(c, run, index, file, "", func(w io.Writer, subject viz.Subject) error { return figure(w, subject, format) })
}

// showCurves overlays every method that has ended.
func (h *Handler) showCurves(c echo.Context, file string, format viz.Format) error {
	run, _, err := h.loadEnded(c)
	if err != nil {
		return err
	}
	axis := cmp.Or(viz.Axis(c.QueryParam("by")), viz.ByIteration)
	if axis != viz.ByIteration && axis != viz.BySeconds {
		return advice.Refuse("by", "by is %s. Choose iteration or seconds.", prose.Quote(string(axis)))
	}
	data, err := h.Results.Draw(c.Request().Context(), run.ID, fmt.Sprint(file, "/", axis, "/", len(run.Results)), func(ctx context.Context, w io.Writer) error {
		histories := make([]*solve.Result, len(run.Results))
		for index := range histories {
			result, err := h.Store.History(ctx, run, index)
			if err != nil {
				return err
			}
			if len(result.History) > 0 {
				histories[index] = result
			}
		}
		return viz.Curves(w, histories, axis, format)
	})
	if err != nil {
		return err
	}
	return sendFile(c, run, file, data)
}

// showPreview draws the picture of a shared link, also while there is no result.
func (h *Handler) showPreview(c echo.Context) error {
	run, index, err := h.loadIndexed(c)
	if err != nil {
		return err
	}
	return h.drawSubject(c, run, index, "preview.png", strconv.FormatBool(index < len(run.Results)), viz.Preview)
}
