package api

import (
	"context"
	"errors"
	"time"

	"earthmover/server/internal/httpx"
	"earthmover/server/internal/progress"

	"github.com/gorilla/websocket"
	"github.com/labstack/echo/v4"
)

const (
	// silencePatience is how long a pong may take.
	silencePatience = 3 * httpx.PingEvery
	// closePatience is how long the client gets to answer our closing frame.
	closePatience = time.Second
)

func (h *Handler) followRun(c echo.Context) error {
	run, err := h.loadRun(c)
	if err != nil {
		return err
	}
	socket, err := h.Site.Upgrade(c)
	if err != nil {
		return err
	}
	defer socket.Close()
	ctx, gone := context.WithCancel(c.Request().Context())
	defer gone()
	go httpx.KeepAlive(ctx, socket)
	go func() {
		defer gone()
		listen(socket)
	}()

	extras := progress.Extras{Sketches: c.QueryParam("sketches") == "true", History: c.QueryParam("history") == "true"}
	err = h.Queue.Progress.Follow(ctx, run.ID, extras, func(message progress.Message) error {
		return errors.Join(socket.SetWriteDeadline(time.Now().Add(httpx.WritePatience)), socket.WriteJSON(message))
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

// listen reads until the client closes or falls silent. A client has nothing to say but pongs.
func listen(socket *websocket.Conn) {
	heard := func(string) error { return socket.SetReadDeadline(time.Now().Add(silencePatience)) }
	socket.SetReadLimit(1024)
	socket.SetPongHandler(heard)
	for err := heard(""); err == nil; {
		_, _, err = socket.NextReader()
	}
}
