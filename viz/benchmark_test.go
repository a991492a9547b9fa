package viz_test

import (
	"image"
	"io"
	"testing"

	"earthmover/solve"
	"earthmover/viz"
)

func run(b *testing.B, name string, write func(io.Writer) error) {
	b.Run(name, func(b *testing.B) {
		for b.Loop() {
			if err := write(io.Discard); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkPictures128(b *testing.B) {
	subject := exact(b, waves(128, 1), waves(128, 2))
	run(b, "arrows", func(w io.Writer) error { return viz.Arrows(w, subject, viz.PNG) })
	run(b, "heatmap", func(w io.Writer) error { return viz.Heatmap(w, subject, viz.PNG) })
	run(b, "curves", func(w io.Writer) error { return viz.Curves(w, []*solve.Result{subject.Result}, viz.BySeconds, viz.PNG) })
	run(b, "moment", func(w io.Writer) error { return viz.MorphPNG(w, subject, 0.5) })
	run(b, "gif", func(w io.Writer) error { return viz.MorphGIF(w, subject) })
}

func BenchmarkRecolor(b *testing.B) {
	subject := grading(b, func(_ int, value float64) float64 { return value * value })
	photo := image.NewNRGBA(image.Rect(0, 0, 4000, 3000))
	for k := range photo.Pix {
		photo.Pix[k] = uint8(k%16000/80 + k*k>>9%7)
		if k%4 == 3 {
			photo.Pix[k] = 0xFF
		}
	}
	run(b, "12 megapixels", func(w io.Writer) error { return viz.Recolor(w, subject, photo) })
}
