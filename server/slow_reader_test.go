package server

import (
	"io"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/labstack/echo/v4"
)

func TestASteadySlowReaderGetsAWholeDownload(t *testing.T) {
	// The reader is slow for 200 of these seconds. The download is far larger than the sockets' buffers.
	const second, slowSeconds, size = 5 * time.Millisecond, 200, 24 << 20
	e := echo.New()
	e.Use((&Server{config: Config{second: second}}).guardTransfers)
	e.GET("/", func(c echo.Context) error { return c.Blob(http.StatusOK, "text/csv", make([]byte, size)) })
	web := httptest.NewServer(e)
	defer web.Close()
	for _, rate := range []int64{5 << 10, 40 << 10} {
		response, err := http.Get(web.URL)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		for tick, began := time.Duration(0), time.Now(); tick < slowSeconds; tick++ {
			time.Sleep(time.Until(began.Add(tick * second)))
			if _, err := io.CopyN(io.Discard, response.Body, rate); err != nil {
				t.Fatalf("at %d bytes a second: %v", rate, err)
			}
		}
		if rest, err := io.Copy(io.Discard, response.Body); err != nil || rest != size-slowSeconds*rate {
			t.Errorf("at %d bytes a second, %d more came: %v", rate, rest, err)
		}
	}
}
