package server

import (
	"bytes"
	"context"
	"fmt"
	"hash/crc64"
	"io"
	"mime"
	"net/http"
	"strconv"
	"strings"
	"time"
	"unicode"

	"earthmover/server/internal/prose"
	"earthmover/server/internal/store"
	"earthmover/viz"

	"github.com/labstack/echo/v4"
)

// draw returns the bytes that are cached for a run under a key, and calls paint if there are none.
func (s *Server) draw(c echo.Context, run *store.Run, key string, paint func(context.Context) ([]byte, error)) ([]byte, error) {
	return s.drawCached(c.Request().Context(), cacheKey{run.ID, key}, paint)
}

func (s *Server) drawCached(ctx context.Context, key cacheKey, paint func(context.Context) ([]byte, error)) ([]byte, error) {
	return s.drawings.get(ctx, key, func() (data []byte, size int, err error) {
		err = s.drawing.Do(ctx, func() (err error) {
			data, err = paint(ctx)
			return err
		})
		return data, cap(data), err
	})
}

// drawSubject answers with a picture of one result. File is its name, and variant tells apart the
// pictures of that name.
func (s *Server) drawSubject(c echo.Context, run *store.Run, index int, file, variant string, paint func(io.Writer, viz.Subject) error) error {
	data, err := s.draw(c, run, fmt.Sprint(file, "/", index, "/", variant), func(ctx context.Context) ([]byte, error) {
		answer, err := s.loadAnswer(ctx, run, index)
		if err != nil {
			return nil, err
		}
		return painted(func(w io.Writer) error { return paint(w, answer.Subject) })
	})
	if err != nil {
		return err
	}
	return sendFile(c, run, file, data)
}

func painted(paint func(io.Writer) error) ([]byte, error) {
	var buffer bytes.Buffer
	err := paint(&buffer)
	return buffer.Bytes(), err
}

var contentTypes = map[string]string{"png": "image/png", "gif": "image/gif", "svg": "image/svg+xml", "pdf": "application/pdf"}

// sendFile answers with a picture, which the browser shows unless the query has download=true.
func sendFile(c echo.Context, run *store.Run, file string, data []byte) error {
	_, extension, _ := strings.Cut(file, ".")
	switch extension {
	case "svg":
		c.Response().Header().Set(echo.HeaderContentSecurityPolicy, "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:")
	case "pdf":
		c.Response().Header().Del(echo.HeaderContentSecurityPolicy) // a browser's own viewer does not start under one
	}
	disposition := "inline"
	if c.QueryParam("download") == "true" {
		disposition = "attachment"
	}
	nameDownload(c, disposition, run, file)
	return sendDrawn(c, contentTypes[extension], data)
}

var checksums = crc64.MakeTable(crc64.ECMA)

// sendDrawn lets browsers keep the data, but makes them ask again: the run may have been deleted.
func sendDrawn(c echo.Context, contentType string, data []byte) error {
	header := c.Response().Header()
	header.Set(echo.HeaderContentType, contentType)
	header.Set(echo.HeaderCacheControl, "private, no-cache")
	header.Set("ETag", `"`+strconv.FormatUint(crc64.Checksum(data, checksums), 36)+`"`)
	http.ServeContent(c.Response(), c.Request(), "", time.Time{}, bytes.NewReader(data))
	return nil
}

// nameDownload names a file after the letters and digits of its run's title.
func nameDownload(c echo.Context, disposition string, run *store.Run, file string) {
	words := strings.FieldsFunc(prose.Clip(run.Title, 60), func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) })
	name := strings.ToLower(strings.Join(append(words, file), "-"))
	c.Response().Header().Set(echo.HeaderContentDisposition, mime.FormatMediaType(disposition, map[string]string{"filename": name}))
}
