package results

import (
	"math"
	"strconv"
	"strings"
	"testing"
)

func TestCSVNumbersReadBackExactly(t *testing.T) {
	for _, x := range []float64{0, 1.0 / 3, -5e6 - 0.1, 1e-5, 5e-324, 1e30, math.MaxFloat64} {
		var w csvWriter
		w.number(x)
		if got, err := strconv.ParseFloat(strings.TrimSuffix(string(w.row), ","), 64); err != nil || got != x {
			t.Errorf("%v was written as %s", x, w.row)
		}
	}
}
