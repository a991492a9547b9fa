package server

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"io"
	"log/slog"
	"math"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"

	"earthmover/server/internal/advice"
	"earthmover/server/internal/results"
	"earthmover/server/internal/store"
	"earthmover/server/internal/store/storetest"
)

type runBody struct{ results.Body }

// apiClient talks to a real server on loopback.
type apiClient struct {
	t    testing.TB
	app  *Server
	web  *httptest.Server
	http *http.Client
}

// startAPI uses SQLite, unless the test has OnPostgreSQL in its name.
func startAPI(t testing.TB, changes ...func(*Config)) *apiClient {
	t.Helper()
	config := Config{DataFolder: t.TempDir(), Workers: 2, Logger: slog.New(slog.DiscardHandler)}
	for _, change := range changes {
		change(&config)
	}
	if config.Database == "" && strings.Contains(t.Name(), "OnPostgreSQL") {
		config.Database = storetest.Postgres(t)
	}
	app, err := New(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	api := &apiClient{t: t, app: app, web: httptest.NewServer(app)}
	api.http = &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	t.Cleanup(api.stop)
	return api
}

func withWorkers(n int) func(*Config) { return func(c *Config) { c.Workers = n } }

func (a *apiClient) stop() {
	if err := a.app.Close(); err != nil {
		a.t.Errorf("closing: %v", err)
	}
	a.web.Close()
}

// restart stops the server, and starts another on its data.
func (a *apiClient) restart(changes ...func(*Config)) *apiClient {
	a.t.Helper()
	a.stop()
	return startAPI(a.t, append(changes, func(c *Config) { c.DataFolder, c.Database = a.app.config.DataFolder, a.app.config.Database })...)
}

// in returns the same client, reporting to a subtest.
func (a apiClient) in(t testing.TB) *apiClient {
	a.t = t
	return &a
}

type apiReply struct {
	status int
	header http.Header
	body   []byte
}

// send makes a request. Headers come as name, value, name, value.
func (a *apiClient) send(method, path string, body io.Reader, headers ...string) apiReply {
	a.t.Helper()
	request, err := http.NewRequest(method, a.web.URL+path, body)
	if err != nil {
		a.t.Fatal(err)
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := a.http.Do(request)
	if err != nil {
		a.t.Fatal(err)
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	if err != nil {
		a.t.Fatal(err)
	}
	return apiReply{response.StatusCode, response.Header, data}
}

// encodeParts builds a form from parts like curl's: "method=sinkhorn", or "source@a.csv=" and a file's content.
func encodeParts(parts []string) (body *bytes.Buffer, contentType string) {
	body = new(bytes.Buffer)
	form := multipart.NewWriter(body)
	for _, part := range parts {
		field, value, _ := strings.Cut(part, "=")
		if field, name, isFile := strings.Cut(field, "@"); isFile {
			file, _ := form.CreateFormFile(field, name) // writing to memory does not fail
			_, _ = io.WriteString(file, value)
		} else {
			_ = form.WriteField(field, value)
		}
	}
	_ = form.Close()
	return body, form.FormDataContentType()
}

func (a *apiClient) post(path string, parts []string, headers ...string) apiReply {
	a.t.Helper()
	body, contentType := encodeParts(parts)
	return a.send(http.MethodPost, path, body, append(headers, "Content-Type", contentType)...)
}

func (a *apiClient) expect(reply apiReply, status int) apiReply {
	a.t.Helper()
	if reply.status != status {
		a.t.Fatalf("status %d, want %d: %.400s", reply.status, status, reply.body)
	}
	return reply
}

func (a *apiClient) get(path string) apiReply {
	a.t.Helper()
	return a.expect(a.send(http.MethodGet, path, nil), http.StatusOK)
}

func decodeReply[T any](a *apiClient, reply apiReply) (value T) {
	a.t.Helper()
	if err := json.Unmarshal(reply.body, &value); err != nil {
		a.t.Fatalf("%v in %.400s", err, reply.body)
	}
	return value
}

func (a *apiClient) start(parts ...string) runBody {
	a.t.Helper()
	return decodeReply[runBody](a, a.expect(a.post("/api/v1/runs", parts), http.StatusCreated))
}

// solve starts a run and waits until it is done.
func (a *apiClient) solve(parts ...string) runBody {
	a.t.Helper()
	run := a.start(append(parts[:len(parts):len(parts)], "wait=true")...)
	if run.Status != store.Done {
		a.t.Fatalf("the run is %s: %s", run.Status, run.Error)
	}
	return run
}

func (r runBody) api(route string) string { return "/api/v1/runs/" + r.ID + route }

func (a *apiClient) reload(run runBody) runBody {
	a.t.Helper()
	return decodeReply[runBody](a, a.get(run.api("")))
}

func (a *apiClient) asOwner(method string, run runBody, route string) apiReply {
	a.t.Helper()
	return a.send(method, run.api(route), nil, "Authorization", "Bearer "+run.OwnerToken)
}

// refused checks a refusal's status and field, and that its message has some words.
func (a *apiClient) refused(reply apiReply, status int, field string, words ...string) {
	a.t.Helper()
	got := decodeReply[struct{ Error advice.RefusalBody }](a, a.expect(reply, status)).Error
	if got.Field != field || got.Message == "" {
		a.t.Errorf("refused field %q with %q, want field %q", got.Field, got.Message, field)
	}
	for _, word := range words {
		if !strings.Contains(got.Message, word) {
			a.t.Errorf("the message %q lacks %q", got.Message, word)
		}
	}
}

// csvRow is a row of a download, by column.
type csvRow map[string]string

func (r csvRow) number(column string) float64 {
	x, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

func (a *apiClient) table(path string) (rows []csvRow) {
	a.t.Helper()
	records, err := csv.NewReader(bytes.NewReader(a.get(path).body)).ReadAll()
	if err != nil {
		a.t.Fatal(err)
	}
	for _, record := range records[1:] {
		row := csvRow{}
		for i, column := range records[0] {
			row[column] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

// expectNear compares to a tolerance that is relative above 1, and absolute below.
func expectNear[T ~float64](t testing.TB, name string, got T, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(float64(got)-want) <= tolerance*max(1, math.Abs(want))) {
		t.Errorf("%s is %.12g, want %.12g", name, got, want)
	}
}

// onLine writes the file of one side with points on a line, given as "0 5" or with weights as "0:3 1:1".
func onLine(side, points string) string {
	header := "x"
	if strings.Contains(points, ":") {
		header = "x,weight"
	}
	return side + "@" + side + ".csv=" + header + "\n" + strings.NewReplacer(" ", "\n", ":", ",").Replace(points) + "\n"
}

// costRows writes a cost matrix, given as "3,1 2,7".
func costRows(rows string) string {
	return "cost_matrix@costs.csv=" + strings.ReplaceAll(rows, " ", "\n") + "\n"
}

func smallPair(more ...string) []string {
	return append([]string{onLine("source", "0 1 2 3"), onLine("target", "3.5 2.5 1.5 0.5")}, more...)
}
