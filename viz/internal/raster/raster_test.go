package raster

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

func TestPNGDecodesToTheSamePixels(t *testing.T) {
	for _, size := range []image.Point{{1, 1}, {3, 2}, {700, 800}} {
		for _, alpha := range []bool{false, true} {
			want := image.NewNRGBA(image.Rectangle{Max: size})
			_, _ = rand.NewChaCha8([32]byte{}).Read(want.Pix)
			for k := 3; !alpha && k < len(want.Pix); k += 4 {
				want.Pix[k] = 0xFF
			}
			var file bytes.Buffer
			if err := StreamPNG(&file, size, alpha, func(top, bottom int) []byte { return want.Pix[top*want.Stride : bottom*want.Stride] }); err != nil {
				t.Fatal(err)
			}
			decoded, err := png.Decode(&file)
			if err != nil {
				t.Fatal(err)
			}
			got, straight := decoded.(*image.NRGBA)
			if !straight {
				got = (*image.NRGBA)(decoded.(*image.RGBA))
			}
			if straight != alpha || !bytes.Equal(got.Pix, want.Pix) {
				t.Errorf("size %v, alpha %v: the pixels differ", size, alpha)
			}
		}
	}
}

func TestFieldKeepsMassAndBlursBySigma(t *testing.T) {
	for _, sigma := range []float64{0, 0.5, 1.7, 6} {
		field := NewField(80, 60)
		field.Box(r2.Vec{X: 40.5, Y: 30.3}, r2.Vec{X: 0.5, Y: 2.2}, 3)
		mass, variance := 0.0, 0.0
		for k, density := range field.Take(sigma) {
			mass += float64(density)
			variance += float64(density) / 3 * math.Pow(float64(k%80-40), 2)
		}
		if math.Abs(mass-3) > 1e-5 || math.Abs(variance-sigma*sigma) > 1e-3 {
			t.Errorf("sigma %v: mass %v, variance %v", sigma, mass, variance)
		}
	}
}

func TestQuantizeStaysClose(t *testing.T) {
	for colors, tolerance := range map[int]int{200: 0, 3000: 20} {
		picture := Paint(100, 30, func(k int) color.NRGBA {
			return color.NRGBA{uint8(k % colors % 100 * 2), uint8(k % colors / 100 * 8), 9, 0xFF}
		})
		got := Quantize(picture)
		for k, index := range got.Pix {
			if _, distance := closest([]color.RGBA{got.Palette[index].(color.RGBA)}, picture.RGBAAt(k%100, k/100)); distance > tolerance*tolerance {
				t.Fatalf("%d colors: pixel %d is off by %v", colors, k, math.Sqrt(float64(distance)))
			}
		}
	}
}

func TestAWorkersPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "broken" {
			t.Errorf("recovered %v", cause)
		}
	}()
	InParallel(5, func() func(int) { return func(int) { panic("broken") } })
}
