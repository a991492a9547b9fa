package server

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"time"

	"github.com/labstack/echo/v4"

	"earthmover/web"
)

// staticTypes overrides the system's table, which on some Windows machines calls a script plain text.
var staticTypes = map[string]string{
	".css": "text/css; charset=utf-8",
	".js":  "text/javascript; charset=utf-8",
	".svg": "image/svg+xml",
}

// staticURL is the templates' way to name a static file, so that a wrong name fails the page's tests.
func staticURL(name string) (string, error) {
	_, err := fs.Stat(web.Files, "static/"+name)
	return "/static/" + name, err
}

func serveStatic(c echo.Context) error {
	name := c.Param("*")
	content, err := web.Files.ReadFile("static/" + name)
	if err != nil {
		return echo.ErrNotFound
	}
	if contentType, known := staticTypes[path.Ext(name)]; known {
		c.Response().Header().Set(echo.HeaderContentType, contentType)
	}
	return serveValidated(c, name, content)
}

// serveValidated lets a browser keep the content but makes it ask before each use, so that a new
// release never meets an old script.
func serveValidated(c echo.Context, name string, content []byte) error {
	digest := sha256.Sum256(content)
	header := c.Response().Header()
	header.Set(echo.HeaderCacheControl, "no-cache")
	header.Set("ETag", fmt.Sprintf(`"%x"`, digest[:12]))
	http.ServeContent(c.Response(), c.Request(), name, time.Time{}, bytes.NewReader(content))
	return nil
}
