package httpx

import (
	"context"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/gorilla/websocket"
	"github.com/labstack/echo/v4"
)

const (
	// PingEvery is how often [KeepAlive] pings, and WritePatience how long one message may take.
	PingEvery     = 20 * time.Second
	WritePatience = 30 * time.Second
)

// Upgrade opens a websocket for one of our pages, or for a program.
func (s Site) Upgrade(c echo.Context) (*websocket.Conn, error) {
	var refused error
	upgrader := websocket.Upgrader{
		HandshakeTimeout: WritePatience,
		CheckOrigin:      s.isOwnOrigin,
		Error: func(_ http.ResponseWriter, _ *http.Request, status int, _ error) {
			refused = Refuse(status, "This address is a websocket, open to this site's pages and to programs. To poll instead, GET the run itself.")
		},
	}
	socket, err := upgrader.Upgrade(c.Response(), c.Request(), nil)
	if refused != nil {
		return nil, refused
	}
	c.Response().Committed, c.Response().Status = true, http.StatusSwitchingProtocols
	return socket, err
}

// isOwnOrigin reports whether a request comes from one of our pages, or from no page at all.
func (s Site) isOwnOrigin(r *http.Request) bool {
	origin := r.Header.Get(echo.HeaderOrigin)
	address, err := url.Parse(origin)
	return origin == "" || strings.EqualFold(origin, s.BaseURL) || err == nil && strings.EqualFold(address.Host, r.Host)
}

// KeepAlive pings until the context ends.
func KeepAlive(ctx context.Context, socket *websocket.Conn) {
	ticker := time.NewTicker(PingEvery)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			if socket.WriteControl(websocket.PingMessage, nil, time.Now().Add(WritePatience)) != nil {
				return
			}
		}
	}
}
