package server

import (
	"net/http"
	"net/url"
	"time"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/store"
	"earthmover/solve"

	"github.com/labstack/echo/v4"
)

// runBody is a run as the API gives it.
type runBody struct {
	ID           string         `json:"id"`
	URL          string         `json:"url"`
	OwnerToken   string         `json:"owner_token,omitempty"`
	Title        string         `json:"title"`
	Status       store.Status   `json:"status"`
	Error        string         `json:"error,omitempty"`
	Created      time.Time      `json:"created"`
	Expires      time.Time      `json:"expires,omitzero"`
	CostFunction solve.CostKind `json:"cost_function"`
	Exponent     float64        `json:"p,omitempty"`
	Align        string         `json:"align"`
	Methods      []string       `json:"methods"`
	Settings     url.Values     `json:"settings"`
	Source       sideBody       `json:"source"`
	Target       sideBody       `json:"target"`
	Results      []store.Result `json:"results"`
}

type sideBody struct {
	store.Reading
	Advice []advice.WayOut `json:"advice,omitempty"`
}

func newSideBody(reading store.Reading) sideBody {
	ways := notesOf(reading).WaysOut()
	reading.Parts = nil
	return sideBody{reading, ways}
}

func runPath(run *store.Run) string { return "/runs/" + run.ID }

func (s *Server) runJSON(run *store.Run) runBody {
	return runBody{
		ID: run.ID, URL: runPath(run), Title: run.Title, Status: run.Status, Error: run.Error, Created: run.Created, Expires: s.expiry(run),
		CostFunction: run.Cost, Exponent: run.Exponent, Align: run.Align, Methods: run.Methods, Settings: run.Settings,
		Source: newSideBody(run.Source), Target: newSideBody(run.Target), Results: append([]store.Result{}, run.Results...),
	}
}

func (s *Server) showRun(c echo.Context) error {
	run, err := s.loadRun(c)
	if err != nil {
		return err
	}
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	return c.JSON(http.StatusOK, s.runJSON(run))
}
