package results

import (
	"math"
	"testing"

	"earthmover/server/internal/prose"
)

func TestNumbersAreWrittenForPeople(t *testing.T) {
	for want, value := range map[string]float64{
		"0": 0, "1.5": 1.5, "100": 100, "0.02314": 0.0231449, "−2": -2, "8,287,238": 8287238.2, "1,000": 999.99,
		"1.235e−7": 1.23456e-7, "1e30": 1e30, "0.0001": 1e-4, "–": math.NaN(),
	} {
		if got := prose.FormatNumber(value, 4); got != want {
			t.Errorf("%v is written %q, not %q", value, got, want)
		}
	}
	if digits := digitsToTell(1.00001, 1.00002); digits != 6 {
		t.Errorf("close bounds get %d digits", digits)
	}
}
