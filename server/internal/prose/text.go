// Package prose writes numbers, lists and users' text for people to read.
package prose

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// Quote shows a user's text in a message.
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

// OneLine makes a name or a title valid UTF-8, without line breaks or other control characters.
func OneLine(text string) string {
	words := strings.FieldsFunc(strings.ToValidUTF8(text, "\uFFFD"), func(r rune) bool { return r == ' ' || unicode.IsControl(r) })
	return strings.Join(words, " ")
}
