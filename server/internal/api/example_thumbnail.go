package api

import (
	"bytes"
	"context"
	"image"
	"image/png"
	"io"
	"net/url"

	"earthmover/server/internal/examples"
	"earthmover/server/internal/httpx"
	"earthmover/server/internal/intake"
	"earthmover/server/internal/results"
	"earthmover/viz"

	"github.com/labstack/echo/v4"
	"golang.org/x/image/draw"
)

func (h *Handler) showExampleThumbnail(c echo.Context) error {
	name := c.Param("name")
	if _, found := examples.Find(name); !found {
		return httpx.NotFound("%s", intake.NoSuchExample(name))
	}
	data, err := h.Results.Draw(c.Request().Context(), "", "example/"+name, func(ctx context.Context, w io.Writer) error {
		return h.paintExample(ctx, w, name)
	})
	if err != nil {
		return err
	}
	return httpx.SendDrawn(c, contentTypes["png"], data)
}

func (h *Handler) paintExample(ctx context.Context, w io.Writer, name string) error {
	f := &intake.Form{Values: url.Values{"example": {name}}}
	description, problem, err := f.BuildProblem(ctx, h.reading)
	if err != nil {
		return err
	}
	if !description.Source.Colors {
		return viz.PairThumbnail(w, results.NewSubject(description, problem))
	}
	// Two clouds of colors say little at this size, so show half of each picture.
	thumbnail := image.NewRGBA(image.Rect(0, 0, 640, 400))
	for field, half := range map[string]image.Rectangle{intake.Source: image.Rect(0, 0, 318, 400), intake.Target: image.Rect(322, 0, 640, 400)} {
		input, _ := f.Input(field)
		picture, err := png.Decode(bytes.NewReader(input.Data))
		if err != nil {
			return err
		}
		draw.BiLinear.Scale(thumbnail.SubImage(half).(draw.Image), thumbnail.Rect, picture, picture.Bounds(), draw.Src, nil)
	}
	return png.Encode(w, thumbnail)
}
