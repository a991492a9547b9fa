package raster

import (
	"bytes"
	"encoding/binary"
	"hash/adler32"
	"hash/crc32"
	"image"
	"io"
	"slices"

	"github.com/klauspost/compress/flate"
)

// WritePNG writes an opaque picture. It is several times faster than image/png, which tries five
// filters on every row and compresses on one core: encoding would be most of a figure's time.
func WritePNG(w io.Writer, picture *image.RGBA) error {
	return StreamPNG(w, picture.Rect.Size(), false, func(top, bottom int) []byte {
		return picture.Pix[top*picture.Stride : bottom*picture.Stride]
	})
}

// stripPixels is about how many pixels are filtered and compressed as one piece of work.
const stripPixels = 1 << 18

// StreamPNG writes a picture that is made strip by strip, on all cores. Rows returns the rows from
// top up to bottom, as red, green, blue and straight alpha.
func StreamPNG(w io.Writer, size image.Point, alpha bool, rows func(top, bottom int) []byte) error {
	channels, colorType := 3, byte(2)
	if alpha {
		channels, colorType = 4, 6
	}
	tall := max(1, stripPixels/size.X)
	strips := make([]strip, (size.Y+tall-1)/tall)
	InParallel(len(strips), func() func(int) {
		compressor, _ := flate.NewWriter(nil, flate.BestSpeed) // Only an unknown level fails.
		var filtered []byte
		return func(k int) {
			filtered = filter(filtered[:0], rows(k*tall, min((k+1)*tall, size.Y)), size.X, channels)
			strips[k].compress(compressor, filtered)
		}
	})
	header := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(size.X)), uint32(size.Y))
	_, err := io.WriteString(w, "\x89PNG\r\n\x1a\n")
	chunk := func(kind string, data []byte) {
		if err == nil {
			err = writeChunk(w, kind, data)
		}
	}
	chunk("IHDR", append(header, 8, colorType, 0, 0, 0))
	chunk("IDAT", []byte{0x78, 0x01})
	checksum := uint32(1)
	for _, s := range strips {
		chunk("IDAT", s.data.Bytes())
		checksum = s.continueChecksum(checksum)
	}
	lastBlock := []byte{0x03, 0x00}
	chunk("IDAT", binary.BigEndian.AppendUint32(lastBlock, checksum))
	chunk("IEND", nil)
	return err
}

// strip is a piece of a deflate stream that ends on a whole byte, so that the next can follow it.
type strip struct {
	data     bytes.Buffer
	length   int
	checksum uint32
}

func (s *strip) compress(compressor *flate.Writer, filtered []byte) {
	s.length, s.checksum = len(filtered), adler32.Checksum(filtered)
	compressor.Reset(&s.data)
	// Writing to a buffer cannot fail.
	_, _ = compressor.Write(filtered)
	_ = compressor.Flush()
}

// continueChecksum returns the Adler-32 of what came before and this strip together.
func (s *strip) continueChecksum(before uint32) uint32 {
	const prime = 65521
	sum, sumOfSums := uint64(before&0xFFFF)+prime-1, uint64(before>>16)
	sumOfSums += uint64(s.checksum>>16) + uint64(s.length)*sum
	sum += uint64(s.checksum & 0xFFFF)
	return uint32(sumOfSums%prime<<16 | sum%prime)
}

// filter appends each row as its difference from the row above. The first has none, so it is taken
// against the pixel at the left.
func filter(out, pixels []byte, width, channels int) []byte {
	const sub, up = 1, 2
	kind, reference := byte(sub), append(make([]byte, 4), pixels[:4*width-4]...)
	out = slices.Grow(out, len(pixels)/(4*width)*(channels*width+1)+1)
	for ; len(pixels) > 0; pixels = pixels[4*width:] {
		start := len(out) + 1
		out = append(append(out, kind), make([]byte, channels*width+1)...)
		for x, row := 0, out[start:]; x < width; x++ {
			// All four bytes are subtracted at once, with the borrows between them masked off.
			const high = 0x80808080
			a, b := binary.LittleEndian.Uint32(pixels[4*x:]), binary.LittleEndian.Uint32(reference[4*x:])
			binary.LittleEndian.PutUint32(row[channels*x:], ((a|high)-(b&^high))^((a^^b)&high))
		}
		out, kind, reference = out[:len(out)-1], up, pixels
	}
	return out
}

func writeChunk(w io.Writer, kind string, data []byte) error {
	chunk := append(append(binary.BigEndian.AppendUint32(nil, uint32(len(data))), kind...), data...)
	_, err := w.Write(binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:])))
	return err
}
