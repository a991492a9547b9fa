package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"mime/multipart"
	"net/http"
	"strings"
	"time"

	"github.com/gorilla/websocket"
)

const patience = 2 * time.Minute

var client = &http.Client{Timeout: patience}

type student struct {
	site, contentType string
	form              bytes.Buffer
	// The seconds from the bell until each step was over.
	accepted, solved, done float64
	err                    error
}

func newStudent(site string, number, side int) *student {
	s, random := &student{site: site}, rand.New(rand.NewPCG(uint64(number), 1))
	form := multipart.NewWriter(&s.form) // writing to memory does not fail
	for _, field := range []string{"source", "target"} {
		part, _ := form.CreateFormFile(field, field+".png")
		_ = png.Encode(part, waves(random, side))
	}
	_ = form.Close()
	s.contentType = form.FormDataContentType()
	return s
}

// waves draws a picture that no other student has, with mass in every pixel.
func waves(random *rand.Rand, side int) image.Image {
	picture := image.NewGray(image.Rect(0, 0, side, side))
	across, down, phase := 3+6*random.Float64(), 3+6*random.Float64(), 6*random.Float64()
	for i := range picture.Pix {
		x, y := float64(i%side)/float64(side), float64(i/side)/float64(side)
		picture.Pix[i] = uint8(120 + 100*math.Sin(across*x+phase)*math.Cos(down*y-phase))
	}
	return picture
}

func (s *student) work(bell time.Time) error {
	run, err := fetchRun(s.site+"/api/v1/runs", s.contentType, &s.form)
	if err != nil {
		return err
	}
	s.accepted = time.Since(bell).Seconds()
	if status, err := follow(s.site, run.ID, "end"); err != nil || status != "done" {
		return fmt.Errorf("the run ended as %q: %w", status, err)
	}
	s.solved = time.Since(bell).Seconds()
	figure, err := fetch(s.site+"/api/v1/runs/"+run.ID+"/figures/arrows.png", "", nil)
	if err == nil {
		_, err = png.DecodeConfig(bytes.NewReader(figure))
	}
	s.done = time.Since(bell).Seconds()
	return err
}

// startLongRun returns once a run that will not end is being solved, or is queued behind others.
func startLongRun(site string) (string, error) {
	const fields = "example=random&size=3000&method=sinkhorn&epsilon=1e-5&tolerance=1e-100&max_iterations=1e12&time_limit=600"
	run, err := fetchRun(site+"/api/v1/runs", "application/x-www-form-urlencoded", strings.NewReader(fields))
	if err == nil {
		_, err = follow(site, run.ID, "status")
	}
	return run.ID, err
}

func statusOf(site, id string) string {
	run, _ := fetchRun(site+"/api/v1/runs/"+id, "", nil)
	return run.Status
}

// follow reads the progress as the result page does, and returns the status in the first message of a type.
func follow(site, id, until string) (string, error) {
	socket, response, err := websocket.DefaultDialer.Dial("ws"+strings.TrimPrefix(site, "http")+"/api/v1/runs/"+id+"/progress?sketches=true", nil)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	defer socket.Close()
	var message struct{ Type, Status string }
	for err = socket.SetReadDeadline(time.Now().Add(patience)); err == nil && message.Type != until; {
		err = socket.ReadJSON(&message)
	}
	return message.Status, err
}

func fetchRun(address, contentType string, form io.Reader) (run struct{ ID, Status string }, _ error) {
	body, err := fetch(address, contentType, form)
	if err == nil {
		err = json.Unmarshal(body, &run)
	}
	return run, err
}

// fetch posts a form, or gets the address if there is none.
func fetch(address, contentType string, form io.Reader) ([]byte, error) {
	method := http.MethodGet
	if form != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequest(method, address, form)
	if err != nil {
		return nil, err
	}
	request.Header.Set("Content-Type", contentType)
	response, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode >= http.StatusBadRequest {
		return nil, fmt.Errorf("%s: %s", address, response.Status)
	}
	return io.ReadAll(response.Body)
}
