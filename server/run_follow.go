package server

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"strings"
	"time"

	"earthmover/server/internal/jobs"

	"github.com/gorilla/websocket"
	"github.com/labstack/echo/v4"
)

const (
	pingEvery = 20 * time.Second
	// writePatience is how long one message may take, and silencePatience how long a pong may.
	writePatience   = 30 * time.Second
	silencePatience = 3 * pingEvery
	// closePatience is how long the client gets to answer our closing frame.
	closePatience = time.Second
)

func (s *Server) followRun(c echo.Context) error {
	run, err := s.loadRun(c)
	if err != nil {
		return err
	}
	socket, err := s.upgrade(c)
	if err != nil {
		return err
	}
	defer socket.Close()
	ctx, gone := context.WithCancel(c.Request().Context())
	defer gone()
	go keepAlive(ctx, socket)
	go func() {
		defer gone()
		listen(socket)
	}()

	extras := jobs.Extras{Sketches: c.QueryParam("sketches") == "true", History: c.QueryParam("history") == "true"}
	err = s.queue.Follow(ctx, run.ID, extras, func(message jobs.Message) error {
		return errors.Join(socket.SetWriteDeadline(time.Now().Add(writePatience)), socket.WriteJSON(message))
	})
	code := websocket.CloseNormalClosure
	if err != nil {
		code = websocket.CloseGoingAway // the client may join again, and misses nothing
	}
	if socket.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(code, ""), time.Now().Add(closePatience)) == nil {
		select {
		case <-ctx.Done():
		case <-time.After(closePatience):
		}
	}
	return nil
}

func (s *Server) upgrade(c echo.Context) (*websocket.Conn, error) {
	var refused error
	upgrader := websocket.Upgrader{
		HandshakeTimeout: writePatience,
		CheckOrigin:      s.isOwnOrigin,
		Error: func(_ http.ResponseWriter, _ *http.Request, status int, _ error) {
			refused = refusing(status, "This address is a websocket, open to this site's pages and to programs. To poll instead, GET the run itself.")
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
func (s *Server) isOwnOrigin(r *http.Request) bool {
	origin := r.Header.Get(echo.HeaderOrigin)
	address, err := url.Parse(origin)
	return origin == "" || strings.EqualFold(origin, s.config.BaseURL) || err == nil && strings.EqualFold(address.Host, r.Host)
}

// listen reads until the client closes or falls silent. A client has nothing to say but pongs.
func listen(socket *websocket.Conn) {
	heard := func(string) error { return socket.SetReadDeadline(time.Now().Add(silencePatience)) }
	socket.SetReadLimit(1024)
	socket.SetPongHandler(heard)
	for err := heard(""); err == nil; {
		_, _, err = socket.NextReader()
	}
}

func keepAlive(ctx context.Context, socket *websocket.Conn) {
	ticker := time.NewTicker(pingEvery)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			if socket.WriteControl(websocket.PingMessage, nil, time.Now().Add(writePatience)) != nil {
				return
			}
		}
	}
}
