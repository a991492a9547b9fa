package server

import (
	"cmp"
	"net/http"

	"earthmover/server/internal/store"

	"github.com/labstack/echo/v4"
)

func (s *Server) createRun(c echo.Context) error {
	f, err := readForm(c)
	if err != nil {
		return err
	}
	wait := f.flag("wait")
	token, browser := newSecret(), cmp.Or(browserSecret(c), newSecret())
	run := &store.Run{ID: newSecret(), TokenHash: hashSecret(token), BrowserHash: hashSecret(browser)}
	if err := s.submit(c, f, run, !wait); err != nil {
		return err
	}
	if wait {
		if run, err = s.queue.Wait(c.Request().Context(), run.ID); err != nil {
			return err
		}
	}

	s.setOwnerCookie(c, browser)
	c.Response().Header().Set(echo.HeaderCacheControl, "no-store")
	if wantsPage(c) {
		return c.Redirect(http.StatusSeeOther, runPath(run))
	}
	body := runJSON(run)
	body.OwnerToken = token
	c.Response().Header().Set(echo.HeaderLocation, "/api/v1"+runPath(run))
	return c.JSON(http.StatusCreated, body)
}

// submit describes the run that a form asks for, and queues it.
func (s *Server) submit(c echo.Context, f *form, run *store.Run, watched bool) error {
	ctx := c.Request().Context()
	if f.allow(runFields); f.err != nil {
		return f.err
	}
	f, err := s.inherit(c, f)
	if err != nil {
		return err
	}
	description, problem, err := s.pose(ctx, f)
	if err != nil {
		return err
	}
	run.Description = *description
	uploads := map[string][]byte{}
	for field, file := range f.files {
		uploads[field] = file.data
	}
	clear(f.files) // a request that waits should not hold on to them
	return s.queue.Submit(ctx, run, problem, uploads, watched)
}
