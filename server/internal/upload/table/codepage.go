package table

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
)

// fromCodePage reads text that is not UTF-8. A wrong guess garbles names but no numbers, and the note says what was guessed.
func fromCodePage(data []byte) Text {
	content, name := decodeEastAsian(data)
	if name == "" {
		content, name = decodeSingleBytes(data)
	}
	return Text{content, "The text is not UTF-8, and was read as " + name + ". If names look wrong, save it as UTF-8."}
}

// decodeEastAsian tries the code pages that have two bytes for a character. It returns no name if none fits.
func decodeEastAsian(data []byte) (content, name string) {
	var high, belowLetters, belowA0, beyondHangul int
	for _, b := range data {
		if b < 0x80 {
			continue
		}
		if b < 0xa0 {
			belowA0++
		}
		if b < 0xc0 {
			belowLetters++
		}
		if high++; high%2 == 1 && b > 0xc8 {
			beyondHangul++
		}
	}
	var page encoding.Encoding
	switch {
	case 12*belowLetters < high: // the letters of Western and Cyrillic pages start at 0xc0
		return "", ""
	case 3*belowA0 > high:
		page, name = japanese.ShiftJIS, "Shift JIS (Japanese)"
	case beyondHangul == 0:
		page, name = korean.EUCKR, "Windows-949 (Korean)"
	default:
		page, name = simplifiedchinese.GBK, "GBK (Chinese)"
	}
	content, err := page.NewDecoder().String(string(data))
	if err != nil || strings.ContainsRune(content, utf8.RuneError) || !isEastAsian(content) {
		return "", ""
	}
	return content, name
}

// isEastAsian reports whether most characters beyond ASCII stand in words of such scripts.
func isEastAsian(text string) bool {
	var all, joined int
	previous := false
	for _, r := range text {
		asian := r >= 0x3000 && unicode.In(r, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana)
		if r >= utf8.RuneSelf {
			all++
		}
		if asian && previous {
			joined++
		}
		previous = asian
	}
	return 3*joined > all
}

// decodeSingleBytes goes by the fact that accents stand alone among plain letters, and Cyrillic comes in runs.
// A file that is mostly UTF-8 keeps what is valid.
func decodeSingleBytes(data []byte) (content, name string) {
	var valid, stray, inRuns int
	for at := 0; at < len(data); {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size == 1 {
			if stray++; at >= 2 && min(data[at], data[at-1], data[at-2]) >= 0xc0 {
				inRuns++
			}
		} else if size > 1 {
			valid++
		}
		at += size
	}
	page, name, mixed := charmap.Windows1252, "Windows-1252 (Western)", 2*valid >= stray
	if 3*inRuns > stray {
		page, name = charmap.Windows1251, "Windows-1251 (Cyrillic)"
	}
	var out strings.Builder
	out.Grow(len(data) + 2*stray)
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if !mixed || size == 1 {
			r, size = page.DecodeByte(data[0]), 1
		}
		out.WriteRune(r)
		data = data[size:]
	}
	return out.String(), name
}
