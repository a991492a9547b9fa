package viz_test

import (
	"image"
	"image/color"
	"io"
	"slices"
	"strings"
	"testing"

	"earthmover/solve"
	"earthmover/viz"
)

// hues counts the pixels of an area that are clearly orange, and those that are clearly blue.
func hues(picture image.Image, area image.Rectangle) (orange, blue int) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			switch c := color.NRGBAModel.Convert(picture.At(x, y)).(color.NRGBA); {
			case int(c.R) > int(c.B)+100:
				orange++
			case int(c.B) > int(c.R)+100:
				blue++
			}
		}
	}
	return orange, blue
}

func TestWhatIsLeftBehindStaysInTheMorph(t *testing.T) {
	for name, problem := range map[string]solve.Problem{
		"clouds": {Source: cloud([]float64{0, 0}, []float64{8, 0}), Target: cloud([]float64{10, 1}), Ceilings: true},
		"a line": {Source: cloud([]float64{0}, []float64{8}), Target: cloud([]float64{10}), Ceilings: true},
		"grids":  {Source: disc(32, 0.2, 0.5, 0.12), Target: disc(32, 0.8, 0.5, 0.12), Move: 0.5},
	} {
		subject := solved(t, problem, solve.Options{})
		first, last := moment(t, subject, 0), moment(t, subject, 1)
		left, right := last.Bounds(), last.Bounds()
		left.Max.X, right.Min.X = left.Dx()/2, left.Dx()/2
		whole, _ := hues(first, first.Bounds())
		stayed, strayed := hues(last, left)
		travelled, arrived := hues(last, right)
		if share := float64(stayed) / float64(whole); share < 0.35 || share > 0.7 || strayed > 0 || travelled > 0 || arrived == 0 {
			t.Errorf("%s: of %d orange pixels %d stay and %d travel; %d are blue at the target and %d at the source", name, whole, stayed, travelled, arrived, strayed)
		}
	}
}

func TestFiguresOfATableauKeepItsOrderAndAmounts(t *testing.T) {
	subject := solved(t, solve.Problem{
		Source: solve.Measure{Weights: []float64{50, 70}}, Target: solve.Measure{Weights: []float64{20, 30, 30}},
		Cost: solve.Cost{Matrix: [][]float64{{2, 3, 4}, {6, 5, 9}}}, Ceilings: true,
	}, solve.Options{})
	subject.Amounts, subject.SourceLabels, subject.TargetLabels = true, []string{"North", "South"}, []string{"Ash", "Birch", "Cedar"}
	arrows, heatmap := arrowsText(t, subject), svgText(t, func(w io.Writer) error { return viz.Heatmap(w, subject, viz.SVG) })
	says(t, arrows, "30 of 70", "Left behind")
	for _, text := range []string{arrows, heatmap} {
		if !slices.IsSorted([]int{0, strings.Index(text, "Ash"), strings.Index(text, "Birch"), strings.Index(text, "Cedar")}) {
			t.Errorf("the columns are out of order in %q", text)
		}
	}
}

func TestAListOfRoutesIsDrawnWithoutAllItsPairs(t *testing.T) {
	const count = 50_000
	ones := solve.Measure{Weights: slices.Repeat([]float64{1}, count)}
	problem := solve.Problem{Source: ones, Target: ones, Cost: solve.Cost{Kind: solve.Matrix}}
	for i := range count {
		problem.Cost.Routes = append(problem.Cost.Routes, solve.Route{Source: i, Target: count - 1 - i, Cost: float64(i % 7)})
	}
	subject := solved(t, problem, solve.Options{})
	says(t, arrowsText(t, subject), "#0 to #3124")
	says(t, svgText(t, func(w io.Writer) error { return viz.Heatmap(w, subject, viz.SVG) }), "50,000 points")
	if card := decoded(t, func(w io.Writer) error { return viz.PairThumbnail(w, subject) }); isPlain(card, card.Bounds().Inset(100)) {
		t.Error("the thumbnail shows no route")
	}
}

func TestRecolorKeepsTheColorsThatAreLeftBehind(t *testing.T) {
	subject := solved(t, solve.Problem{
		Source: cloud([]float64{0.2, 0.2, 0.2}, []float64{0.8, 0.8, 0.8}), Target: cloud([]float64{0.4, 0.2, 0.2}), Ceilings: true,
	}, solve.Options{})
	subject.Space = viz.Colors
	got := recolored(t, subject, &image.Gray{Pix: []byte{51, 204}, Stride: 2, Rect: image.Rect(0, 0, 2, 1)})
	for x, want := range []int{102, 204} {
		if red, _, _, _ := got.At(x, 0).RGBA(); max(int(red>>8)-want, want-int(red>>8)) > 6 {
			t.Errorf("pixel %d has %d of red, not %d", x, red>>8, want)
		}
	}
}

func TestThePreviewShowsADoubt(t *testing.T) {
	subject := exact(t, cloud([]float64{0, 0}), cloud([]float64{1, 1}))
	for _, subject.Doubt = range []string{"", "Every shop got 150%."} {
		preview := decoded(t, func(w io.Writer) error { return viz.Preview(w, subject) })
		if warns := inkAt(preview, 1130, 175) > 0.01; warns != (subject.Doubt != "") {
			t.Errorf("with the doubt %q, the preview has a warning: %v", subject.Doubt, warns)
		}
	}
}
