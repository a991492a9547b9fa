package server

import (
	"strconv"
	"strings"
	"unicode"
)

// quoted shows a user's text in a message.
func quoted(text string) string { return strconv.Quote(shortened(text, 40)) }

func shortened(text string, runes int) string {
	for offset := range text {
		if runes--; runes < 0 {
			return text[:offset] + "…"
		}
	}
	return text
}

// oneLine makes a name or a title valid UTF-8, without line breaks or other control characters.
func oneLine(text string) string {
	words := strings.FieldsFunc(strings.ToValidUTF8(text, "\uFFFD"), func(r rune) bool { return r == ' ' || unicode.IsControl(r) })
	return strings.Join(words, " ")
}
