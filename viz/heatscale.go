package viz

import (
	"image/color"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/palette/moreland"

	"earthmover/viz/internal/raster"
	"earthmover/viz/internal/sheet"
)

// heatColors goes from dark to light in equal steps of perceived lightness, so it also reads in gray.
// It runs through green, to be told from the colors of the two sides.
var heatColors = sync.OnceValue(func() []color.Color {
	scale, err := moreland.NewLuminance([]color.Color{
		raster.Ink,
		color.NRGBA{0x1F, 0x5A, 0x6B, 0xFF},
		color.NRGBA{0x35, 0x96, 0x7E, 0xFF},
		color.NRGBA{0x8F, 0xC9, 0x7C, 0xFF},
		color.NRGBA{0xE6, 0xEB, 0xA8, 0xFF},
	})
	if err != nil {
		panic(err) // The colors above get lighter, which is all that it asks.
	}
	return scale.Palette(256).Colors()
})

// heat returns the color of a position from 0 (pale) to 1 (dark).
func heat(position float64) color.NRGBA {
	return color.NRGBAModel.Convert(heatColors()[int(255*(1-raster.Unit(position)))]).(color.NRGBA)
}

// heatScale maps shares to colors: in proportion if they are of one size, else by their logarithm.
type heatScale struct {
	low, high   float64
	logarithmic bool
}

func newHeatScale(table []float64) heatScale {
	high := floats.Max(table)
	low := max(quantile(table, 0.05), high/1000)
	if len(table) <= mostListed*mostListed || low > high/20 {
		return heatScale{high: high}
	}
	return heatScale{low, high, true}
}

func (s heatScale) position(share float64) float64 {
	if s.logarithmic {
		return math.Log(share/s.low) / math.Log(s.high/s.low)
	}
	return share / s.high
}

func (s heatScale) color(share float64) color.NRGBA {
	// Below the scale, the palest color fades out, so that a dense plan has no false edge.
	faint := s.high / 1000
	if s.logarithmic {
		faint = s.low
	}
	return raster.Mix(raster.White, heat(s.position(share)), raster.Unit(share/faint))
}

// draw draws the scale as a legend.
func (s heatScale) draw(page *sheet.Page, box r2.Box) {
	const steps = 200
	page.Image(box, raster.Paint(1, steps, func(k int) color.NRGBA { return heat(1 - float64(k)/(steps-1)) }))
	page.Text(r2.Vec{X: box.Min.X, Y: box.Min.Y - 22}, "Share of", sheet.Small)
	page.Text(r2.Vec{X: box.Min.X, Y: box.Min.Y - 11}, "the mass", sheet.Small)
	axis := sheet.Linear(0, s.high, "", box.Size().Y)
	if s.logarithmic {
		axis = sheet.Logarithmic(math.Log10(s.low), math.Log10(s.high), "", 1.4*box.Size().Y)
	}
	for _, tick := range axis.Ticks {
		share := tick.Value
		if s.logarithmic {
			share = math.Pow(10, share)
		}
		at := r2.Vec{X: box.Max.X, Y: box.Max.Y - s.position(share)*box.Size().Y}
		page.Line(sheet.AxisPen, at, r2.Vec{X: at.X + 3, Y: at.Y})
		page.Text(r2.Vec{X: at.X + 5, Y: at.Y}, sheet.Percent(share), sheet.Small)
	}
}
