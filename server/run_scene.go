package server

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/labstack/echo/v4"

	"earthmover/viz"
)

// sceneCells is the longest side of a grid that a page gets at first. It asks for more when zoomed in.
const sceneCells = 256

// showScene sends what the result page draws: with `result`, that result's plan, and else the problem alone.
func (s *Server) showScene(c echo.Context) error {
	run, err := s.loadRun(c)
	if err != nil {
		return err
	}
	index, err := resultIndex(c, run)
	if err != nil {
		return err
	}
	withPlan := c.QueryParam("result") != "" && index < len(run.Results)
	cells := sceneCells
	if c.QueryParam("detail") == "full" {
		cells = 0
	}
	packed, err := s.draw(c, run, fmt.Sprint("scene ", index, withPlan, cells), func(ctx context.Context) ([]byte, error) {
		answer, err := s.loadAnswer(ctx, run, index)
		if err != nil {
			return nil, err
		}
		subject := answer.Subject
		if !withPlan {
			subject.Result = nil
		}
		return packScene(subject, cells)
	})
	if err != nil {
		return err
	}

	c.Response().Header().Add(echo.HeaderVary, echo.HeaderAcceptEncoding)
	if strings.Contains(c.Request().Header.Get(echo.HeaderAcceptEncoding), "gzip") {
		c.Response().Header().Set(echo.HeaderContentEncoding, "gzip")
	} else if packed, err = gunzip(packed); err != nil {
		return err
	}
	return sendDrawn(c, echo.MIMEOctetStream, packed)
}

func packScene(subject viz.Subject, cells int) ([]byte, error) {
	var packed bytes.Buffer
	zipper, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // Only an unknown level fails.
	if err := viz.Scene(zipper, subject, cells); err != nil {
		return nil, err
	}
	err := zipper.Close()
	return packed.Bytes(), err
}

func gunzip(packed []byte) ([]byte, error) {
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(reader)
}
