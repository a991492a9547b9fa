package upload

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// eachExpected runs check on every row of a table of expected readings among the public files.
func eachExpected(t *testing.T, list string, check func(t *testing.T, data []byte, row []string)) {
	root := os.Getenv("EARTHMOVER_CORPUS")
	if root == "" {
		t.Skip("EARTHMOVER_CORPUS does not point at the public files")
	}
	load := func(t *testing.T, name string) []byte {
		data, err := os.ReadFile(filepath.Join(root, name))
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	for _, line := range strings.Split(strings.TrimSpace(string(load(t, list))), "\n")[1:] {
		row := strings.Split(line, "\t")
		t.Run(row[0], func(t *testing.T) { check(t, load(t, row[0]), row) })
	}
}

func expectNumber(t *testing.T, what string, got float64, want string, tolerance float64) {
	t.Helper()
	if value, err := strconv.ParseFloat(want, 64); want != "-" && (err != nil || !(math.Abs(got-value) <= tolerance)) {
		t.Errorf("%s is %v, want %s", what, got, want)
	}
}

func TestPublicPictures(t *testing.T) {
	eachExpected(t, "images/expected.tsv", func(t *testing.T, data []byte, row []string) {
		r, err := Read("nameless", data, Settings{Mass: row[1]})
		if err != nil {
			t.Fatal(err)
		}
		expectNumber(t, "width", float64(r.Width), row[2], 0)
		expectNumber(t, "height", float64(r.Height), row[3], 0)
		expectNumber(t, "centroid x", r.Centroid[0], row[4], 0.001)
		expectNumber(t, "centroid y", r.Centroid[1], row[5], 0.001)
	})
}

func TestPublicClouds(t *testing.T) {
	eachExpected(t, "clouds/expected.tsv", func(t *testing.T, data []byte, row []string) {
		r, err := Read(row[0], data, Settings{})
		if err != nil {
			t.Fatal(err)
		}
		expectNumber(t, "points", float64(r.Points), row[1], 0)
		expectNumber(t, "dimensions", float64(r.Dimensions), row[2], 0)
		// The measure's own centroid is checked too, because large clouds are merged.
		for _, center := range [][]float64{r.Centroid, centroid(r.Measure, r.TotalMass)} {
			for axis, want := range strings.Fields(row[3]) {
				expectNumber(t, "centroid", center[axis], want, 1e-8*(1+math.Abs(center[axis])))
			}
		}
	})
}
