package upload

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestMergingKeepsTheCountTheMassAndTheCentroid(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 40 {
		points, dimensions, offset := 50+random.IntN(300), 1+random.IntN(5), float64(random.IntN(2))*5e6
		most := 1 + random.IntN(points-1)
		data := rowsOf(points, dimensions+1, ",", func(_, column int) string {
			if column == 0 {
				return fmt.Sprint(math.Exp(10 * random.NormFloat64()))
			}
			return fmt.Sprint(offset + random.NormFloat64())
		})
		whole, merged := read(t, data, Settings{Weight: "1"}), read(t, data, Settings{Weight: "1", MaxPoints: most})
		if whole.Merged || !merged.Merged || merged.Points != points || merged.Used != most || merged.Measure.Len() != most {
			t.Fatalf("%d points became %d, want %d", points, merged.Measure.Len(), most)
		}
		expectNote(t, merged.Notes, "merged")
		must(merged.summarize())
		expectClose(t, "the share of the mass", []float64{merged.TotalMass / whole.TotalMass}, []float64{1}, 1e-12)
		expectClose(t, "the centroid", merged.Centroid, whole.Centroid, 1e-8)
	}
}

func TestMergingKeepsClustersApart(t *testing.T) {
	data := rowsOf(1000, 1, "", func(row, _ int) string { return fmt.Sprint(float64(row) / 1000) }) + "500\n"
	r := read(t, data, Settings{MaxPoints: 4})
	if far := slices.Index(r.Measure.Coordinates, 500); far < 0 || r.Measure.Weights[far] != 1 {
		t.Errorf("the far point was merged away: %s", spell(r))
	}
	if r := read(t, strings.Repeat("1,2\n3,4\n", 50), Settings{MaxPoints: 10}); spell(r) != "1 2:50|3 4:50" {
		t.Errorf("duplicates gave %s", spell(r))
	}
	if r := read(t, rowsOf(8, 8, ",", ramp), Settings{MaxPoints: 10}); r.Merged {
		t.Error("a grid was merged")
	}
}
