package viz_test

import (
	"errors"
	"image"
	"image/color"
	"io"
	"math"
	"testing"

	"earthmover/solve"
	"earthmover/viz"
)

// grading returns the plan that takes a lattice of colors through a change of each channel.
func grading(t testing.TB, change func(channel int, value float64) float64) viz.Subject {
	t.Helper()
	const steps = 10
	source, target := solve.Measure{Dimensions: 3}, solve.Measure{Dimensions: 3}
	for k := range steps * steps * steps {
		for channel, step := range []int{k % steps, k / steps % steps, k / steps / steps} {
			value := float64(step) / (steps - 1)
			source.Coordinates, target.Coordinates = append(source.Coordinates, value), append(target.Coordinates, change(channel, value))
		}
	}
	subject := exact(t, source, target)
	subject.Space = viz.Colors
	return subject
}

func recolored(t testing.TB, subject viz.Subject, picture image.Image) image.Image {
	t.Helper()
	return decoded(t, func(w io.Writer) error { return viz.Recolor(w, subject, picture) })
}

func TestRecolorMovesColorsAndKeepsAlpha(t *testing.T) {
	subject := grading(t, func(channel int, value float64) float64 { return value + float64(1-channel)*20/255 })
	picture := image.NewNRGBA(image.Rect(5, 7, 261, 10))
	for x := range 256 {
		picture.SetNRGBA(5+x, 8, color.NRGBA{uint8(x), 100, uint8(255 - x), uint8(x)})
	}
	got := recolored(t, subject, picture)
	if got.Bounds().Size() != picture.Bounds().Size() {
		t.Fatalf("the size is %v", got.Bounds())
	}
	for x := range 256 {
		if want := (color.NRGBA{uint8(min(x+20, 255)), 100, uint8(max(235-x, 0)), uint8(x)}); got.At(x, 1) != want {
			t.Errorf("pixel %d is %v, not %v", x, got.At(x, 1), want)
		}
	}
}

func TestRecolorLeavesNoBandsInAGradient(t *testing.T) {
	ramp := image.NewGray(image.Rect(0, 0, 256, 40))
	for k := range ramp.Pix {
		ramp.Pix[k] = uint8(k)
	}
	got := recolored(t, grading(t, func(_ int, value float64) float64 { return value * value }), ramp)
	shades, before := map[uint32]bool{}, 0.0
	for x := range 256 {
		mean := 0.0
		for y := range 40 {
			r, _, _, _ := got.At(x, y).RGBA()
			shades[r>>8], mean = true, mean+float64(r>>8)/40
		}
		if want := float64(x*x) / 255; math.Abs(mean-want) > 4 || mean-before > 3.5 {
			t.Errorf("gray %d becomes %.1f after %.1f, and should be near %.1f", x, mean, before, want)
		}
		before = mean
	}
	if len(shades) < 250 {
		t.Errorf("the gradient has only %d shades", len(shades))
	}
}

func TestRecolorNeedsColors(t *testing.T) {
	subject := exact(t, scatter(1, 3, 1, 0, 0), scatter(2, 3, 1, 0, 0))
	subject.Space = viz.Colors
	if err := viz.Recolor(io.Discard, subject, image.NewGray(image.Rect(0, 0, 1, 1))); !errors.Is(err, viz.ErrNotColors) {
		t.Errorf("a plane gave %v", err)
	}
}
