package server

import (
	"math"
	"strconv"
	"strings"

	"earthmover/server/internal/store"
)

// formatFigure rounds to significant digits, but keeps every digit before the point.
// The page's scripts write numbers the same way.
func formatFigure(number store.Number, digits int) string {
	if !number.Known() {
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

func groupDigits(count int) string { return formatFigure(store.Number(count), 12) }

func countOf(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return groupDigits(count) + " " + noun
}
