package store

import (
	"bytes"
	"database/sql"
	"errors"
	"reflect"
	"strings"
	"testing"

	"earthmover/solve"

	"pgregory.net/rapid"
)

func open(t *testing.T, folder string) *Store {
	t.Helper()
	s, err := Open(t.Context(), folder)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { s.Close() })
	return s
}

func newRun(id string) *Run {
	return &Run{ID: id, TokenHash: []byte("token"), BrowserHash: []byte("browser"), Description: Description{Methods: []string{"auto"}, Resolved: []string{"multiscale"}}}
}

func noJob(*sql.Tx) error { return nil }

func TestARunIsNotStoredWithoutItsJob(t *testing.T) {
	s, full := open(t, t.TempDir()), errors.New("the disk is full")
	if err := s.Create(t.Context(), newRun("a"), new(Problem), nil, func(*sql.Tx) error { return full }); !errors.Is(err, full) {
		t.Fatal(err)
	}
	_, runErr := s.Run(t.Context(), "a")
	_, problemErr := s.Problem(t.Context(), "a")
	if !errors.Is(runErr, ErrNotFound) || !errors.Is(problemErr, ErrNotFound) {
		t.Errorf("loading the run: %v; its problem: %v", runErr, problemErr)
	}
}

func TestBlobsOfAnySizeComeBackWhole(t *testing.T) {
	s, uploads := open(t, t.TempDir()+"/odd ?#% é"), map[string][]byte{}
	for field, size := range map[string]int{"tiny": 1, "exact": partSize, "over": 2*partSize + 1} {
		uploads[field] = bytes.Repeat([]byte("1234567"), size/7+1)[:size]
	}
	if err := s.Create(t.Context(), newRun("a"), new(Problem), uploads, noJob); err != nil {
		t.Fatal(err)
	}
	for field, want := range uploads {
		if got, err := s.Upload(t.Context(), "a", field); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s: %d bytes of %d (%v)", field, len(got), len(want), err)
		}
	}
}

func TestANewerDatabaseIsRefused(t *testing.T) {
	folder := t.TempDir()
	s := open(t, folder)
	_, err := s.writer.Exec(`INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, true)`)
	if err = errors.Join(err, s.Close()); err != nil {
		t.Fatal(err)
	}
	if _, err := Open(t.Context(), folder); err == nil || !strings.Contains(err.Error(), "newer Earthmover") {
		t.Errorf("opening gives %v", err)
	}
}

func drawMeasure(t *rapid.T) solve.Measure {
	width, height := rapid.IntRange(1, 5).Draw(t, "width"), rapid.IntRange(1, 5).Draw(t, "height")
	numbers := func(n int) []float64 { return rapid.SliceOfN(rapid.Float64(), n, n).Draw(t, "numbers") }
	return rapid.SampledFrom([]solve.Measure{
		solve.Grid(width, height, numbers(width*height)),
		{Weights: numbers(height), Dimensions: width, Coordinates: numbers(width * height)},
		{Weights: numbers(height)},
	}).Draw(t, "measure")
}

func TestAProblemComesBackExactlyOrNotAtAll(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := &Problem{Problem: solve.Problem{Source: drawMeasure(t), Target: drawMeasure(t)}}
		want.SourceLabels = rapid.SliceOfN(rapid.String(), 1, 5).Draw(t, "labels")
		want.Cost = solve.Cost{Kind: solve.Matrix, Exponent: 1.5, Matrix: rapid.SliceOfN(rapid.SliceOfN(rapid.Float64(), 1, 4), 1, 4).Draw(t, "matrix")}
		data := encodeProblem(want)
		if got, err := decodeProblem(data); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v (%v)", got, err)
		}
		if _, err := decodeProblem(data[:rapid.IntRange(0, len(data)-1).Draw(t, "cut")]); !errors.Is(err, errDamaged) {
			t.Fatalf("a cut blob gives %v", err)
		}
		data[3]++
		if _, err := decodeProblem(data); err == nil || !strings.Contains(err.Error(), "newer") {
			t.Fatalf("a newer blob gives %v", err)
		}
	})
}
