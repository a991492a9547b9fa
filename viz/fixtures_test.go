package viz_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"image"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"earthmover/solve"
	"earthmover/viz"
)

func solved(t testing.TB, problem solve.Problem, options solve.Options) viz.Subject {
	t.Helper()
	result, err := solve.Solve(context.Background(), problem, options)
	if err != nil {
		t.Fatal(err)
	}
	return viz.Subject{Problem: problem, Result: result}
}

func exact(t testing.TB, source, target solve.Measure) viz.Subject {
	t.Helper()
	return solved(t, solve.Problem{Source: source, Target: target}, solve.Options{})
}

func cloud(points ...[]float64) solve.Measure { return solve.Cloud(points, nil) }

// scatter returns points spread evenly over a cube of the given size from a corner.
func scatter(seed uint64, count int, size float64, corner ...float64) solve.Measure {
	random := rand.New(rand.NewPCG(seed, 0))
	m := solve.Measure{Dimensions: len(corner)}
	for range count {
		for _, start := range corner {
			m.Coordinates = append(m.Coordinates, start+size*random.Float64())
		}
	}
	return m
}

// picture returns a square grid with the mass that shade gives each cell's center.
func picture(side int, shade func(x, y float64) float64) solve.Measure {
	m := solve.Grid(side, side, make([]float64, side*side))
	for i := range m.Weights {
		m.Weights[i] = shade(m.Point(i)[0], m.Point(i)[1])
	}
	return m
}

func disc(side int, centerX, centerY, radius float64) solve.Measure {
	return picture(side, func(x, y float64) float64 {
		if math.Hypot(x-centerX, y-centerY) < radius {
			return 1
		}
		return 0
	})
}

// waves fills a grid with half-tones, as a photograph does.
func waves(side int, phase float64) solve.Measure {
	return picture(side, func(x, y float64) float64 { return 1.3 + math.Sin(7*x+phase)*math.Cos(5*y*phase) })
}

func randomMatrix(rows, columns int) solve.Problem {
	costs := scatter(7, rows, 1, make([]float64, columns)...)
	matrix := make([][]float64, rows)
	for i := range matrix {
		matrix[i] = costs.Point(i)
	}
	return solve.Problem{Cost: solve.Cost{Matrix: matrix}}
}

func written(t testing.TB, write func(io.Writer) error) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func decoded(t testing.TB, write func(io.Writer) error) image.Image {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(written(t, write)))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func moment(t testing.TB, subject viz.Subject, at float64) image.Image {
	t.Helper()
	return decoded(t, func(w io.Writer) error { return viz.MorphPNG(w, subject, at) })
}

// svgText checks that a figure is well-formed SVG of finite numbers, and returns its lines of text.
func svgText(t testing.TB, write func(io.Writer) error) string {
	t.Helper()
	document := written(t, write)
	if len(document) > 3e6 {
		t.Errorf("the SVG has %d bytes", len(document))
	}
	var lines []string
	for decoder := xml.NewDecoder(bytes.NewReader(document)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return strings.Join(lines, "\n")
		}
		if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !strings.Contains(" svg g path text image ", " "+token.Name.Local+" ") {
				t.Errorf("the SVG has a <%s>", token.Name.Local)
			}
			for _, attribute := range token.Attr {
				if attribute.Name.Local != "href" && hasNonNumber(attribute.Value) {
					t.Fatalf("%s=%.200q", attribute.Name.Local, attribute.Value)
				}
			}
		case xml.CharData:
			if line := strings.TrimSpace(string(token)); hasNonNumber(line) {
				t.Errorf("the figure says %q", line)
			} else if line != "" {
				lines = append(lines, line)
			}
		}
	}
}

func hasNonNumber(text string) bool {
	return strings.Contains(text, "NaN") || strings.Contains(text, "Inf")
}

func arrowsText(t testing.TB, subject viz.Subject) string {
	t.Helper()
	return svgText(t, func(w io.Writer) error { return viz.Arrows(w, subject, viz.SVG) })
}

// says checks that a figure's text has each phrase, wherever its lines break.
func says(t testing.TB, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(strings.ReplaceAll(text, "\n", " "), phrase) {
			t.Errorf("the figure does not say %q, but:\n%s", phrase, text)
		}
	}
}

// inkAt returns how far a pixel is from the color of the picture's corner.
func inkAt(picture image.Image, x, y int) float64 {
	r0, g0, b0, _ := picture.At(0, 0).RGBA()
	r, g, b, _ := picture.At(x, y).RGBA()
	return (math.Abs(float64(r)-float64(r0)) + math.Abs(float64(g)-float64(g0)) + math.Abs(float64(b)-float64(b0))) / (3 * 0xFFFF)
}

// inkOf returns the center of a picture's ink, as shares of its size, and its standard deviation across.
func inkOf(picture image.Image) (center r2.Vec, spread float64) {
	size := picture.Bounds().Size()
	total, squares := 0.0, 0.0
	for y := 0; y < size.Y; y += 3 {
		for x := 0; x < size.X; x += 3 {
			ink, at := inkAt(picture, x, y), r2.Vec{X: float64(x) / float64(size.X), Y: float64(y) / float64(size.Y)}
			total, squares, center = total+ink, squares+ink*at.X*at.X, r2.Add(center, r2.Scale(ink, at))
		}
	}
	center = r2.Scale(1/total, center)
	return center, math.Sqrt(squares/total - center.X*center.X)
}
