package sheet

import (
	"image"
	"io"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"

	"earthmover/viz/internal/raster"
)

type svgCanvas struct{ *vgsvg.Canvas }

func newSVG(width, height vg.Length) output {
	c := svgCanvas{vgsvg.New(width, height)}
	c.SetColor(raster.White)
	c.Fill(vg.Rectangle{Max: vg.Point{X: width, Y: height}}.Path())
	return c
}

func (c svgCanvas) DrawImage(r vg.Rectangle, picture image.Image) {
	c.Canvas.DrawImage(r, crisp(picture.(*image.RGBA)))
}

// svgMends adds fonts of the same widths for machines without Liberation, and lets pictures fill
// their boxes. Each pattern holds a quote, which gonum escapes in text, so no label can match.
var svgMends = strings.NewReplacer(
	`style="font-family:Liberation Sans;font-variant:normal;`, `style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;`,
	`xlink:href="data:image/jpg;`, `preserveAspectRatio="none" xlink:href="data:image/png;`,
)

func (c svgCanvas) encode(w io.Writer) error {
	var document strings.Builder
	if _, err := c.WriteTo(&document); err != nil {
		return err
	}
	_, err := io.WriteString(w, svgMends.Replace(document.String()))
	return err
}

// crisp repeats the pixels of a small picture, because viewers blur what they have to enlarge.
func crisp(picture *image.RGBA) *image.RGBA {
	size := picture.Rect.Size()
	factor := 700 / max(size.X, size.Y)
	if factor < 2 {
		return picture
	}
	large := image.NewRGBA(image.Rectangle{Max: size.Mul(factor)})
	raster.Stretch(large, large.Rect, picture)
	return large
}
