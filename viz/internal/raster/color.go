// Package raster turns mass into pixels, and pixels into PNG and GIF files.
package raster

import (
	"image"
	"image/color"
)

// The colors of the product.
var (
	Orange = color.NRGBA{0xE8, 0x76, 0x1E, 0xFF}
	Blue   = color.NRGBA{0x2A, 0x7D, 0xE1, 0xFF}
	Purple = color.NRGBA{0xA8, 0x55, 0xB5, 0xFF}
	Ink    = color.NRGBA{0x1C, 0x22, 0x30, 0xFF}
	Muted  = color.NRGBA{0x55, 0x5E, 0x70, 0xFF}
	Rule   = color.NRGBA{0xB4, 0xBA, 0xC6, 0xFF}
	White  = color.NRGBA{0xFF, 0xFF, 0xFF, 0xFF}
)

// Faded returns a color with the given opacity.
func Faded(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255*opacity + 0.5)
	return c
}

// Mix returns the opaque color a share t of the way from a to b.
func Mix(a, b color.NRGBA, t float64) color.NRGBA {
	mix := func(x, y uint8) uint8 { return uint8(float64(x) + t*(float64(y)-float64(x)) + 0.5) }
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 0xFF}
}

// Blend returns the color at t, from 0 to 1, of a gradient through evenly spaced stops.
func Blend(t float64, stops ...color.NRGBA) color.NRGBA {
	at := Unit(t) * float64(len(stops)-1)
	k := min(int(at), len(stops)-2)
	return Mix(stops[k], stops[k+1], at-float64(k))
}

// Journey returns the color of mass at the moment t. It passes through purple, because the
// straight way from orange to blue is gray.
func Journey(t float64) color.NRGBA { return Blend(t, Orange, Purple, Blue) }

// RGB returns the color with the given channels, each from 0 to 1.
func RGB(r, g, b float64) color.NRGBA {
	return color.NRGBA{uint8(255*Unit(r) + 0.5), uint8(255*Unit(g) + 0.5), uint8(255*Unit(b) + 0.5), 0xFF}
}

// Unit clamps x to [0, 1], and NaN to 0.
func Unit(x float64) float64 {
	if x > 1 {
		return 1
	}
	if x > 0 {
		return x
	}
	return 0
}

// Paint returns the opaque picture whose pixel k, counted row by row, has the color at(k).
func Paint(width, height int, at func(k int) color.NRGBA) *image.RGBA {
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	for k := range width * height {
		c, pixel := at(k), picture.Pix[4*k:4*k+4]
		pixel[0], pixel[1], pixel[2], pixel[3] = c.R, c.G, c.B, 0xFF
	}
	return picture
}

// Stretch fills an area of dst with the nearest pixels of src, whose corner is at the origin.
func Stretch(dst *image.RGBA, area image.Rectangle, src *image.RGBA) {
	inside := area.Intersect(dst.Rect)
	columns := make([]int, inside.Dx())
	for k := range columns {
		columns[k] = 4 * ((2*(inside.Min.X+k-area.Min.X) + 1) * src.Rect.Dx() / (2 * area.Dx()))
	}
	for y := inside.Min.Y; y < inside.Max.Y; y++ {
		from := src.Pix[(2*(y-area.Min.Y)+1)*src.Rect.Dy()/(2*area.Dy())*src.Stride:]
		to := dst.Pix[dst.PixOffset(inside.Min.X, y):]
		for k, column := range columns {
			*(*[4]byte)(to[4*k:]) = [4]byte(from[column:])
		}
	}
}
