package api

import (
	"context"
	"fmt"
	"io"

	"earthmover/server/internal/httpx"

	"github.com/labstack/echo/v4"
)

const workbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

// downloadWorkbook makes the file as it would a picture: whole, a few at a time, and once.
func (h *Handler) downloadWorkbook(c echo.Context) error {
	const file = "shipments.xlsx"
	run, index, err := h.loadPlanned(c)
	if err != nil {
		return err
	}
	data, err := h.Results.Draw(c.Request().Context(), run.ID, fmt.Sprint(file, "/", index), func(ctx context.Context, w io.Writer) error {
		answer, err := h.Results.Answer(ctx, run, index)
		if err != nil {
			return err
		}
		return answer.Ledger(run, index).WriteWorkbook(w)
	})
	if err != nil {
		return err
	}
	nameDownload(c, "attachment", run, file)
	return httpx.SendDrawn(c, workbookType, data)
}
