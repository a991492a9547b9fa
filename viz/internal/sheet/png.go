package sheet

import (
	"image"
	"io"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"

	"earthmover/viz/internal/raster"
)

type pngCanvas struct{ *vgimg.Canvas }

func newPNG(width, height vg.Length) output {
	return pngCanvas{vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
}

// DrawImage keeps the edges of cells sharp, and is many times faster than gonum's resampling.
func (c pngCanvas) DrawImage(r vg.Rectangle, picture image.Image) {
	_, height := c.Size()
	pixel := func(l vg.Length) int { return int(math.Round(l.Dots(dotsPerInch))) }
	area := image.Rect(pixel(r.Min.X), pixel(height-r.Max.Y), pixel(r.Max.X), pixel(height-r.Min.Y))
	raster.Stretch(c.Image().(*image.RGBA), area, picture.(*image.RGBA))
}

func (c pngCanvas) encode(w io.Writer) error {
	return raster.WritePNG(w, c.Image().(*image.RGBA))
}
