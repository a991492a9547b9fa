// Package httpx holds what the API and the pages share of HTTP: the guards, the owner of a run, forms,
// refusals and websockets.
package httpx

import (
	"bytes"
	"hash/crc64"
	"net/http"
	"strconv"
	"time"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/prose"
	"earthmover/server/internal/store"

	"github.com/labstack/echo/v4"
)

// Get also answers HEAD, which uptime and link checkers send. Only websockets do without.
func Get(e *echo.Echo, path string, handler echo.HandlerFunc) {
	e.Match([]string{http.MethodGet, http.MethodHead}, path, handler)
}

var checksums = crc64.MakeTable(crc64.ECMA)

// SendDrawn lets browsers keep the data, but makes them ask again: the run may have been deleted.
func SendDrawn(c echo.Context, contentType string, data []byte) error {
	header := c.Response().Header()
	header.Set(echo.HeaderContentType, contentType)
	header.Set(echo.HeaderCacheControl, "private, no-cache")
	header.Set("ETag", `"`+strconv.FormatUint(crc64.Checksum(data, checksums), 36)+`"`)
	http.ServeContent(c.Response(), c.Request(), "", time.Time{}, bytes.NewReader(data))
	return nil
}

// ResultIndex returns the result that the query picks.
func ResultIndex(c echo.Context, run *store.Run) (int, error) {
	text := c.QueryParam("result")
	if text == "" {
		return 0, nil
	}
	index, err := strconv.Atoi(text)
	if err != nil || index < 0 || index >= len(run.Methods) {
		return 0, advice.Refuse("result", "result is %s, but this run's results go from 0 to %d.", prose.Quote(text), len(run.Methods)-1)
	}
	return index, nil
}
