package prose

import (
	"math"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"
)

// FormatNumber rounds to significant digits, but keeps every digit before the point.
// The page's scripts write numbers the same way.
func FormatNumber[T ~float64](number T, digits int) string {
	if math.IsNaN(float64(number)) || math.IsInf(float64(number), 0) {
		return "–"
	}
	size, sign := math.Abs(float64(number)), ""
	if number < 0 {
		sign = "−"
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(size, 'e', digits-1, 64), "e")
	exponent, _ := strconv.Atoi(power) // FormatFloat wrote it.
	if exponent < -4 || exponent >= 12 {
		return sign + trimZeros(mantissa) + "e" + strings.Replace(strconv.Itoa(exponent), "-", "−", 1)
	}
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(size, 'f', max(0, digits-1-exponent), 64), ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		whole = whole[:at] + "," + whole[at:]
	}
	return sign + trimZeros(whole+"."+fraction)
}

func trimZeros(decimal string) string {
	return strings.TrimSuffix(strings.TrimRight(decimal, "0"), ".")
}

// Count writes a whole number with thousands separators.
func Count(n int) string { return humanize.Comma(int64(n)) }

// Counted writes "1 point" or "1,200 points".
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Count(n) + " " + noun + "s"
}
