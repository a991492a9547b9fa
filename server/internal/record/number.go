package record

import (
	"encoding/json"
	"math"
	"strconv"
)

// Number may be unknown: NaN in Go, and null in JSON.
type Number float64

// Known reports whether the number is finite.
func (n Number) Known() bool { return !math.IsNaN(float64(n)) && !math.IsInf(float64(n), 0) }

// Tidy drops the last digits, where a product has only its rounding: 4.999999999999999 becomes 5.
func (n Number) Tidy() Number {
	tidy, _ := strconv.ParseFloat(strconv.FormatFloat(float64(n), 'e', 14, 64), 64) // it reads what was just written
	return Number(tidy)
}

// IsZero makes the omitzero option of encoding/json leave out an unknown number, and keep a 0.
func (n Number) IsZero() bool { return !n.Known() }

// MarshalJSON implements [json.Marshaler].
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Known() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// UnmarshalJSON implements [json.Unmarshaler].
func (n *Number) UnmarshalJSON(data []byte) error {
	*n = Number(math.NaN())
	return json.Unmarshal(data, (*float64)(n)) // null changes nothing
}
