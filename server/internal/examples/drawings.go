package examples

import (
	"bytes"
	"image"
	"image/draw"
	"image/png"
	"math"
	"math/rand/v2"
	"sync"

	"git.sr.ht/~sbinet/gg"
)

const drawingSide = 512

// Shades of ink, as the share of white in them.
const (
	black = 0
	gray  = 0.45
	white = 1
)

var usualDrawings = sync.OnceValue(func() Files { return drawBoth(drawingSide) })

func metamorphosis(size int, _ *rand.Rand) Files {
	if size == drawingSide {
		return usualDrawings()
	}
	return drawBoth(size)
}

func drawBoth(side int) Files {
	return sides(drawing("caterpillar", side, caterpillar), drawing("butterfly", side, butterfly))
}

// A pen draws in shades of gray on a sheet of 100 by 100 units, with y pointing down.
type pen struct{ *gg.Context }

func drawing(name string, side int, paint func(pen)) File {
	p := pen{gg.NewContext(side, side)}
	p.shade(white)
	p.Clear()
	p.Scale(float64(side)/100, float64(side)/100)
	paint(p)
	sheet := image.NewGray(p.Image().Bounds())
	draw.Draw(sheet, sheet.Rect, p.Image(), image.Point{}, draw.Src)
	return pictureFile(name, sheet)
}

func pictureFile(name string, picture image.Image) File {
	var data bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&data, picture); err != nil {
		panic(err) // only an empty picture fails to encode into memory
	}
	return File{Name: name, Data: data.Bytes()}
}

func (p pen) shade(level float64) { p.SetRGB(level, level, level) }

func (p pen) oval(level, x, y, width, height float64) {
	p.shade(level)
	p.DrawEllipse(x, y, width, height)
	p.Fill()
}

func (p pen) dot(level, x, y, radius float64) { p.oval(level, x, y, radius, radius) }

// trace starts a path at a point, and follows Bézier curves of three points each.
func (p pen) trace(xy ...float64) {
	p.MoveTo(xy[0], xy[1])
	for c := xy[2:]; len(c) > 0; c = c[6:] {
		p.CubicTo(c[0], c[1], c[2], c[3], c[4], c[5])
	}
}

func (p pen) line(level, width float64, xy ...float64) {
	p.trace(xy...)
	p.shade(level)
	p.SetLineWidth(width * float64(p.Width()) / 100)
	p.Stroke()
}

// shape fills a closed path with gray inside a black outline.
func (p pen) shape(xy ...float64) {
	p.trace(xy...)
	p.shade(gray)
	p.Fill()
	p.line(black, 2.6, xy...)
}

func caterpillar(p pen) {
	const segments = 7
	for i := range segments {
		along := float64(i) / (segments - 1)
		x, y, radius := 11+60*along, 64-17*math.Exp(-square((along-0.45)/0.25)), 6.5+2.8*math.Sqrt(along)
		p.line(black, 1.9, x-2, y, x-3, y+radius+2, x-4.5, y+radius+5, x-0.8, y+radius+4.5)
		p.dot(white, x, y, radius+1.1)
		p.dot(black, x, y, radius)
		p.dot(gray, x, y, radius-2)
		p.dot(white, x-2, y-2.4, 1.6)
	}
	p.line(black, 1.5, 78, 42, 78, 35, 76, 30, 72, 27)
	p.line(black, 1.5, 85, 42, 85, 35, 87, 30, 91, 27)
	p.dot(black, 72, 27, 2.4)
	p.dot(black, 91, 27, 2.4)
	p.dot(white, 81.5, 50, 13.2)
	p.dot(black, 81.5, 50, 12)
	for _, x := range []float64{77.3, 86} {
		p.dot(white, x, 47, 3.1)
		p.dot(black, x+0.7, 47.4, 1.4)
	}
	p.line(white, 1.6, 76.5, 54, 79, 58, 84.5, 58, 87, 54)
}

func butterfly(p pen) {
	for range 2 { // the right half, then its mirror image
		p.shape(52, 53, 64, 50, 83, 54, 83, 68, 83, 80, 73, 88, 65, 84, 57, 80, 53, 66, 52, 53)
		p.shape(52, 48, 57, 30, 74, 14, 89, 16, 98, 18, 93, 38, 84, 47, 77, 53, 62, 52, 52, 48)
		p.dot(black, 78, 32, 7.4)
		p.dot(white, 78, 32, 5)
		p.dot(white, 65, 41.5, 2.6)
		p.dot(white, 88, 22, 1.9)
		p.dot(black, 70, 70, 6)
		p.dot(white, 70, 70, 3.8)
		p.dot(white, 61.5, 60, 2)
		p.line(black, 1.4, 51, 32, 52, 24, 54, 19, 59, 15)
		p.dot(black, 59, 15, 2.1)
		p.ScaleAbout(-1, 1, 50, 0)
	}
	p.oval(white, 50, 56, 4.6, 21)
	p.oval(black, 50, 56, 3.5, 20)
	p.dot(black, 50, 33.5, 4.2)
}
