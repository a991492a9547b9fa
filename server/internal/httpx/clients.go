package httpx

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

// Clients counts who is being served, and how fast each address uploads.
type Clients struct {
	site      Site
	mutex     sync.Mutex
	perMinute int
	// all is never above Most.
	all, Most Usage
	visitors  map[netip.Addr]*visitor
	swept     time.Time
}

// Usage counts open requests, and the websockets among them.
type Usage struct{ Requests, Sockets int }

func (u *Usage) add(more Usage, times int) {
	u.Requests += times * more.Requests
	u.Sockets += times * more.Sockets
}

// fits reports whether some more stays within a share of the most.
func (u Usage) fits(more, most Usage, shares int) bool {
	return (u.Requests+more.Requests)*shares <= most.Requests && (u.Sockets+more.Sockets)*shares <= most.Sockets
}

type visitor struct {
	Usage
	uploads *rate.Limiter
}

// NewClients allows each address so many uploads a minute.
func NewClients(site Site, perMinute int) *Clients {
	return &Clients{site: site, perMinute: perMinute, Most: Usage{maxRequests, maxSockets}, visitors: map[netip.Addr]*visitor{}}
}

// Sockets counts the open websockets.
func (clients *Clients) Sockets() int {
	clients.mutex.Lock()
	defer clients.mutex.Unlock()
	return clients.all.Sockets
}

// LimitClients refuses a request that is over a limit of the server, or of its address.
func (clients *Clients) LimitClients(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		r, needs := c.Request(), Usage{Requests: 1}
		if c.Path() == "/healthz" || c.Path() == "/metrics" {
			return next(c)
		}
		if websocket.IsWebSocketUpgrade(r) {
			needs.Sockets = 1
		}
		uploads := r.Method == http.MethodPost && c.Param("id") == "" // cancelling and deleting only help
		leave, err := clients.Enter(clients.site.ClientAddress(r), needs, uploads)
		if err != nil {
			return err
		}
		defer leave()
		return next(c)
	}
}

// Enter admits a request, or refuses it at once. Loopback is the operator's own, and has no limit of its own.
func (clients *Clients) Enter(address netip.Addr, needs Usage, uploads bool) (leave func(), err error) {
	clients.mutex.Lock()
	defer clients.mutex.Unlock()
	if !clients.all.fits(needs, clients.Most, 1) {
		return nil, Busy("connections", "The server has too many open connections. Try again in a moment.")
	}
	own := new(Usage)
	if !address.IsLoopback() {
		v := clients.visitor(address)
		if own = &v.Usage; !own.fits(needs, clients.Most, 2) {
			return nil, tooMany("connections", 5, "Your network has too many open connections to this server. Close some, or try again in a moment.")
		}
		if uploads && !v.uploads.Allow() {
			seconds := int(math.Ceil((1 - v.uploads.Tokens()) / float64(v.uploads.Limit())))
			return nil, tooMany("rate", max(1, seconds), "Your network is sending uploads faster than this server takes them. Try again in a moment.")
		}
	}
	own.add(needs, 1)
	clients.all.add(needs, 1)
	return func() {
		clients.mutex.Lock()
		defer clients.mutex.Unlock()
		own.add(needs, -1)
		clients.all.add(needs, -1)
	}, nil
}

func (clients *Clients) visitor(address netip.Addr) *visitor {
	if time.Since(clients.swept) > time.Minute {
		clients.swept = time.Now()
		maps.DeleteFunc(clients.visitors, func(_ netip.Addr, v *visitor) bool {
			return v.Requests == 0 && v.uploads.Tokens() >= float64(v.uploads.Burst())
		})
	}
	address = Network(address)
	if clients.visitors[address] == nil {
		clients.visitors[address] = &visitor{uploads: rate.NewLimiter(rate.Limit(clients.perMinute)/60, burstMinutes*clients.perMinute)}
	}
	return clients.visitors[address]
}

// Network returns the address that limits count by. One machine may have a whole /64.
func Network(address netip.Addr) netip.Addr {
	if address.Is6() && !address.IsLoopback() {
		return netip.PrefixFrom(address, 64).Masked().Addr()
	}
	return address
}
