package api

import (
	"net/http"
	"net/url"

	"earthmover/server/internal/examples"

	"github.com/labstack/echo/v4"
)

// ExampleBody is an example as the API gives it.
type ExampleBody struct {
	Name      string     `json:"name"`
	Title     string     `json:"title"`
	Summary   string     `json:"summary"`
	Paper     bool       `json:"paper"`
	Size      *sizeBody  `json:"size"`
	Seeded    bool       `json:"seeded"`
	Settings  url.Values `json:"settings,omitempty"`
	Thumbnail string     `json:"thumbnail"`
}

type sizeBody struct {
	Default int    `json:"default"`
	Min     int    `json:"min"`
	Max     int    `json:"max"`
	Means   string `json:"means"`
}

func listExamples(c echo.Context) error {
	var bodies []ExampleBody
	for _, e := range examples.All() {
		body := ExampleBody{
			Name: e.Name, Title: e.Title, Summary: e.Summary, Paper: e.Paper, Seeded: e.Seeded, Settings: e.Settings,
			Thumbnail: "/api/v1/examples/" + e.Name + "/thumbnail.png",
		}
		if e.Size.Max > 0 {
			body.Size = &sizeBody{e.Size.Default, e.Size.Min, e.Size.Max, e.SizeMeans}
		}
		bodies = append(bodies, body)
	}
	return c.JSON(http.StatusOK, map[string]any{"examples": bodies})
}
