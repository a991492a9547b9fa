package httpx

import (
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"earthmover/server/internal/prose"

	"github.com/labstack/echo/v4"
)

// A Site is where the server stands. Its fields are explained in the server's Config.
type Site struct {
	BaseURL        string
	LoopbackOnly   bool
	TrustedProxies []netip.Prefix
}

// CheckOrigin keeps the pages of other sites from acting through a visitor's browser.
func (s Site) CheckOrigin(next echo.HandlerFunc) echo.HandlerFunc {
	origins := http.NewCrossOriginProtection()
	base, _ := url.Parse(s.BaseURL) // it was checked
	if s.BaseURL != "" {
		_ = origins.AddTrustedOrigin(s.BaseURL)
	}
	return func(c echo.Context) error {
		r := c.Request()
		if host := s.forwarded(r, "X-Forwarded-Host"); host != "" {
			r.Host = host
		}
		// Any site can make its own name lead to 127.0.0.1, and its pages would then pass for ours.
		name := (&url.URL{Host: r.Host}).Hostname()
		if s.LoopbackOnly && !isLoopbackName(name) && !strings.EqualFold(name, base.Hostname()) {
			return Forbidden("", "This server answers to localhost, not to %s. To serve that name, start it with --base-url.", prose.Quote(name))
		}
		if origins.Check(r) != nil {
			return Forbidden("", "A page on another site may not do this. Use this site's own pages, or a program such as curl.")
		}
		if strings.Contains(c.Path(), "/runs/:id") {
			c.Response().Header().Set("X-Robots-Tag", "noindex")
		}
		return next(c)
	}
}

func isLoopbackName(name string) bool {
	address, err := netip.ParseAddr(name)
	name = strings.TrimSuffix(strings.ToLower(name), ".")
	return err == nil && address.IsLoopback() || name == "localhost" || strings.HasSuffix(name, ".localhost")
}

// peerAddress returns the other end of the connection. It is invalid if that is no IP address.
func peerAddress(r *http.Request) netip.Addr { return parseAddress(r.RemoteAddr) }

func parseAddress(text string) netip.Addr {
	address, err := netip.ParseAddr(text)
	if err != nil {
		withPort, _ := netip.ParseAddrPort(text)
		address = withPort.Addr()
	}
	return address.Unmap().WithZone("")
}

func (s Site) isProxy(address netip.Addr) bool {
	return slices.ContainsFunc(s.TrustedProxies, func(proxies netip.Prefix) bool { return proxies.Contains(address) })
}

// forwardedList returns the items of a header that proxies append to, if a trusted one sent the request.
func (s Site) forwardedList(r *http.Request, header string) []string {
	if !s.isProxy(peerAddress(r)) {
		return nil
	}
	return strings.FieldsFunc(strings.Join(r.Header.Values(header), ","), func(r rune) bool { return r == ',' || r == ' ' })
}

// forwarded returns the nearest proxy's word. What stands before it may be the client's own.
func (s Site) forwarded(r *http.Request, header string) string {
	if items := s.forwardedList(r, header); len(items) > 0 {
		return items[len(items)-1]
	}
	return ""
}

// ClientAddress returns the nearest address on a request's way that is not a trusted proxy's.
func (s Site) ClientAddress(r *http.Request) netip.Addr {
	address := peerAddress(r)
	for _, hop := range slices.Backward(s.forwardedList(r, echo.HeaderXForwardedFor)) {
		if address = parseAddress(hop); !s.isProxy(address) {
			break
		}
	}
	return address
}

// Address returns the public address, without a trailing slash.
func (s Site) Address(c echo.Context) string {
	switch {
	case s.BaseURL != "":
		return s.BaseURL
	case c.IsTLS(), strings.EqualFold(s.forwarded(c.Request(), echo.HeaderXForwardedProto), "https"):
		return "https://" + c.Request().Host
	}
	return "http://" + c.Request().Host
}
