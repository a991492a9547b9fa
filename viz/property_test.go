package viz_test

import (
	"io"
	"math"
	"math/rand/v2"
	"testing"

	"earthmover/solve"
	"earthmover/viz"
)

// awkward returns a small cloud with repeated points, flat axes, and weights that are zero or far apart.
func awkward(random *rand.Rand, dimensions int, scale, offset float64) solve.Measure {
	m := solve.Measure{Dimensions: dimensions}
	levels := 1 + random.IntN(4)
	for i := range []int{1, 2, 9, 45, 300}[random.IntN(5)] {
		for range dimensions {
			m.Coordinates = append(m.Coordinates, offset+scale*float64(random.IntN(levels*levels*levels))/64)
		}
		weight := []float64{1, 1, 1e-14, 1e6, 0}[random.IntN(5)]
		if i == 0 {
			weight = 1
		}
		m.Weights = append(m.Weights, weight)
	}
	return m
}

func TestAwkwardProblemsGiveSoundFigures(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 0))
		dimensions, scale, offset := 1+random.IntN(4), math.Pow(10, float64(random.IntN(25)-12)), []float64{0, -3, 5e6}[random.IntN(3)]
		space := []viz.Space{viz.Plain, viz.LonLat, viz.Colors}[random.IntN(3)]
		problem := solve.Problem{Source: awkward(random, dimensions, scale, offset), Target: awkward(random, dimensions, scale, offset)}
		options := solve.Options{Method: []string{"multiscale", "sinkhorn"}[random.IntN(2)], MaxIterations: 1 + random.IntN(40)}
		t.Run("", func(t *testing.T) {
			t.Parallel()
			subject := solved(t, problem, options)
			subject.Space = space
			says(t, arrowsText(t, subject), "Where the mass goes")
			says(t, svgText(t, func(w io.Writer) error { return viz.Heatmap(w, subject, viz.SVG) }), "The plan")
			says(t, svgText(t, func(w io.Writer) error { return viz.Curves(w, []*solve.Result{subject.Result}, viz.BySeconds, viz.SVG) }), "Seconds")
			written(t, func(w io.Writer) error { return viz.Preview(w, subject) })
		})
	}
}

func TestTheBusiestFiguresStayUnderThreeMegabytes(t *testing.T) {
	dense := solve.Options{Method: "sinkhorn", Epsilon: 1}
	for name, subject := range map[string]viz.Subject{
		"ribbons": solved(t, randomMatrix(40, 40), dense),
		"dots":    exact(t, scatter(1, 1500, 1, 0, 0, 0), scatter(1, 1500, 1, 0.1, 0, 0)),
	} {
		for _, format := range []viz.Format{viz.PNG, viz.SVG, viz.PDF} {
			if size := len(written(t, func(w io.Writer) error { return viz.Arrows(w, subject, format) })); size >= 3e6 {
				t.Errorf("%s as %s: %d bytes", name, format, size)
			}
		}
	}
}
