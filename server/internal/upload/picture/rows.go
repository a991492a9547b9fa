package picture

import (
	"encoding/binary"
	"image"
	"image/color"
)

// unit maps a byte to its share of 255.
var unit = func() (table [256]float64) {
	for i := range table {
		table[i] = float64(i) / 255
	}
	return table
}()

func unit16(b []byte) float64 { return float64(binary.BigEndian.Uint16(b)) / 65535 }

// fromImage wraps what a standard decoder returned. It reads the pixel buffers directly,
// because a call of At for each pixel costs more than the decoding.
func fromImage(source image.Image) *Picture {
	bounds := source.Bounds()
	p := &Picture{width: bounds.Dx(), height: bounds.Dy(), row: rowsOf(source)}
	switch m := source.(type) {
	case *image.Gray:
		p.gray = func(y int) []uint8 { return m.Pix[y*m.Stride:][:bounds.Dx()] }
	case *image.YCbCr:
		p.gray = func(y int) []uint8 { return m.Y[y*m.YStride:][:bounds.Dx()] }
	}
	return p
}

func rowsOf(source image.Image) func(y int, pixels []pixel) {
	switch m := source.(type) {
	case *image.NRGBA:
		return rows8(m.Pix, m.Stride)
	case *image.RGBA: // the decoders use it for opaque pictures only
		return rows8(m.Pix, m.Stride)
	case *image.NRGBA64:
		return packedRows(m.Pix, m.Stride, 8, pixel16)
	case *image.RGBA64:
		return packedRows(m.Pix, m.Stride, 8, pixel16)
	case *image.Gray:
		return packedRows(m.Pix, m.Stride, 1, func(b []byte) pixel { return grayPixel(unit[b[0]]) })
	case *image.Gray16:
		return packedRows(m.Pix, m.Stride, 2, func(b []byte) pixel { return grayPixel(unit16(b)) })
	case *image.CMYK:
		return packedRows(m.Pix, m.Stride, 4, func(b []byte) pixel { return inkPixel(unit[b[0]], unit[b[1]], unit[b[2]], unit[b[3]]) })
	case *image.Paletted:
		var palette [256]pixel
		for i, entry := range m.Palette[:min(len(m.Palette), 256)] {
			palette[i] = fromColor(entry)
		}
		return packedRows(m.Pix, m.Stride, 1, func(b []byte) pixel { return palette[b[0]] })
	case *image.YCbCr:
		return func(y int, pixels []pixel) { videoRow(m, y, pixels) }
	case *image.NYCbCrA:
		return func(y int, pixels []pixel) {
			videoRow(&m.YCbCr, y, pixels)
			for x := range pixels {
				pixels[x].a = unit[m.A[y*m.AStride+x]]
			}
		}
	}
	return func(y int, pixels []pixel) {
		for x := range pixels {
			pixels[x] = fromColor(source.At(source.Bounds().Min.X+x, source.Bounds().Min.Y+y))
		}
	}
}

func rows8(data []byte, stride int) func(int, []pixel) {
	return func(y int, pixels []pixel) {
		row := data[y*stride:]
		for x := range pixels {
			b := row[4*x : 4*x+4]
			pixels[x] = pixel{unit[b[0]], unit[b[1]], unit[b[2]], unit[b[3]]}
		}
	}
}

// packedRows reads pixels of size bytes each.
func packedRows(data []byte, stride, size int, convert func([]byte) pixel) func(int, []pixel) {
	return func(y int, pixels []pixel) {
		row := data[y*stride:]
		for x := range pixels {
			pixels[x] = convert(row[size*x:])
		}
	}
}

func pixel16(b []byte) pixel { return pixel{unit16(b), unit16(b[2:]), unit16(b[4:]), unit16(b[6:])} }

func inkPixel(cyan, magenta, yellow, black float64) pixel {
	return pixel{(1 - cyan) * (1 - black), (1 - magenta) * (1 - black), (1 - yellow) * (1 - black), 1}
}

func fromColor(c color.Color) pixel {
	n := color.NRGBAModel.Convert(c).(color.NRGBA)
	return pixel{unit[n.R], unit[n.G], unit[n.B], unit[n.A]}
}

func videoRow(m *image.YCbCr, y int, pixels []pixel) {
	shift := 0
	switch m.SubsampleRatio {
	case image.YCbCrSubsampleRatio422, image.YCbCrSubsampleRatio420:
		shift = 1
	case image.YCbCrSubsampleRatio411, image.YCbCrSubsampleRatio410:
		shift = 2
	}
	luma, blue, red := m.Y[m.YOffset(0, y):], m.Cb[m.COffset(0, y):], m.Cr[m.COffset(0, y):]
	for x := range pixels {
		r, g, b := color.YCbCrToRGB(luma[x], blue[x>>shift], red[x>>shift])
		pixels[x] = pixel{unit[r], unit[g], unit[b], 1}
	}
}
