package server

import (
	"maps"
	"math"
	"net/http"
	"net/netip"
	"sync"
	"time"

	"github.com/gorilla/websocket"
	"github.com/labstack/echo/v4"
	"golang.org/x/time/rate"
)

// A whole lecture hall may be behind one address, so one address may take half of the server.
const (
	maxRequests = 4096
	maxSockets  = 2048
	// burstMinutes is how many minutes' worth of uploads may come at once.
	burstMinutes = 2
)

// A crowd counts who is being served, and how fast each address uploads.
type crowd struct {
	mutex     sync.Mutex
	perMinute int
	// all is never above most.
	all, most usage
	visitors  map[netip.Addr]*visitor
	swept     time.Time
}

type usage struct{ requests, sockets int }

func (u *usage) add(more usage, times int) {
	u.requests += times * more.requests
	u.sockets += times * more.sockets
}

// fits reports whether some more stays within a share of the most.
func (u usage) fits(more, most usage, shares int) bool {
	return (u.requests+more.requests)*shares <= most.requests && (u.sockets+more.sockets)*shares <= most.sockets
}

type visitor struct {
	usage
	uploads *rate.Limiter
}

func newCrowd(perMinute int) *crowd {
	return &crowd{perMinute: perMinute, most: usage{maxRequests, maxSockets}, visitors: map[netip.Addr]*visitor{}}
}

func (s *Server) guardCrowds(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r, needs := c.Request(), usage{requests: 1}
		if c.Path() == "/healthz" || c.Path() == "/metrics" {
			return next(c)
		}
		if websocket.IsWebSocketUpgrade(r) {
			needs.sockets = 1
		}
		uploads := r.Method == http.MethodPost && c.Param("id") == "" // cancelling and deleting only help
		leave, err := s.crowd.enter(s.clientAddress(r), needs, uploads)
		if err != nil {
			return err
		}
		defer leave()
		return next(c)
	}
}

// enter admits a request, or refuses it at once. Loopback is the operator's own, and has no limit of its own.
func (c *crowd) enter(address netip.Addr, needs usage, uploads bool) (leave func(), err error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.all.fits(needs, c.most, 1) {
		return nil, busy("connections", "The server has too many open connections. Try again in a moment.")
	}
	own := new(usage)
	if !address.IsLoopback() {
		v := c.visitor(address)
		if own = &v.usage; !own.fits(needs, c.most, 2) {
			return nil, tooMany("connections", 5, "Your network has too many open connections to this server. Close some, or try again in a moment.")
		}
		if uploads && !v.uploads.Allow() {
			seconds := int(math.Ceil((1 - v.uploads.Tokens()) / float64(v.uploads.Limit())))
			return nil, tooMany("rate", max(1, seconds), "Your network is sending uploads faster than this server takes them. Try again in a moment.")
		}
	}
	own.add(needs, 1)
	c.all.add(needs, 1)
	return func() {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		own.add(needs, -1)
		c.all.add(needs, -1)
	}, nil
}

func (c *crowd) visitor(address netip.Addr) *visitor {
	if time.Since(c.swept) > time.Minute {
		c.swept = time.Now()
		maps.DeleteFunc(c.visitors, func(_ netip.Addr, v *visitor) bool {
			return v.requests == 0 && v.uploads.Tokens() >= float64(v.uploads.Burst())
		})
	}
	address = network(address)
	if c.visitors[address] == nil {
		c.visitors[address] = &visitor{uploads: rate.NewLimiter(rate.Limit(c.perMinute)/60, burstMinutes*c.perMinute)}
	}
	return c.visitors[address]
}

// network returns the address that limits count by. One machine may have a whole /64.
func network(address netip.Addr) netip.Addr {
	if address.Is6() && !address.IsLoopback() {
		return netip.PrefixFrom(address, 64).Masked().Addr()
	}
	return address
}
