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

func TestLongDecimalsRoundAsStrconvDoes(t *testing.T) {
	// Halfway between two floats, just off it, and the ends of the range.
	cells := []string{
		"9007199254740993.0", "9007199254740993.001", "9007199254740995.0", "4503599627370496.5", "4503599627370497.5", "4503599627370497.499",
		"999999999999999999.9", ".9999999999999999999", ".0000000000000000001", "0.000000000000000000", "99999999999999999999", "9999999999999999999.9",
	}
	random := rand.New(rand.NewPCG(3, 4))
	for range 50000 {
		digits := strconv.FormatUint(random.Uint64()>>random.IntN(16), 10)
		mark := random.IntN(len(digits))
		cells = append(cells, digits[:mark]+"."+digits[mark:])
	}
	for _, cell := range cells {
		want, _ := strconv.ParseFloat(cell, 64)
		if got, _, ok := parseNumber(cell); !ok || got != want {
			t.Fatalf("%q is read as %v, %v, not as %v", cell, got, ok, want)
		}
	}
}

func TestWhatIsNoNumber(t *testing.T) {
	for _, cell := range []string{
		"", "-", ".", ",", "e5", "1e", "--1", "-1-", "1,", ",5", "1_000", "0x10", "1 2", "12 kg", "12E", "1D5", "$", "%", "()", "1..2", "1,2,3", "1.234.5", "0.5,0.25", "1,234.567,8",
		"2024-01-31", "31.01.2024", "1/2", "12:30", `40°26'46"N`, "-74°W", "1e999", "infinite", "nano",
	} {
		if value, _, ok := parseNumber(cell); ok {
			t.Errorf("%q is read as %v", cell, value)
		}
	}
}
