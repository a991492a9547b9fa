package server

import (
	"encoding/base64"
	"io"
	"net/http"
	"slices"

	"earthmover/server/internal/upload"
	"earthmover/solve"
	"earthmover/viz"

	"github.com/labstack/echo/v4"
)

type readingBody struct {
	*upload.Reading
	// Rows and Columns give the shape of the cost matrix, if one was sent.
	Rows    int    `json:"rows,omitempty"`
	Columns int    `json:"columns,omitempty"`
	Preview string `json:"preview,omitempty"`
}

// createReading says how one file would be read, and stores nothing.
func (s *Server) createReading(c echo.Context) error {
	f, err := readForm(c)
	if err != nil {
		return err
	}
	f.allow(slices.Concat(readingFields, []string{"preview"}))
	preview := f.flag("preview")
	_, hasSource := f.files[sourceField]
	_, hasTarget := f.files[targetField]
	switch {
	case len(f.files) == 0:
		f.fail(refuse(sourceField, "There is no file to read. Send one as source."))
	case hasSource && hasTarget:
		f.fail(refuse(targetField, "A reading is of one side. Send source or target, not both."))
	}
	p, err := s.readFiles(c.Request().Context(), f)
	if err != nil {
		return err
	}

	body, side := readingBody{Reading: p.source}, viz.Source
	if hasTarget {
		body.Reading, side = p.target, viz.Target
	}
	if p.matrix != nil {
		body.Rows, body.Columns = len(p.matrix.Costs), len(p.matrix.Costs[0])
	}
	paint := func(w io.Writer) error {
		return viz.Thumbnail(w, body.Measure, spaceOf(body.Colors, body.Geographic), side)
	}
	if !hasSource && !hasTarget {
		paint, body.Notes = p.paintMatrix, append([]string{}, p.matrix.Notes...)
	}
	if preview {
		if body.Preview, err = s.dataURL(c, paint); err != nil {
			return err
		}
	}
	return c.JSON(http.StatusOK, body)
}

func (p *pair) paintMatrix(w io.Writer) error {
	problem := solve.Problem{Source: p.source.Measure, Target: p.target.Measure, Cost: solve.Cost{Kind: solve.Matrix, Matrix: p.matrix.Costs}}
	return viz.PairThumbnail(w, viz.Subject{Problem: problem, SourceLabels: p.source.Labels, TargetLabels: p.target.Labels})
}

func (s *Server) dataURL(c echo.Context, paint func(io.Writer) error) (address string, err error) {
	err = s.drawing.Do(c.Request().Context(), func() error {
		data, err := painted(paint)
		address = "data:image/png;base64," + base64.StdEncoding.EncodeToString(data)
		return err
	})
	return address, err
}
