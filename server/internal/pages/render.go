package pages

import (
	"bytes"
	"fmt"
	"html/template"
	"io/fs"
	"maps"
	"net/http"
	"net/url"
	"path"
	"strings"
	"sync"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/httpx"
	"earthmover/server/internal/intake"
	"earthmover/web"

	"github.com/labstack/echo/v4"
)

// contentPolicy allows no inline script or style, and nothing from another host.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; " +
	"connect-src 'self'; form-action 'self'; base-uri 'none'"

// securityHeaders is middleware for every route. A page that may be framed calls [allowFraming].
func securityHeaders(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		header := c.Response().Header()
		header.Set(echo.HeaderContentSecurityPolicy, contentPolicy+"; frame-ancestors 'none'")
		header.Set(echo.HeaderXFrameOptions, "DENY")
		header.Set(echo.HeaderXContentTypeOptions, "nosniff")
		header.Set(echo.HeaderReferrerPolicy, "same-origin") // A run's address is all it takes to see it.
		return next(c)
	}
}

func allowFraming(c echo.Context) {
	header := c.Response().Header()
	header.Set(echo.HeaderContentSecurityPolicy, contentPolicy)
	header.Del(echo.HeaderXFrameOptions)
}

// pageTemplates holds each page by name: the layout, the shared parts, NAME.html and NAME_*.html.
var pageTemplates = sync.OnceValue(func() map[string]*template.Template {
	layout := template.New("layout.html").Funcs(template.FuncMap{"static": staticURL})
	pages := map[string]*template.Template{}
	for _, file := range templateFiles("*") {
		name := strings.TrimSuffix(path.Base(file), ".html")
		if name != "layout" && !strings.Contains(name, "_") {
			files := templateFiles("layout", "shared_*", name, name+"_*")
			pages[name] = template.Must(template.Must(layout.Clone()).ParseFS(web.Files, files...))
		}
	}
	return pages
})

func templateFiles(patterns ...string) (files []string) {
	for _, pattern := range patterns {
		matches, _ := fs.Glob(web.Files, "templates/"+pattern+".html") // Only a malformed pattern fails.
		files = append(files, matches...)
	}
	return files
}

// renderPage answers with the whole page, or with nothing if its template fails.
func renderPage(c echo.Context, status int, name string, data any) error {
	page, found := pageTemplates()[name]
	if !found {
		return fmt.Errorf("there is no template for the page %q", name)
	}
	var html bytes.Buffer
	if err := page.Execute(&html, data); err != nil {
		return fmt.Errorf("rendering the page %q: %w", name, err)
	}
	c.Response().Header().Set(echo.HeaderCacheControl, "no-cache")
	return c.HTMLBlob(status, html.Bytes())
}

// RenderRefusal answers a person with the form that they sent, or else with the error page.
func (h *Handler) RenderRefusal(c echo.Context, refused *httpx.Refusal) error {
	if cameFromHome(c) {
		return h.showFormAgain(c, refused)
	}
	page := errorPage{Status: refused.Status, Message: refused.Text.Reword(intake.Labeled)}
	if sent := c.Request().PostForm; sent.Has("from") && refused.Status < http.StatusInternalServerError {
		for _, way := range (advice.Notes{refused.Text}).WaysOut() {
			if way.Value != "" {
				kept := maps.Clone(sent)
				kept.Del(way.Field)
				page.Retries = append(page.Retries, retry{wayOut: newWayOut(intake.Named(way.Field), way.Value), Kept: kept})
			}
		}
	}
	return renderPage(c, page.Status, "error", page)
}

type errorPage struct {
	Status  int
	Message string
	Retries []retry
}

// A retry sends a refused "Try again" once more, with a way out taken.
type retry struct {
	wayOut
	Kept url.Values
}

func (p errorPage) Title() string {
	switch {
	case p.Status == http.StatusNotFound:
		return "Page not found"
	case p.Status == http.StatusTooManyRequests || p.Status == http.StatusServiceUnavailable:
		return "The server is busy"
	case p.Status >= http.StatusInternalServerError:
		return "Something went wrong on the server"
	}
	return "That did not work"
}
