package httpx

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

// NewSecret returns 130 random bits as text that is safe in a URL, a header and a cookie.
func NewSecret() string { return strings.ToLower(rand.Text()[:secretLength]) }

// HashSecret needs no salt and no slowness, since a secret is random.
func HashSecret(secret string) []byte {
	hash := sha256.Sum256([]byte(secret))
	return hash[:]
}

// BrowserSecret returns the secret in the request's cookie, or "".
func BrowserSecret(c echo.Context) string {
	cookie, err := c.Cookie(ownerCookie)
	if err != nil || len(cookie.Value) != secretLength {
		return ""
	}
	return cookie.Value
}

// SetOwnerCookie hands the browser its secret.
func (s Site) SetOwnerCookie(c echo.Context, secret string) {
	c.SetCookie(&http.Cookie{
		Name: ownerCookie, Value: secret, Path: "/", MaxAge: ownerCookieSeconds,
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: strings.HasPrefix(s.Address(c), "https:"),
	})
}

// Owns reports whether a request carries the run's owner token, or the cookie of its browser.
func Owns(c echo.Context, run *store.Run) bool {
	matches := func(secret string, hash []byte) bool {
		return secret != "" && subtle.ConstantTimeCompare(HashSecret(secret), hash) == 1
	}
	scheme, token, _ := strings.Cut(c.Request().Header.Get(echo.HeaderAuthorization), " ")
	return strings.EqualFold(scheme, "Bearer") && matches(strings.TrimSpace(token), run.TokenHash) ||
		matches(BrowserSecret(c), run.BrowserHash)
}
