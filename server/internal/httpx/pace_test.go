package httpx

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/labstack/echo/v4"
	"golang.org/x/sync/errgroup"
)

func TestASteadySlowReaderGetsAWholeDownload(t *testing.T) {
	// The reader is slow for 200 of these seconds. The download is far larger than the sockets' buffers.
	const second, slowSeconds, size = 5 * time.Millisecond, 200, 24 << 20
	e := echo.New()
	e.Use(PaceBodies(second))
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

func TestUploadsTakeTurnsAtTheMemory(t *testing.T) {
	const size = 1 << 20
	memory, most := newByteSemaphore(size), make(chan int, 8)
	var uploads errgroup.Group
	for range cap(most) {
		uploads.Go(func() error {
			body := &pacedBody{body: bytes.NewReader(make([]byte, size)), ctx: t.Context(), memory: memory,
				pace: pace{second: time.Second, limit: func(time.Time) error { return nil }}}
			defer body.Close()
			_, err := io.Copy(io.Discard, body)
			time.Sleep(5 * time.Millisecond)
			memory.mutex.Lock()
			defer memory.mutex.Unlock()
			most <- size - memory.free
			return err
		})
	}
	if err := uploads.Wait(); err != nil || memory.free != size {
		t.Fatalf("%v, with %d bytes free", err, memory.free)
	}
	for range cap(most) {
		if held := <-most; held > 2*size {
			t.Errorf("the uploads held %d bytes", held)
		}
	}
}
