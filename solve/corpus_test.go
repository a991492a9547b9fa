package solve_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"earthmover/solve"
)

func corpusFile(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("EARTHMOVER_CORPUS")
	if folder == "" {
		t.Skip("set EARTHMOVER_CORPUS to the folder of public test files")
	}
	data, err := os.ReadFile(filepath.Join(folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func number(t testing.TB, text string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

func dotmark(t testing.TB, class, side string, picture int) solve.Measure {
	var cells []float64
	for field := range strings.FieldsSeq(strings.ReplaceAll(corpusFile(t, fmt.Sprintf("dotmark/%s/data%s_%d.csv", class, side, picture)), ",", " ")) {
		cells = append(cells, number(t, field))
	}
	width := int(math.Sqrt(float64(len(cells))))
	return solve.Grid(width, width, cells)
}

func TestDOTmark(t *testing.T) {
	for _, row := range strings.Split(strings.TrimSpace(corpusFile(t, "dotmark/expected.tsv")), "\n")[1:] {
		fields := strings.Fields(row)
		class, side := fields[0], fields[1]
		if testing.Short() && number(t, side) > 64 {
			continue
		}
		t.Run(class+side, func(t *testing.T) {
			result := mustSolve(t, solve.Problem{Source: dotmark(t, class, side, 1001), Target: dotmark(t, class, side, 1002)}, solve.Options{})
			if result.Status != solve.Optimal {
				t.Errorf("status %s, between %v and %v", result.Status, result.LowerBound, result.Cost)
			}
			wantNear(t, "the cost", result.Cost, number(t, fields[2]), 1e-8)
		})
	}
}
