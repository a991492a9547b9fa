package table

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Text is a file's text in UTF-8, with "\n" for every line end.
type Text struct {
	Content string
	// Note is set if the encoding was a guess.
	Note string
}

// Decode finds the encoding of a text. It reports false for a file that is no text.
func Decode(data []byte) (text Text, ok bool) {
	if wide := wideEncoding(data); wide != nil {
		decoded, err := wide.NewDecoder().Bytes(data)
		if err != nil {
			return text, false
		}
		data = decoded
	}
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	if isBinary(data[:min(len(data), 4096)]) {
		return text, false
	}
	if utf8.Valid(data) {
		text.Content = string(data)
	} else {
		text = fromCodePage(data)
	}
	text.Content = strings.ReplaceAll(strings.ReplaceAll(text.Content, "\r\n", "\n"), "\r", "\n")
	return text, true
}

// wideEncoding knows UTF-16 and UTF-32 by the byte-order mark or, without one, UTF-16 by the zeros in its digits.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	head := data[:min(len(data), 1024)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch start := string(data[:min(len(data), 4)]); {
	case start == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case start == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(start, "\xff\xfe"), zeros[1] > len(head)/3 && zeros[0] <= len(head)/50:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(start, "\xfe\xff"), zeros[0] > len(head)/3 && zeros[1] <= len(head)/50:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

func isBinary(head []byte) bool {
	const escape = 27
	controls := 0
	for _, b := range head {
		if b < '\t' || b > '\r' && b < ' ' && b != escape {
			controls++
		}
	}
	return controls > 1+len(head)/25
}
