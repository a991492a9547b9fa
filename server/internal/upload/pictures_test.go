package upload

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
)

func painted(width, height int, paint func(x, y int) color.Color) *image.NRGBA {
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			picture.Set(x, y, paint(x, y))
		}
	}
	return picture
}

func asJPEG(w io.Writer, picture image.Image) error {
	return jpeg.Encode(w, picture, &jpeg.Options{Quality: 95})
}

// Each fixture is 3 x 2 pixels, with these levels of gray unless it says otherwise.
const steps = "\x00\x33\x66\x99\xcc\xff"

var (
	stepsRead  = []float64{0, 0.2, 0.4, 0.6, 0.8, 1}
	stepsImage = &image.Gray{Pix: []byte(steps), Stride: 3, Rect: image.Rect(0, 0, 3, 2)}
	// fine differs only in the low byte.
	fine      = []uint16{0, 1, 2, 3, 300, 65535}
	fineRead  = []float64{0, 1. / 65535, 2. / 65535, 3. / 65535, 300. / 65535, 1}
	bitsRead  = []float64{1, 0, 1, 0, 0, 1}
	colors    = "\xff\x00\x00\x00\xff\x00\x00\x00\xff" + "\x00\x00\x00\xff\xff\x00\xff\xff\xff"
	lumas     = []float64{0.299, 0.587, 0.114, 0, 0.886, 1}
	greenRead = []float64{0.587, 0, 0.587, 0, 0, 0.587}
	grays     = "\x00\x00\x00.\x33\x33\x33.\x66\x66\x66.\x99\x99\x99.\xcc\xcc\xcc.\xff\xff\xff."
)

func smallTIFF(more tags, blocks ...string) string {
	more[256], more[257] = []uint32{3}, []uint32{2}
	return tiffOf(big, more, blocks...)
}

func animatedGIF() string {
	palette := color.Palette{color.Black, color.White}
	first := &image.Paletted{Pix: []byte{1, 0}, Stride: 2, Rect: image.Rect(1, 1, 3, 2), Palette: palette}
	var out bytes.Buffer
	must(gif.EncodeAll(&out, &gif.GIF{
		Image: []*image.Paletted{first, image.NewPaletted(image.Rect(0, 0, 3, 2), palette)}, Delay: []int{1, 1},
		Config: image.Config{Width: 3, Height: 2, ColorModel: palette},
	}))
	return out.String()
}

var pictureCases = map[string]struct {
	data string
	want []float64
	note string
}{
	"PNG gray":       {data: written(png.Encode, stepsImage), want: stepsRead},
	"PNG 16 bits":    {data: pngOf(3, 2, 16, 0, 0, "IDAT", deflated(packed(big, byte(0), fine[:3], byte(0), fine[3:]))), want: fineRead},
	"PNG 1 bit":      {data: pngOf(3, 2, 1, 0, 0, "IDAT", deflated("\x00\xa0\x00\x20")), want: bitsRead},
	"PNG color":      {data: pngOf(3, 2, 8, 2, 0, "IDAT", deflated("\x00"+colors[:9]+"\x00"+colors[9:])), want: lumas},
	"PNG alpha":      {data: pngOf(3, 2, 8, 4, 0, "IDAT", deflated("\x00\xff\x00\xff\x33\x66\xff\x00\xff\x99\xcc\xff\xff\xff")), want: stepsRead},
	"PNG interlaced": {data: pngOf(3, 2, 8, 0, 1, "IDAT", deflated("\x00\x00\x00\x66\x00\x33\x00\x99\xcc\xff")), want: stepsRead},
	"PNG palette":    {data: pngOf(3, 2, 8, 3, 0, "PLTE", "\xff\xff\xff\xff\xff\xff", "tRNS", "\x00", "IDAT", deflated("\x00\x01\x00\x01\x00\x00\x00\x01")), want: bitsRead},
	"PNG animated":   {data: pngOf(3, 2, 1, 0, 0, "acTL", packed(big, uint32(5), uint32(0)), "IDAT", deflated("\x00\xa0\x00\x20")), want: bitsRead, note: "5 frames"},
	"PNG turned":     {data: pngOf(3, 2, 1, 0, 0, "eXIf", exifOf(3), "IDAT", deflated("\x00\x80\x00\xa0")), want: bitsRead, note: "upright"},

	"GIF animated":  {data: animatedGIF(), want: []float64{0, 0, 0, 0, 1, 0}, note: "2 frames"},
	"WebP lossless": {data: webpOf("VP8L", losslessWebP(3, 2, 1, 0, 1, 0, 0, 1)), want: greenRead},
	"WebP turned": {data: webpOf("VP8X", "\x08\x00\x00\x00\x02\x00\x00\x01\x00\x00", "VP8L", losslessWebP(3, 2, 1, 0, 0, 1, 0, 1), "EXIF", exifOf(3)),
		want: greenRead, note: "upright"},
	"WebP animated": {data: webpOf("VP8X", "\x12\x00\x00\x00\x02\x00\x00\x01\x00\x00", "ANIM", "......",
		"ANMF", "\x01\x00\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00...."+riffChunks("VP8L", losslessWebP(1, 2, 1, 1)), "ANMF", strings.Repeat("\x00", 16)),
		want: []float64{0, 0, 0.587, 0, 0, 0.587}, note: "2 frames"},

	"BMP palette":   {data: written(bmp.Encode, stepsImage), want: stepsRead},
	"BMP 24 bits":   {data: bmpOf(3, -2, 24, 0, "", "\x00\x00\xff\x00\xff\x00\xff\x00\x00...\x00\x00\x00\x00\xff\xff\xff\xff\xff"), want: lumas},
	"BMP 32 bits":   {data: bmpOf(3, -2, 32, 0, "", grays), want: stepsRead},
	"BMP 565":       {data: bmpOf(3, 2, 16, 3, packed(little, []uint32{0xf800, 0x7e0, 0x1f}), packed(little, []uint16{0, 0xffe0, 0xffff, 0, 0xf800, 0x7e0, 0x1f})), want: lumas},
	"BMP 4 bits":    {data: bmpOf(3, 2, 4, 0, grays, "\x34\x50..\x01\x20"), want: stepsRead},
	"BMP runs":      {data: bmpOf(3, 2, 8, 1, grays, "\x00\x03\x03\x04\x05\x00\x00\x00\x00\x02\x01\x00\x01\x01\x01\x02"), want: stepsRead},
	"BMP runs of 4": {data: bmpOf(3, 2, 4, 2, grays, "\x00\x03\x34\x50\x00\x00\x02\x01\x01\x20"), want: stepsRead},

	"PBM plain":   {data: "P1\n# bits\n3 2\n010\n1 1 0", want: bitsRead},
	"PBM":         {data: "P4 3 2\n\x40\xc0", want: bitsRead},
	"PGM plain":   {data: "P2\n3 2\n5\n0 1 2\n3 4 5", want: stepsRead},
	"PGM":         {data: "P5\n3 2\n255\n" + steps, want: stepsRead},
	"PGM 16 bits": {data: "P5\n3 2\n65535\n" + packed(big, fine), want: fineRead},
	"PPM plain":   {data: "P3 3 2 1 1 0 0 0 1 0 0 0 1 0 0 0 1 1 0 1 1 1", want: lumas},
	"PPM":         {data: "P6\n3 2\n255\n" + colors, want: lumas},

	"TIFF deflated": {data: written(func(w io.Writer, m image.Image) error {
		return tiff.Encode(w, m, &tiff.Options{Compression: tiff.Deflate})
	}, stepsImage), want: stepsRead},
	"TIFF 16 bits":     {data: smallTIFF(tags{258: {16}, 278: {1}}, packed(big, fine[:3]), packed(big, fine[3:])), want: fineRead},
	"TIFF 12 bits":     {data: smallTIFF(tags{258: {12}}, "\x00\x03\x33\x66\x60\x99\x9c\xcc\xff\xf0"), want: stepsRead},
	"TIFF inverted":    {data: smallTIFF(tags{262: {0}}, "\x40\xc0"), want: bitsRead},
	"TIFF PackBits":    {data: smallTIFF(tags{258: {8}, 259: {32773}}, "\x02\xff\x00\xff\xff\x00\x00\xff"), want: bitsRead},
	"TIFF differences": {data: smallTIFF(tags{258: {16}, 259: {8}, 317: {2}}, deflated(packed(big, []uint16{0, 1, 1, 3, 297, 65235}))), want: fineRead},
	"TIFF float":       {data: smallTIFF(tags{258: {32}, 339: {3}}, packed(big, []float32{-5, 200, 400, 600, 800, 1000})), want: stepsRead, note: "Counted as zero: 1 value"},
	"TIFF float differences": {data: smallTIFF(tags{258: {32}, 259: {8}, 317: {3}, 339: {3}},
		deflated("\x3f\xc1\x3f\x41\x80\x80\x80\x00\x00\x00\x00\x00"+"\x00\x00\x3f\xc1\x00\x80\x80\x00\x00\x00\x00\x00")), want: bitsRead},
	"TIFF double": {data: smallTIFF(tags{258: {64}, 339: {3}}, packed(big, math.NaN(), stepsRead[1:])), want: stepsRead},
	"TIFF signed": {data: smallTIFF(tags{258: {16}, 339: {2}}, packed(big, []int16{-1, 1, 2, 3, 4, 5})), want: stepsRead},
	"TIFF planes": {data: smallTIFF(tags{258: {8, 8, 8}, 262: {2}, 277: {3}, 284: {2}}, "\xff\x00\x00\x00\xff\xff", "\x00\xff\x00\x00\xff\xff", "\x00\x00\xff\x00\x00\xff"), want: lumas},
	"TIFF tiles":  {data: smallTIFF(tags{258: {8}, 322: {2}, 323: {2}}, "\x00\x33\x99\xcc", "\x66.\xff."), want: stepsRead},
	"TIFF alpha":  {data: smallTIFF(tags{258: {8, 8}, 277: {2}, 338: {1}}, "\x00\x00\x33\x33\x66\xff\x99\xcc\xcc\xcc\xff\xff"), want: stepsRead},
	"TIFF CMYK": {data: smallTIFF(tags{258: {8}, 262: {5}, 277: {4}},
		"\x00\xff\xff\x00\xff\x00\xff\x00\xff\xff\x00\x00\x00\x00\x00\xff\x00\x00\xff\x00\x00\x00\x00\x00"), want: lumas},
	"TIFF palette": {data: smallTIFF(tags{262: {3}, 320: {0, 0, 65535, 0, 0, 0}}, "\x40\xc0"), want: greenRead},
	"TIFF turned":  {data: smallTIFF(tags{258: {8}, 274: {4}}, steps[3:]+steps[:3]), want: stepsRead, note: "upright"},
	"BigTIFF": {data: "II+\x00\x08\x00\x00\x00" + packed(little, uint64(16), uint64(4), []uint16{256, 16}, []uint64{1, 3}, []uint16{257, 16}, []uint64{1, 2},
		[]uint16{258, 3}, []uint64{1, 8}, []uint16{273, 16}, []uint64{1, 112, 0}) + steps, want: stepsRead},
}

func TestPictureFormats(t *testing.T) {
	for name, c := range pictureCases {
		t.Run(name, func(t *testing.T) {
			r := read(t, c.data, Settings{Mass: MassBright})
			if r.Kind != KindGrid || !r.Picture || r.Width != 3 || r.Height != 2 {
				t.Errorf("got %+v", r)
			}
			expectClose(t, "the mass", r.Measure.Weights, c.want, 1e-12)
			expectNote(t, r.Notes, c.note)
		})
	}
}

func TestCutOffPicturesAreRefusedOrWhole(t *testing.T) {
	for name, c := range pictureCases {
		for length := 12; length < len(c.data); length++ {
			if r, err := Read("file", []byte(c.data[:length]), Settings{Mass: MassBright}); err == nil && !strings.Contains(name, "turned") {
				expectClose(t, fmt.Sprintf("%s cut at %d", name, length), r.Measure.Weights, c.want, 1e-12)
			}
		}
	}
	whole := written(asJPEG, noise(64, 64))
	_, err := Read("file", []byte(whole[:len(whole)/2]), Settings{})
	expectRefusal(t, err, "cut off", "JPEG")
}

func noise(width, height int) *image.NRGBA {
	random := rand.New(rand.NewPCG(1, 2))
	return painted(width, height, func(x, y int) color.Color {
		return color.NRGBA{uint8(200*x/width + random.IntN(20)), uint8(200*y/height + random.IntN(20)), uint8(random.IntN(40) + x%200), 255}
	})
}

func TestJPEGInsideTIFF(t *testing.T) {
	strip := written(asJPEG, noise(24, 16))
	want := read(t, strip, Settings{Mass: MassBright})
	got := read(t, tiffOf(little, tags{256: {24}, 257: {16}, 258: {8}, 259: {7}, 262: {6}, 277: {3}}, strip), Settings{Mass: MassBright})
	expectClose(t, "the mass", got.Measure.Weights, want.Measure.Weights, 0.02)
}

func TestEveryOrientation(t *testing.T) {
	// The stored picture is 32 x 16, with a red block of 8 x 8 at its top left.
	stored := written(asJPEG, painted(32, 16, func(x, y int) color.Color {
		if x < 8 && y < 8 {
			return color.NRGBA{255, 128, 128, 255}
		}
		return color.Black
	}))
	for i, want := range [][]float64{{1, 5}, {7, 5}, {7, 3}, {1, 3}, {3, 7}, {5, 7}, {5, 1}, {3, 1}} {
		data := withExif(stored, i+1)
		r := read(t, data, Settings{Mass: MassBright, Resolution: 16})
		expectClose(t, fmt.Sprint("the centroid at orientation ", i+1), r.Centroid, []float64{want[0] / 8, want[1] / 8}, 0.01)
		upright := read(t, data, Settings{As: AsColors}).Image
		x, y := r.Width/2+int(want[0]-4)*4, r.Height/2-int(want[1]-4)*4
		if (r.Width < r.Height) != (i >= 4) || upright.Rect.Dx() != r.Width || upright.NRGBAAt(x, y).R < 200 {
			t.Errorf("orientation %d: %d x %d, with %v at (%d, %d)", i+1, r.Width, r.Height, upright.NRGBAAt(x, y), x, y)
		}
	}
}

func TestGuessingTheMass(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	gray := func(level float64) color.Color { return color.Gray{uint8(min(max(level, 0), 255))} }
	// shape paints a square, whose centroid is (0.3, 0.7), on a background.
	shape := func(ink color.Color, background func(x, y int) color.Color) image.Image {
		return painted(100, 100, func(x, y int) color.Color {
			if x >= 20 && x < 40 && y >= 20 && y < 40 {
				return ink
			}
			return background(x, y)
		})
	}
	plain := func(c color.Color) func(int, int) color.Color { return func(int, int) color.Color { return c } }
	for name, c := range map[string]struct {
		picture image.Image
		mode    string
	}{
		"on white":             {shape(color.NRGBA{255, 0, 0, 255}, plain(color.White)), MassDark},
		"on black":             {shape(color.White, plain(color.Black)), MassBright},
		"black on transparent": {shape(color.Black, plain(color.Transparent)), MassAlpha},
		"white on transparent": {shape(color.White, plain(color.NRGBA{255, 255, 255, 0})), MassAlpha},
		"on cream":             {shape(color.Black, plain(color.NRGBA{245, 238, 220, 255})), MassDark},
		"grainy scan":          {shape(gray(60), func(int, int) color.Color { return gray(235 + 4*random.NormFloat64()) }), MassDark},
		"clipped scan":         {shape(gray(60), func(int, int) color.Color { return gray(257 + 3*random.NormFloat64()) }), MassDark},
		"photo in dim light":   {shape(gray(40), func(x, y int) color.Color { return gray(160 + 0.3*float64(x) + 2*random.NormFloat64()) }), MassDark},
	} {
		t.Run(name, func(t *testing.T) {
			r := read(t, written(png.Encode, c.picture), Settings{})
			if r.Guesses.Mass != c.mode || r.Used != 400 {
				t.Errorf("%s with %d cells, want %s with 400. Notes: %q", r.Guesses.Mass, r.Used, c.mode, r.Notes)
			}
			expectClose(t, "the centroid", r.Centroid, []float64{0.3, 0.7}, 1e-9)
		})
	}
	cream := written(png.Encode, shape(color.Black, plain(gray(240))))
	if r := read(t, cream, Settings{Mass: MassDark}); r.Used != 10000 {
		t.Errorf("dark, when asked for, left out the paper: %d cells", r.Used)
	}
	for name, picture := range map[string]image.Image{"photograph": noise(80, 60), "light on gray": shape(color.White, plain(gray(160))), "blank": shape(color.White, plain(color.White))} {
		if r := read(t, written(png.Encode, picture), Settings{}); r.Guesses.Mass != MassBright {
			t.Errorf("%s: the mass is %s", name, r.Guesses.Mass)
		}
	}
}

func TestPictureWithoutMass(t *testing.T) {
	for mode, c := range map[string]color.Color{MassBright: color.Black, Auto: color.Black, MassDark: color.White, MassAlpha: color.Transparent} {
		_, err := Read("file", []byte(written(png.Encode, painted(4, 4, func(int, int) color.Color { return c }))), Settings{Mass: mode})
		expectRefusal(t, err, "the picture has no mass")
	}
}

func TestPicturesShrinkByAreaAndNeverGrow(t *testing.T) {
	data := written(png.Encode, noise(300, 200))
	full, small := read(t, data, Settings{Resolution: 512}), read(t, data, Settings{})
	if m := full.Measure; m.Width != 300 || m.Height != 200 {
		t.Errorf("grew to %d x %d", m.Width, m.Height)
	}
	if m := small.Measure; m.Width != 128 || m.Height != 85 || small.Points != 128*85 || small.Width != 300 {
		t.Errorf("shrank to %d x %d", m.Width, m.Height)
	}
	expectClose(t, "the total", []float64{small.TotalMass}, []float64{full.TotalMass}, 1e-8)
	expectClose(t, "the centroid", small.Centroid, full.Centroid, 5e-4)
	if r := read(t, data, Settings{As: AsPoints, MaxPoints: 100}); r.Kind != KindPoints || r.Measure.Width != 0 || r.Used != 100 {
		t.Errorf("as points: %+v", r)
	}
}

func TestColors(t *testing.T) {
	photo := noise(300, 200)
	r := read(t, written(png.Encode, photo), Settings{As: AsColors})
	if !r.Colors || r.Points != 60000 || r.Used != paletteSize || !bytes.Equal(r.Image.Pix, photo.Pix) {
		t.Errorf("%d of %d colors", r.Used, r.Points)
	}
	mean := make([]float64, 4)
	for i, value := range photo.Pix {
		mean[i%4] += float64(value) / 255 / 60000
	}
	expectClose(t, "the mean color", r.Centroid, mean[:3], 1e-9)
	if slices.Min(r.Measure.Coordinates) < 0 || slices.Max(r.Measure.Coordinates) > 1 {
		t.Error("a color is outside the unit cube")
	}
	flag := painted(4, 1, func(x, _ int) color.Color {
		return []color.NRGBA{{255, 0, 0, 255}, {255, 0, 0, 255}, {0, 0, 255, 51}, {0, 255, 0, 0}}[x]
	})
	if got := spell(read(t, written(png.Encode, flag), Settings{As: AsColors})); got != "1 0 0:2|0 0 1:0.2" {
		t.Errorf("got %s", got)
	}
}
