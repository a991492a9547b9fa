package upload

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Writers of the formats, for the fixtures of the tests.

var little, big binary.ByteOrder = binary.LittleEndian, binary.BigEndian

func must(err error) {
	if err != nil {
		panic(err)
	}
}

func packed(order binary.ByteOrder, values ...any) string {
	var out bytes.Buffer
	for _, value := range values {
		must(binary.Write(&out, order, value))
	}
	return out.String()
}

func written(encode func(io.Writer, image.Image) error, picture image.Image) string {
	var out bytes.Buffer
	must(encode(&out, picture))
	return out.String()
}

func deflated(data string) string {
	var out bytes.Buffer
	writer := zlib.NewWriter(&out)
	_, _ = io.WriteString(writer, data)
	must(writer.Close())
	return out.String()
}

func workbook(sheets ...[][]any) string {
	book := excelize.NewFile()
	for i, rows := range sheets {
		sheet := fmt.Sprint("Sheet", i+1)
		_, err := book.NewSheet(sheet)
		must(err)
		for row, cells := range rows {
			must(book.SetSheetRow(sheet, fmt.Sprint("A", row+1), &cells))
		}
		// What a cell shows is rounded, and must not be what is read.
		rounded, err := book.NewStyle(&excelize.Style{NumFmt: 3})
		must(err)
		must(book.SetColStyle(sheet, "A:D", rounded))
	}
	out, err := book.WriteToBuffer()
	must(err)
	return out.String()
}

func npyOf(descr string, fortran bool, shape, body string) string {
	header := fmt.Sprintf("{'descr': %s, 'fortran_order': %s, 'shape': (%s), }\n", descr, map[bool]string{true: "True", false: "False"}[fortran], shape)
	return "\x93NUMPY\x01\x00" + packed(little, uint16(len(header))) + header + body
}

// pngOf takes the chunks after the header as names and contents.
func pngOf(width, height uint32, depth, colorType, interlace byte, chunks ...string) string {
	out := "\x89PNG\r\n\x1a\n"
	header := packed(big, width, height, []byte{depth, colorType, 0, 0, interlace})
	for chunk := range slices.Chunk(slices.Concat([]string{"IHDR", header}, chunks, []string{"IEND", ""}), 2) {
		out += packed(big, uint32(len(chunk[1])), []byte(chunk[0]+chunk[1]), crc32.ChecksumIEEE([]byte(chunk[0]+chunk[1])))
	}
	return out
}

func bmpOf(width, height int32, depth uint16, compression uint32, palette, pixels string) string {
	start := uint32(54 + len(palette))
	return "BM" + packed(little, start+uint32(len(pixels)), uint32(0), start, uint32(40), width, height, uint16(1), depth, compression, [5]uint32{}) + palette + pixels
}

func riffChunks(chunks ...string) (out string) {
	for chunk := range slices.Chunk(chunks, 2) {
		out += chunk[0] + packed(little, uint32(len(chunk[1]))) + chunk[1] + strings.Repeat("\x00", len(chunk[1])%2)
	}
	return out
}

func webpOf(chunks ...string) string { return riffChunks("RIFF", "WEBP"+riffChunks(chunks...)) }

// losslessWebP codes a picture of two opaque greens, 0 and 255, with a bit for each pixel.
func losslessWebP(width, height int, lit ...int) string {
	var out []byte
	count := 0
	put := func(value, bits int) {
		for i := range bits {
			if count%8 == 0 {
				out = append(out, 0)
			}
			out[count/8] |= byte(value>>i&1) << (count % 8)
			count++
		}
	}
	put(0x2f|(width-1)<<8|(height-1)<<22, 43) // and no transform, cache or meta codes
	put(0b111|0<<3|255<<11, 19)               // green has two symbols
	for _, only := range []int{0, 0, 255, 0} {
		put(0b101|only<<3, 11) // red, blue, alpha and distance have one
	}
	for _, bit := range lit {
		put(bit, 1)
	}
	return string(out)
}

type tags map[uint16][]uint32

// tiffOf writes the blocks as strips, or as tiles if the tags give a tile's width.
func tiffOf(order binary.ByteOrder, given tags, blocks ...string) string {
	all, body := maps.Clone(given), ""
	offsets, sizes := uint16(273), uint16(279)
	if all[322] != nil {
		offsets, sizes = 324, 325
	}
	for _, block := range blocks {
		all[offsets], all[sizes] = append(all[offsets], uint32(8+len(body))), append(all[sizes], uint32(len(block)))
		body += block
	}
	directory := packed(order, uint16(len(all)))
	for _, tag := range slices.Sorted(maps.Keys(all)) {
		value := all[tag][0]
		if len(all[tag]) > 1 {
			value, body = uint32(8+len(body)), body+packed(order, all[tag])
		}
		directory += packed(order, tag, uint16(4), uint32(len(all[tag])), value)
	}
	return map[binary.ByteOrder]string{little: "II", big: "MM"}[order] + packed(order, uint16(42), uint32(8+len(body))) + body + directory + "\x00\x00\x00\x00"
}

func exifOf(orientation int) string {
	return "MM\x00*" + packed(big, uint32(8), uint16(1), uint16(274), uint16(3), uint32(1), uint16(orientation), uint16(0), uint32(0))
}

func withExif(jpeg string, orientation int) string {
	exif := "Exif\x00\x00" + exifOf(orientation)
	return jpeg[:2] + "\xff\xe1" + packed(big, uint16(len(exif)+2)) + exif + jpeg[2:]
}
