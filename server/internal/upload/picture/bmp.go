package picture

import (
	"encoding/binary"
	"fmt"
	"io"
	"math/bits"
	"slices"

	"earthmover/server/internal/upload/scalar"
)

// BMP is decoded here because golang.org/x/image refuses run lengths, 16 bits and most channel masks.

const (
	bmpPlain, bmpRuns8, bmpRuns4, bmpMasks, bmpAlphaMasks = 0, 1, 2, 3, 6

	bmpFileHeader = 14
	bmpOS2Header  = 12
)

func isBMP(data []byte) bool {
	return len(data) >= 18 && string(data[:2]) == "BM" &&
		slices.Contains([]uint32{bmpOS2Header, 40, 52, 56, 64, 108, 124}, binary.LittleEndian.Uint32(data[14:]))
}

type bmpFile struct {
	width, height, depth, compression int
	topDown                           bool
	masks                             [4]uint32
	palette                           [256]pixel
	pixels                            []byte
}

func decodeBMP(data []byte) (*Picture, error) {
	f, err := parseBMP(data)
	if err != nil {
		return nil, err
	}
	stride := (f.width*f.depth + 31) / 32 * 4
	switch {
	case f.compression == bmpRuns8 && f.depth == 8, f.compression == bmpRuns4 && f.depth == 4:
		if f.pixels, err = f.unpackRuns(); err != nil {
			return nil, err
		}
		f.depth, stride = 8, f.width
	case !slices.Contains([]int{bmpPlain, bmpMasks, bmpAlphaMasks}, f.compression) || !slices.Contains([]int{1, 2, 4, 8, 16, 24, 32}, f.depth):
		return nil, fmt.Errorf("compression %d at %d bits", f.compression, f.depth)
	case len(f.pixels) < stride*(f.height-1)+(f.width*f.depth+7)/8:
		return nil, io.ErrUnexpectedEOF
	}
	if f.depth == 32 && !f.usesAlpha() {
		f.masks[3] = 0
	}
	return &Picture{width: f.width, height: f.height, row: func(y int, pixels []pixel) {
		if !f.topDown {
			y = f.height - 1 - y
		}
		f.convert(f.pixels[y*stride:], pixels)
	}}, nil
}

func parseBMP(data []byte) (*bmpFile, error) {
	u16 := func(at int) int { return int(binary.LittleEndian.Uint16(data[at:])) }
	i32 := func(at int) int { return int(int32(binary.LittleEndian.Uint32(data[at:]))) }
	header, start := i32(14), i32(10)
	if start < bmpFileHeader+header || start > len(data) {
		return nil, io.ErrUnexpectedEOF
	}
	f, entry := &bmpFile{width: u16(18), height: u16(20), depth: u16(24), pixels: data[start:]}, 3
	if header != bmpOS2Header {
		f.width, f.height, f.depth, f.compression, entry = i32(18), max(i32(22), -i32(22)), u16(28), i32(30), 4
		f.topDown = i32(22) < 0
	}
	switch {
	case f.compression == bmpMasks || f.compression == bmpAlphaMasks:
		for i := range f.masks {
			if at := 54 + 4*i; at+4 <= start && (i < 3 || header >= 56 || f.compression == bmpAlphaMasks) {
				f.masks[i] = uint32(i32(at))
			}
		}
	case f.depth == 16:
		f.masks = [4]uint32{0x7c00, 0x3e0, 0x1f}
	case header >= 108 && f.depth == 32:
		f.masks = [4]uint32{0xff0000, 0xff00, 0xff, 0xff000000}
	default:
		f.masks = [4]uint32{0xff0000, 0xff00, 0xff}
	}
	for i := range f.palette {
		f.palette[i].a = 1
		if at := bmpFileHeader + header + i*entry; at+3 <= start {
			f.palette[i] = pixel{unit[data[at+2]], unit[data[at+1]], unit[data[at]], 1}
		}
	}
	return f, checkSize(f.width, f.height)
}

// usesAlpha is false for the many files that declare an alpha channel and leave it at zero.
func (f *bmpFile) usesAlpha() bool {
	for i := range f.width * f.height {
		if binary.LittleEndian.Uint32(f.pixels[4*i:])&f.masks[3] != 0 {
			return true
		}
	}
	return false
}

func (f *bmpFile) convert(row []byte, pixels []pixel) {
	for x := range pixels {
		switch f.depth {
		case 16:
			pixels[x] = f.unmask(uint32(binary.LittleEndian.Uint16(row[2*x:])))
		case 24:
			pixels[x] = pixel{unit[row[3*x+2]], unit[row[3*x+1]], unit[row[3*x]], 1}
		case 32:
			pixels[x] = f.unmask(binary.LittleEndian.Uint32(row[4*x:]))
		default:
			pixels[x] = f.palette[scalar.Bits(row, x, f.depth)]
		}
	}
}

func (f *bmpFile) unmask(packed uint32) pixel {
	channels := [4]float64{3: 1}
	for i, mask := range f.masks {
		if shift := bits.TrailingZeros32(mask); mask != 0 {
			channels[i] = float64(packed&mask>>shift) / float64(mask>>shift)
		}
	}
	return pixel{channels[0], channels[1], channels[2], channels[3]}
}

// unpackRuns returns a palette index for each pixel.
func (f *bmpFile) unpackRuns() ([]byte, error) {
	const endOfRow, endOfPicture, jump = 0, 1, 2
	out, in, x, y := make([]byte, f.width*f.height), f.pixels, 0, 0
	put := func(index int) {
		if x < f.width {
			out[y*f.width+x] = byte(index)
		}
		x++
	}
	for y < f.height && (y < f.height-1 || x < f.width) {
		if len(in) < 2 {
			return nil, io.ErrUnexpectedEOF
		}
		repeats, code, value := int(in[0]), int(in[1]), in[1:2]
		in = in[2:]
		literal := (code*f.depth + 15) / 16 * 2
		switch {
		case repeats > 0:
			for i := range min(repeats, f.width-x) {
				put(scalar.Bits(value, i%(8/f.depth), f.depth))
			}
		case code == endOfRow:
			x, y = 0, y+1
		case code == endOfPicture:
			return out, nil
		case len(in) < literal:
			return nil, io.ErrUnexpectedEOF
		case code == jump:
			x, y, in = x+int(in[0]), y+int(in[1]), in[2:]
		default:
			for i := range code {
				put(scalar.Bits(in, i, f.depth))
			}
			in = in[literal:]
		}
	}
	return out, nil
}
