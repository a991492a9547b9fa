package harness

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// Run is a finished run.
type Run struct {
	ID      string
	Results []Result
	// Seconds is the time from upload to answer.
	Seconds float64 `json:"-"`
}

// Result is one method's answer.
type Result struct {
	Method, Status  string
	Cost, Seconds   float64
	LowerBound      float64 `json:"lower_bound"`
	MarginalError   float64 `json:"marginal_error"`
	Iterations      int
	InnerIterations int `json:"inner_iterations"`
}

// Solve starts a run and waits for it. A field is "name=value", or "name=@file" as in curl.
func (s *Server) Solve(fields ...string) (run Run, err error) {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for _, field := range append([]string{"wait=true"}, fields...) {
		if err := addField(form, field); err != nil {
			return run, err
		}
	}
	if err := form.Close(); err != nil {
		return run, err
	}
	began := time.Now()
	answer, err := read(http.Post(s.URL+"/api/v1/runs", form.FormDataContentType(), &body))
	if run.Seconds = time.Since(began).Seconds(); err != nil {
		return run, err
	}
	return run, json.Unmarshal(answer, &run)
}

// Get fetches something that a run offers.
func (s *Server) Get(run Run, route string) ([]byte, error) {
	return read(http.Get(s.URL + "/api/v1/runs/" + run.ID + "/" + route))
}

func addField(form *multipart.Writer, field string) error {
	name, value, _ := strings.Cut(field, "=")
	path, isFile := strings.CutPrefix(value, "@")
	if !isFile {
		return form.WriteField(name, value)
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	part, err := form.CreateFormFile(name, filepath.Base(path))
	if err == nil {
		_, err = part.Write(content)
	}
	return err
}

func read(response *http.Response, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode >= 300 {
		err = fmt.Errorf("the server answered %s: %s", response.Status, body)
	}
	return body, err
}

// Header prints the head of a Markdown table.
func Header(title string, columns ...string) {
	fmt.Printf("\n%s\n\n| %s |\n|%s\n", title, strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}

// Row prints a row of a Markdown table, from cells that are separated by "|" in the format.
func Row(format string, values ...any) {
	fmt.Printf("| "+strings.ReplaceAll(format, "|", " | ")+" |\n", values...)
}
