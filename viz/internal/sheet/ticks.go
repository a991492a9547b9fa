package sheet

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// Linear returns an axis with round ticks whose labels fit side by side into length points.
func Linear(low, high float64, label string, length float64) Axis {
	return Stepped(low, high, label, length, RoundUp, Decimal)
}

// Stepped is like [Linear], with other steps and labels. Round returns the first allowed step from
// its argument on, and format labels a multiple of a step.
func Stepped(low, high float64, label string, length float64, round func(float64) float64, format func(value, step float64) string) Axis {
	axis := Axis{Min: low, Max: high, Label: label}
	step := round((high - low) / max(5, length/45))
	for range 8 {
		axis.Ticks = nil
		widest := 0.0
		first := math.Ceil(low/step - 1e-9)
		for k := 0.0; k < 40 && (first+k)*step <= high+1e-9*step; k++ {
			tick := plot.Tick{Value: (first + k) * step, Label: format((first+k)*step, step)}
			axis.Ticks, widest = append(axis.Ticks, tick), max(widest, Small.Width(tick.Label))
		}
		if step/(high-low)*length >= widest+8 || len(axis.Ticks) < 3 {
			break
		}
		step = round(1.01 * step)
	}
	return axis
}

// Logarithmic returns an axis whose values are powers of ten, from 10^low to 10^high.
func Logarithmic(low, high float64, label string, length float64) Axis {
	axis := Axis{Min: low, Max: high, Label: label}
	mantissas := []float64{1}
	if length/(high-low) > 110 {
		mantissas = []float64{1, 2, 5}
	}
	step := math.Ceil((high - low) / max(3, length/36))
	for exponent := step * math.Floor(low/step); exponent <= high; exponent += step {
		for _, mantissa := range mantissas {
			if at := exponent + math.Log10(mantissa); at >= low && at <= high {
				axis.Ticks = append(axis.Ticks, plot.Tick{Value: at, Label: Number(mantissa*math.Pow(10, exponent), 1)})
			}
		}
	}
	return axis
}

// RoundUp returns the first number from x on that is 1, 2 or 5 times a power of ten.
func RoundUp(x float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(x)))
	for _, mantissa := range []float64{1, 2, 5} {
		if mantissa*unit >= x*(1-1e-9) {
			return mantissa * unit
		}
	}
	return 10 * unit
}

// Decimal formats a multiple of step with just the digits that tell it from its neighbors.
func Decimal(value, step float64) string {
	if math.Abs(value) < step/2 {
		return "0"
	}
	last := int(math.Floor(math.Log10(step) + 1e-9))
	first := int(math.Floor(math.Log10(math.Abs(value)) + 1e-9))
	if first < -4 || last > 5 || first > 14 {
		return scientific(value, first-last+1)
	}
	return grouped(strconv.FormatFloat(value, 'f', max(0, -last), 64))
}

// Number formats a value to so many significant digits, but never rounds off whole units.
func Number(value float64, digits int) string {
	size := math.Abs(value)
	switch {
	case size == 0:
		return "0"
	case size < 0.99999e-3 || size >= 0.99999*math.Pow(10, float64(max(digits+3, 6))):
		return scientific(value, digits)
	}
	decimals := max(0, digits-1-int(math.Floor(math.Log10(size)+1e-9)))
	return grouped(withoutZeros(strconv.FormatFloat(value, 'f', decimals, 64)))
}

// Count formats a whole number.
func Count(n int) string { return grouped(strconv.Itoa(n)) }

// Percent formats a share of 1.
func Percent(share float64) string {
	if share > 0.99 && share < 0.9999 {
		return Number(100*share, 4) + "%"
	}
	if share > 1e-9 && share < 1e-5 {
		return withoutZeros(strconv.FormatFloat(100*share, 'f', 1-int(math.Floor(math.Log10(100*share))), 64)) + "%"
	}
	return Number(100*share, 2) + "%"
}

func scientific(value float64, digits int) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', digits-1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return strings.ReplaceAll(withoutZeros(mantissa)+"e"+strconv.Itoa(power), "-", "−")
}

func withoutZeros(number string) string {
	if !strings.Contains(number, ".") {
		return number
	}
	return strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
}

// grouped puts commas between thousands, and a true minus sign.
func grouped(number string) string {
	digits, negative := strings.CutPrefix(number, "-")
	whole, _, _ := strings.Cut(digits, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	if negative {
		return "−" + digits
	}
	return digits
}
