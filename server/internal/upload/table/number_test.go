package table

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestNumbersRoundAsStrconvDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		cell := strconv.FormatFloat(random.NormFloat64()*math.Pow(10, float64(random.IntN(12)-4)), "feg"[random.IntN(3)], random.IntN(19)-1, 64)
		want, _ := strconv.ParseFloat(cell, 64)
		for _, spelled := range []string{cell, strings.Replace(cell, ".", ",", 1)} {
			if got, _, ok := parseNumber(spelled); !ok || got != want {
				t.Fatalf("%q is read as %v, %v", spelled, got, ok)
			}
		}
	}
}

func TestWhatIsNoNumber(t *testing.T) {
	for _, cell := range []string{
		"", "-", ".", ",", "e5", "1e", "--1", "-1-", "1,", ",5", "1_000", "0x10", "1 2", "12 kg", "12E", "1D5", "$", "%", "()", "1..2", "1,2,3", "1.234.5",
		"2024-01-31", "31.01.2024", "1/2", "12:30", `40°26'46"N`, "-74°W", "1e999", "infinite", "nano",
	} {
		if value, _, ok := parseNumber(cell); ok {
			t.Errorf("%q is read as %v", cell, value)
		}
	}
}
