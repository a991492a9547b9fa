package viz

import (
	"cmp"
	"image"
	"image/color"
	"slices"

	"earthmover/viz/internal/raster"
)

// paintPalette paints a cloud of colors as tiles of equal mass, from dark at the left to light at
// the right, and from cool at the bottom to warm at the top.
func (s *side) paintPalette(width, height int) *image.RGBA {
	const columns, samplesInTile = 10, 32
	rows := max(1, (columns*height+width/2)/width)
	order := slices.SortedFunc(slices.Values(s.used), func(i, j int) int { return cmp.Compare(s.at[i].X, s.at[j].X) })
	samples := make([]int, columns*rows*samplesInTile)
	rank, passed := 0, s.mass[order[0]]
	for k := range samples {
		for passed < (float64(k)+0.5)/float64(len(samples)) && rank < len(order)-1 {
			rank++
			passed += s.mass[order[rank]]
		}
		samples[k] = order[rank]
	}
	for column := range slices.Chunk(samples, rows*samplesInTile) {
		slices.SortFunc(column, func(i, j int) int { return cmp.Compare(s.at[j].Y, s.at[i].Y) })
	}
	tiles := raster.Paint(columns, rows, func(k int) color.NRGBA {
		var mean [3]float64
		for _, i := range samples[(k%columns*rows+k/columns)*samplesInTile:][:samplesInTile] {
			for c, channel := range s.measure.Point(i) {
				mean[c] += channel / samplesInTile
			}
		}
		return raster.RGB(mean[0], mean[1], mean[2])
	})
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	raster.Stretch(picture, picture.Rect, tiles)
	return picture
}
