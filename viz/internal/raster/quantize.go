package raster

import (
	"cmp"
	"image"
	"image/color"
	"slices"
)

// Quantize returns a picture in at most 256 colors: its own if they are that few, else the most
// common ones that differ clearly from each other.
func Quantize(picture *image.RGBA) *image.Paletted {
	counts := map[color.RGBA]int{}
	eachRun(picture, func(c color.RGBA, _, length int) { counts[c] += length })
	colors := make([]color.RGBA, 0, len(counts))
	for c := range counts {
		colors = append(colors, c)
	}
	code := func(c color.RGBA) int { return int(c.R)<<16 | int(c.G)<<8 | int(c.B) }
	slices.SortFunc(colors, func(a, b color.RGBA) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(code(a), code(b)))
	})
	chosen := colors
	for apart := 10; len(chosen) > 256; apart += apart / 3 {
		chosen = nil
		for _, c := range colors {
			if _, distance := closest(chosen, c); distance > apart*apart {
				if chosen = append(chosen, c); len(chosen) > 256 {
					break
				}
			}
		}
	}
	out := image.NewPaletted(picture.Rect, nil)
	for _, c := range chosen {
		out.Palette = append(out.Palette, c)
	}
	indices := make(map[color.RGBA]uint8, len(colors))
	for _, c := range colors {
		indices[c], _ = closest(chosen, c)
	}
	eachRun(picture, func(c color.RGBA, start, length int) {
		index := indices[c]
		for k := range length {
			out.Pix[start+k] = index
		}
	})
	return out
}

// eachRun visits the runs of pixels of one color.
func eachRun(picture *image.RGBA, visit func(c color.RGBA, start, length int)) {
	pix := picture.Pix
	for start, end := 0, 0; start < len(pix); start = end {
		first := [4]byte(pix[start:])
		for end < len(pix) && [4]byte(pix[end:]) == first {
			end += 4
		}
		visit(color.RGBA{first[0], first[1], first[2], first[3]}, start/4, (end-start)/4)
	}
}

func closest(colors []color.RGBA, to color.RGBA) (index uint8, squaredDistance int) {
	squaredDistance = 1 << 30
	for k, c := range colors {
		r, g, b := int(c.R)-int(to.R), int(c.G)-int(to.G), int(c.B)-int(to.B)
		if distance := r*r + g*g + b*b; distance < squaredDistance {
			index, squaredDistance = uint8(k), distance
		}
	}
	return index, squaredDistance
}
