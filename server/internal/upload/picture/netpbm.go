package picture

import (
	"bytes"
	"encoding/binary"
	"io"
	"regexp"

	"earthmover/server/internal/upload/guard"
	"earthmover/server/internal/upload/scalar"
)

var netpbmStart = regexp.MustCompile(`^P[1-6][ \t]*([\r\n#]|[ \t]\d+\s+\d+\s)`)

// isNetpbm looks past the magic number, because a table's first label may be "P1" too.
func isNetpbm(data []byte) bool {
	if len(data) < 2 || data[0] != 'P' || !netpbmStart.Match(data[:min(len(data), 256)]) {
		return false
	}
	_, next, _ := bytes.Cut(data[:min(len(data), 256)], []byte("\n"))
	return !labeledRow.Match(next)
}

var labeledRow = regexp.MustCompile(`^[A-Za-z]\w*[ \t]+-?[\d.]+[ \t]+-?[\d.]+\s`)

// netpbmText reads the numbers of a header, or of a picture in plain text.
type netpbmText struct {
	data []byte
	at   int
	err  error
}

func (t *netpbmText) number(mostDigits int) int {
	for comment := false; t.at < len(t.data); t.at++ {
		c := t.data[t.at]
		if comment = c == '#' || comment && c != '\n' && c != '\r'; !comment && c > ' ' {
			break
		}
	}
	value, start := 0, t.at
	for ; t.at < min(len(t.data), start+mostDigits) && t.data[t.at]-'0' <= 9; t.at++ {
		value = value*10 + int(t.data[t.at]-'0')
	}
	switch {
	case t.at > start || t.err != nil:
	case t.at == len(t.data):
		t.err = io.ErrUnexpectedEOF
	default:
		t.err = guard.Damaged("line %d has a word where a number belongs", 1+bytes.Count(t.data[:t.at], []byte("\n")))
	}
	return value
}

func decodeNetpbm(data []byte) (*Picture, error) {
	const digits = 15
	kind, text := int(data[1]-'1'), &netpbmText{data: data, at: 2}
	bitmap, channels, plain := kind%3 == 0, 1+kind%3/2*2, kind < 3
	width, height, white, depth := text.number(digits), text.number(digits), 1, 1
	if !bitmap {
		if white, depth = text.number(digits), 8; white > 255 {
			depth = 16
		}
	}
	if text.err != nil {
		return nil, text.err
	}
	if err := checkSize(width, height); err != nil {
		return nil, err
	}
	if white < 1 || white > 65535 {
		return nil, guard.Damaged("its largest value is %d, not from 1 to 65,535", white)
	}
	samples := data[min(text.at+1, len(data)):]
	if plain {
		if samples, depth = text.samples(width*height*channels, bitmap), 16; text.err != nil {
			return nil, text.err
		}
	}
	stride := (width*channels*depth + 7) / 8
	if len(samples) < stride*height {
		return nil, io.ErrUnexpectedEOF
	}
	if !plain && len(samples) == stride*height+1 && bytes.HasPrefix(data[text.at:], []byte("\r\n")) {
		samples = samples[1:] // the header was written with Windows line ends
	}
	p := &Picture{width: width, height: height, row: func(y int, pixels []pixel) {
		row := samples[y*stride:]
		sample := func(i int) float64 { return min(float64(scalar.Bits(row, i, depth))/float64(white), 1) }
		for x := range pixels {
			switch {
			case bitmap:
				pixels[x] = grayPixel(1 - sample(x))
			case channels == 1:
				pixels[x] = grayPixel(sample(x))
			default:
				pixels[x] = pixel{sample(3 * x), sample(3*x + 1), sample(3*x + 2), 1}
			}
		}
	}}
	if isNetpbm(samples[stride*height:]) {
		p.Notes.Add("The file has several frames. Only the first counts.")
	}
	return p, nil
}

// samples packs count numbers of plain text into 16 bits each. A bitmap's digits need no spaces between them.
func (t *netpbmText) samples(count int, bitmap bool) []byte {
	if count > len(t.data) {
		t.err = io.ErrUnexpectedEOF
		return nil
	}
	digits := 9
	if bitmap {
		digits = 1
	}
	packed := make([]byte, 0, 2*count)
	for i := 0; i < count && t.err == nil; i++ {
		packed = binary.BigEndian.AppendUint16(packed, uint16(min(t.number(digits), 65535)))
	}
	return packed
}
