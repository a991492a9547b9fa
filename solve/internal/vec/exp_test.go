package vec

import (
	"math"
	"testing"
)

func TestExpAndLogAreAccurate(t *testing.T) {
	var x []float64
	for value := -699.9; value < 600; value += 0.0137 {
		x = append(x, value)
	}
	exps, logs := make([]float64, len(x)), make([]float64, len(x))
	ExpDifference(exps, make([]float64, len(x)), x, 0, 1)
	Log(logs, exps, 1)
	for i, value := range x {
		if want := math.Exp(value); math.Abs(exps[i]-want) > 1e-15*want {
			t.Fatalf("exp(%v) = %v, want %v", value, exps[i], want)
		}
		if want := math.Log(exps[i]); math.Abs(logs[i]-want) > 1e-15*math.Abs(want) {
			t.Fatalf("log(%v) = %v, want %v", exps[i], logs[i], want)
		}
	}
}

func TestExpOfExtremes(t *testing.T) {
	got := make([]float64, 5)
	ExpDifference(got, []float64{math.Inf(1), 701, 0, -1e300, 1e300}, make([]float64, 5), 0, 1)
	if got[0] != 0 || got[1] != 0 || got[2] != 1 || math.IsInf(got[3], 0) || got[3] < 1e250 || got[4] != 0 {
		t.Errorf("got %v, want 0, 0, 1, a large finite number, 0", got)
	}
}
