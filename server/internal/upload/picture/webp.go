package picture

import (
	"bytes"
	"encoding/binary"
	"image"
	"io"
	"math"

	"github.com/bep/imagemeta"
	"golang.org/x/image/webp"
)

var webpCodec = codec{config: webp.DecodeConfig, decode: webp.Decode}

func isWebP(data []byte) bool {
	return len(data) >= 12 && string(data[:4]) == "RIFF" && string(data[8:12]) == "WEBP"
}

// webpFile holds the chunks of the first frame. The decoder knows no animations, so it gets them as a still.
type webpFile struct {
	canvas, at, size image.Point
	frames           int
	alpha, pixels    []byte
	exif             []byte
}

func decodeWebP(data []byte) (*Picture, error) {
	var file webpFile
	end := min(int64(binary.LittleEndian.Uint32(data[4:]))+8, int64(len(data)))
	if err := file.scan(data[12:max(12, end)]); err != nil {
		return nil, err
	}
	decoded, err := webpCodec.read(file.still())
	if err != nil {
		return nil, err
	}
	switch m := decoded.(type) {
	case *image.YCbCr:
		widenRange(m)
	case *image.NYCbCrA:
		widenRange(&m.YCbCr)
	}
	p := fromImage(decoded)
	p.orientation = exifOrientation(file.exif, imagemeta.TIFF)
	p.noteFrames(file.frames, "frame")
	if file.frames > 0 {
		err = p.placeOn(file.canvas.X, file.canvas.Y, file.at)
	}
	return p, err
}

func (f *webpFile) scan(chunks []byte) error {
	one := image.Pt(1, 1)
	for len(chunks) >= 8 {
		size := int64(binary.LittleEndian.Uint32(chunks[4:]))
		if size > int64(len(chunks)-8) {
			return io.ErrUnexpectedEOF
		}
		name, whole, body := string(chunks[:4]), chunks[:8+size], chunks[8:8+size]
		chunks = chunks[min(8+size+size%2, int64(len(chunks))):]
		switch {
		case name == "VP8X" && size >= 10:
			f.canvas = point24(body[4:]).Add(one)
			f.size = f.canvas
			if err := checkSize(f.canvas.X, f.canvas.Y); err != nil {
				return err
			}
		case name == "ANMF" && size >= 16:
			if f.frames++; f.frames == 1 {
				f.at, f.size = point24(body).Mul(2), point24(body[6:]).Add(one)
				if err := f.scan(body[16:]); err != nil {
					return err
				}
			}
		case name == "EXIF":
			f.exif = bytes.TrimPrefix(body, []byte("Exif\x00\x00")) // many writers keep JPEG's prefix
		case name == "ALPH" && f.pixels == nil:
			f.alpha = whole
		case (name == "VP8 " || name == "VP8L") && f.pixels == nil:
			f.pixels = whole
		}
	}
	return nil
}

func point24(b []byte) image.Point {
	return image.Pt(int(b[0])|int(b[1])<<8|int(b[2])<<16, int(b[3])|int(b[4])<<8|int(b[5])<<16)
}

func (f *webpFile) still() []byte {
	out := []byte("RIFF....WEBP")
	chunks := [][]byte{f.pixels}
	if f.alpha != nil {
		w, h := f.size.X-1, f.size.Y-1
		header := append([]byte("VP8X\x0a\x00\x00\x00\x10\x00\x00\x00"), byte(w), byte(w>>8), byte(w>>16), byte(h), byte(h>>8), byte(h>>16))
		chunks = [][]byte{header, f.alpha, f.pixels}
	}
	for _, chunk := range chunks {
		out = append(append(out, chunk...), make([]byte, len(chunk)%2)...)
	}
	binary.LittleEndian.PutUint32(out[4:], uint32(len(out)-8))
	return out
}

// widenRange converts from video's range, where black is 16 and white 235, to the full range that
// image.YCbCr stands for. Without it, a black background would have mass.
func widenRange(m *image.YCbCr) {
	widen := func(plane []uint8, from, to, span float64) {
		var table [256]uint8
		for i := range table {
			table[i] = uint8(min(max(math.Round((float64(i)-from)*255/span+to), 0), 255))
		}
		for i, value := range plane {
			plane[i] = table[value]
		}
	}
	widen(m.Y, 16, 0, 219)
	widen(m.Cb, 128, 128, 224)
	widen(m.Cr, 128, 128, 224)
}
