package guard

import (
	"fmt"
	"strconv"
	"strings"
)

// Notes says in plain words each guess made and each thing dropped.
type Notes []string

// Add appends a sentence.
func (n *Notes) Add(format string, args ...any) { *n = append(*n, fmt.Sprintf(format, args...)) }

// Quote shows a piece of a file in a message.
func Quote(text string) string { return strconv.Quote(Clip(text, 40)) }

// Clip shortens text to so many characters, and makes it valid UTF-8.
func Clip(text string, characters int) string {
	for offset := range text {
		if characters--; characters < 0 {
			text = text[:offset] + "…"
			break
		}
	}
	return strings.ToValidUTF8(text, "\uFFFD")
}

// Count writes a whole number with thousands separators.
func Count(n int) string {
	digits := strconv.Itoa(n)
	for at := len(digits) - 3; at > 0 && digits[at-1] != '-'; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Counted writes "1 point" or "1,200 points".
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Count(n) + " " + noun + "s"
}

// List writes "a, b and c". Of a long list it names the first few.
func List(items []string) string {
	const most = 8
	switch {
	case len(items) < 2:
		return strings.Join(items, "")
	case len(items) > most:
		return fmt.Sprintf("%s and %s more", strings.Join(items[:most-1], ", "), Count(len(items)-most+1))
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}
