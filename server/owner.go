package server

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"strings"

	"earthmover/server/internal/store"

	"github.com/labstack/echo/v4"
)

// One cookie marks a browser as the owner of all the runs that it started.
const (
	ownerCookie        = "earthmover_owner"
	ownerCookieSeconds = 400 * 24 * 60 * 60 // the longest that browsers allow
	secretLength       = 26
)

// newSecret returns 130 random bits as text that is safe in a URL, a header and a cookie.
func newSecret() string { return strings.ToLower(rand.Text()[:secretLength]) }

// hashSecret needs no salt and no slowness, since a secret is random.
func hashSecret(secret string) []byte {
	hash := sha256.Sum256([]byte(secret))
	return hash[:]
}

// browserSecret returns the secret in the request's cookie, or "".
func browserSecret(c echo.Context) string {
	cookie, err := c.Cookie(ownerCookie)
	if err != nil || len(cookie.Value) != secretLength {
		return ""
	}
	return cookie.Value
}

func (s *Server) setOwnerCookie(c echo.Context, secret string) {
	c.SetCookie(&http.Cookie{
		Name: ownerCookie, Value: secret, Path: "/", MaxAge: ownerCookieSeconds,
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: strings.HasPrefix(s.baseURL(c), "https:"),
	})
}

// owns reports whether a request carries the run's owner token, or the cookie of its browser.
func (s *Server) owns(c echo.Context, run *store.Run) bool {
	matches := func(secret string, hash []byte) bool {
		return secret != "" && subtle.ConstantTimeCompare(hashSecret(secret), hash) == 1
	}
	scheme, token, _ := strings.Cut(c.Request().Header.Get(echo.HeaderAuthorization), " ")
	return strings.EqualFold(scheme, "Bearer") && matches(strings.TrimSpace(token), run.TokenHash) ||
		matches(browserSecret(c), run.BrowserHash)
}

// loadOwned is loadRun for what only the owner may do.
func (s *Server) loadOwned(c echo.Context) (*store.Run, error) {
	run, err := s.loadRun(c)
	if err == nil && !s.owns(c, run) {
		return nil, forbidden("", "Only the run's owner may do this. Use the browser that started it, or send its owner_token as a Bearer token in the Authorization header.")
	}
	return run, err
}
