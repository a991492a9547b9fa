package server

import (
	"cmp"
	"errors"
	"net/http"

	"earthmover/server/internal/intake"
	"earthmover/server/internal/store"

	"github.com/labstack/echo/v4"
)

func (s *Server) createRun(c echo.Context) error {
	f, err := readForm(c)
	if err != nil {
		return err
	}
	wait := f.Flag("wait")
	token, browser := newSecret(), cmp.Or(browserSecret(c), newSecret())
	run := &store.Run{ID: newSecret(), TokenHash: hashSecret(token), BrowserHash: hashSecret(browser), Sender: store.SenderAt(network(s.clientAddress(c.Request())))}
	submit := func() error { return s.submit(c, f, run, !wait) }
	if len(f.Inputs) > 0 {
		err = submit()
	} else {
		err = s.posing.Do(c.Request().Context(), submit)
	}
	if err != nil {
		return err
	}
	if wait {
		_ = c.Request().Body.Close() // gives its room to other uploads
		// The run is accepted, so its owner gets its id and token even if the database fails meanwhile.
		if ended, err := s.queue.Wait(c.Request().Context(), run.ID); err == nil {
			run = ended
		} else if !errors.Is(err, store.ErrUnavailable) {
			return err
		}
	}

	s.setOwnerCookie(c, browser)
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	if wantsPage(c) {
		return c.Redirect(http.StatusSeeOther, runPath(run))
	}
	body := s.runJSON(run)
	body.OwnerToken = token
	c.Response().Header().Set(echo.HeaderLocation, "/api/v1"+runPath(run))
	return c.JSON(http.StatusCreated, body)
}

// submit describes the run that a form asks for, and queues it.
func (s *Server) submit(c echo.Context, f *intake.Form, run *store.Run, watched bool) error {
	ctx := c.Request().Context()
	if f.Allow(intake.Fields); f.Err != nil {
		return f.Err
	}
	f, err := s.inherit(c, f)
	if err != nil {
		return err
	}
	description, problem, err := f.BuildProblem(ctx, s.reading)
	if err != nil {
		return err
	}
	run.Description = *description
	uploads := map[string][]byte{}
	for _, input := range f.Inputs {
		uploads[input.Field] = input.Data
	}
	clear(f.Inputs) // a request that waits should not hold on to them
	return s.queue.Submit(ctx, run, problem, uploads, watched)
}
