package viz

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"earthmover/solve"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
)

// sceneAsRead is a scene as the browser gets it, with its arrays under names such as "plan.mass".
type sceneAsRead struct {
	scene
	Arrays []sceneArray
	values map[string][]float64
	packed []byte
}

func readScene(t testing.TB, subject Subject, mostCells int) *sceneAsRead {
	t.Helper()
	var written bytes.Buffer
	if err := Scene(&written, subject, mostCells); err != nil {
		t.Fatal(err)
	}
	read := &sceneAsRead{values: map[string][]float64{}, packed: written.Bytes()}
	if err := json.Unmarshal(written.Next(int(binary.LittleEndian.Uint32(written.Next(4)))), read); err != nil {
		t.Fatal(err)
	}
	for _, array := range read.Arrays {
		data, values, last := written.Next(array.Planes*array.Length), make([]float64, array.Length), int64(0)
		for i := range values {
			word := uint64(0)
			for plane := range array.Planes {
				word = word<<8 | uint64(data[plane*array.Length+i])
			}
			values[i] = math.Float64frombits(word << (64 - 8*array.Planes))
			if array.Integer {
				last += int64(word>>1) ^ -int64(word&1)
				values[i] = float64(last)
			}
		}
		read.values[array.Owner+"."+array.Name] = values
	}
	if written.Len() > 0 {
		t.Fatalf("%d bytes follow the last array", written.Len())
	}
	return read
}

// carried adds up the plan's mass at each point of a side.
func (s *sceneAsRead) carried(side string) []float64 {
	sums := make([]float64, len(s.values[side+".weight"]))
	for k, point := range s.values["plan."+side] {
		sums[int(point)] += s.values["plan.mass"][k]
	}
	return sums
}

func sceneSubject(t testing.TB, problem solve.Problem, options solve.Options) Subject {
	t.Helper()
	result, err := solve.Solve(t.Context(), problem, options)
	if err != nil {
		t.Fatal(err)
	}
	return Subject{Problem: problem, Result: result}
}

func sceneCloud(count, dimensions int, offset float64) solve.Measure {
	random := rand.New(rand.NewPCG(uint64(count), uint64(dimensions)))
	cloud := solve.Measure{Dimensions: dimensions}
	for range count {
		cloud.Weights = append(cloud.Weights, 1+random.Float64())
		for range dimensions {
			cloud.Coordinates = append(cloud.Coordinates, offset+random.Float64())
		}
	}
	return cloud
}

func sceneWaves(width, height int, phase float64) solve.Measure {
	cells := make([]float64, width*height)
	for i := range cells {
		cells[i] = max(0, 0.8+math.Sin(phase+7*float64(i%width)/float64(width))*math.Cos(5*float64(i/width)/float64(height)))
	}
	return solve.Grid(width, height, cells)
}

func TestSceneKeepsThePlanTrue(t *testing.T) {
	pacific := solve.Cloud([][]float64{{175, -37}, {-157, 21}, {140, 36}}, nil)
	for name, c := range map[string]struct {
		problem    solve.Problem
		view, path string
	}{
		"line":        {solve.Problem{Source: sceneCloud(300, 1, 0), Target: sceneCloud(200, 1, 1)}, "line", "straight"},
		"far away":    {solve.Problem{Source: sceneCloud(400, 2, 5e6), Target: sceneCloud(30, 2, 5e6)}, "plane", "straight"},
		"space":       {solve.Problem{Source: sceneCloud(300, 3, 0), Target: sceneCloud(200, 3, 1)}, "space", "straight"},
		"projected":   {solve.Problem{Source: sceneCloud(50, 7, 0), Target: sceneCloud(40, 7, 1)}, "space", "straight"},
		"one point":   {solve.Problem{Source: sceneCloud(1, 2, 0), Target: sceneCloud(1, 2, 0)}, "plane", "straight"},
		"one cell":    {solve.Problem{Source: solve.Grid(1, 1, []float64{1}), Target: solve.Grid(1, 3, []float64{1, 0, 2})}, "plane", "straight"},
		"pooled":      {solve.Problem{Source: sceneWaves(45, 31, 0), Target: sceneWaves(20, 70, 2)}, "plane", "straight"},
		"grid, cloud": {solve.Problem{Source: sceneWaves(45, 31, 0), Target: sceneCloud(9, 2, 0)}, "plane", "straight"},
		"sphere":      {solve.Problem{Source: sceneCloud(20, 3, 0), Target: sceneCloud(30, 3, -1), Cost: solve.Cost{Kind: solve.Spherical}}, "space", "sphere"},
		"date line":   {solve.Problem{Source: pacific, Target: solve.Cloud([][]float64{{-122, 38}}, nil), Cost: solve.Cost{Kind: solve.GreatCircle}}, "map", "greatcircle"},
		"matrix":      {solve.Problem{Cost: solve.Cost{Matrix: [][]float64{{3, -1, math.Inf(1)}, {2, 7, 1}}}}, "matrix", "straight"},
	} {
		t.Run(name, func(t *testing.T) {
			subject := sceneSubject(t, c.problem, solve.Options{})
			s := readScene(t, subject, 32)
			if s.View != c.view || s.Path != c.path || s.Sampled || s.Projected != (name == "projected") {
				t.Errorf("view %s, path %s, sampled %v, projected %v", s.View, s.Path, s.Sampled, s.Projected)
			}
			if cost := floats.Dot(s.values["plan.mass"], s.values["plan.cost"]); !scalar.EqualWithinAbsOrRel(cost, subject.Result.Cost, 1e-12, 1e-8) {
				t.Errorf("the scene costs %v, and the plan %v", cost, subject.Result.Cost)
			}
			if arrows := s.values["arrows.mass"]; len(arrows) > 300 || floats.Sum(arrows) < 0.9 {
				t.Errorf("%d arrows carry %v", len(arrows), floats.Sum(arrows))
			}
			for _, side := range []string{"source", "target"} {
				weight := s.values[side+".weight"]
				if !floats.EqualApprox(s.carried(side), weight, 1e-9) {
					t.Errorf("the shipments miss the %s's weights", side)
				}
				order := sceneColumn(s.values[side+".order"], func(i float64) int { return int(i) })
				if slices.Sort(order); !slices.Equal(order, withMass(weight)) {
					t.Errorf("the %s's order does not list each point with mass once", side)
				}
				for _, x := range s.values[side+".position"] {
					if !(math.Abs(x) <= 0.5+1e-6) {
						t.Fatalf("a position of the %s is %v", side, x)
					}
				}
			}
		})
	}
}

func TestScenePositionsGiveBackTheCoordinates(t *testing.T) {
	problem := solve.Problem{Source: sceneCloud(3000, 3, 5e6), Target: sceneCloud(5, 3, 5e6)}
	s := readScene(t, Subject{Problem: problem}, 0)
	for k, position := range s.values["source.position"] {
		if got, want := position/s.Scale[k%3]+s.Center[k%3], problem.Source.Coordinates[k]; math.Abs(got-want) > 1e-6 {
			t.Fatalf("coordinate %d is %v, not %v", k, got, want)
		}
	}
	if shipments := len(s.values["plan.mass"]); shipments != 0 {
		t.Errorf("a problem alone has %d shipments", shipments)
	}
}

func TestScenePoolsCellsInPlace(t *testing.T) {
	subject := Subject{Problem: solve.Problem{Source: sceneWaves(64, 32, 0), Target: sceneWaves(8, 8, 0)}}
	s := readScene(t, subject, 16)
	want := sceneGrid{Width: 16, Height: 8, Block: 4, FullWidth: 64, FullHeight: 32, Left: -0.5 + 1.0/32, Top: 0.25 - 1.0/32, Step: 1.0 / 16}
	if *s.Source.Grid != want || s.Target.Grid.Block != 1 {
		t.Errorf("the grids are %+v and %+v", s.Source.Grid, s.Target.Grid)
	}
	if whole := readScene(t, subject, 0).Source.Grid; whole.Width != 64 {
		t.Errorf("without a limit the grid is %+v", whole)
	}
}

func TestSceneSaysWhenItIsASample(t *testing.T) {
	for points, sampled := range map[int]bool{30: false, 600: true} {
		problem := solve.Problem{Source: sceneCloud(points, 2, 0), Target: sceneCloud(points+1, 2, 0)}
		s := readScene(t, sceneSubject(t, problem, solve.Options{Method: "sinkhorn", Epsilon: 0.5}), 0)
		if total := floats.Sum(s.values["plan.mass"]); s.Sampled != sampled || math.Abs(total-1) > 1e-5 {
			t.Errorf("%d points: sampled %v, mass %v", points, s.Sampled, total)
		}
	}
}

func TestSceneSampleEndsInTheTargetPicture(t *testing.T) {
	problem := solve.Problem{Source: sceneWaves(32, 32, 0), Target: sceneWaves(32, 32, 2)}
	s := readScene(t, sceneSubject(t, problem, solve.Options{Method: "sinkhorn", Epsilon: 0.1}), 0)
	if missed := floats.Distance(s.carried("target"), s.values["target.weight"], 1); !s.Sampled || missed > 1e-3 {
		t.Errorf("sampled %v, and off the target by %v", s.Sampled, missed)
	}
}

func TestSceneOfAnUnbalancedPlanKeepsTheWeightsAsGiven(t *testing.T) {
	problem := solve.Problem{Source: solve.Cloud([][]float64{{0}}, []float64{2}), Target: solve.Cloud([][]float64{{1}}, []float64{8})}
	s := readScene(t, sceneSubject(t, problem, solve.Options{Epsilon: 1, Rho: 1}), 0)
	got := slices.Concat(s.values["source.weight"], s.values["target.weight"], s.values["source.moved"], s.values["target.moved"])
	if !floats.EqualApprox(got, []float64{2, 8, 4.54969, 4.54969}, 1e-4) {
		t.Errorf("weights and moved masses are %v", got)
	}
}

func TestSceneIsCompact(t *testing.T) {
	s := readScene(t, sceneSubject(t, solve.Problem{Source: sceneWaves(80, 80, 0), Target: sceneWaves(80, 80, 2)}, solve.Options{}), 0)
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	_, _ = zipper.Write(s.packed)
	zipper.Close()
	if perShipment := zipped.Len() / len(s.values["plan.mass"]); perShipment > 14 {
		t.Errorf("the scene takes %d bytes for each shipment", perShipment)
	}
	if !floats.EqualFunc(s.carried("target"), s.values["target.weight"], func(a, b float64) bool { return scalar.EqualWithinAbsOrRel(a, b, 1e-14, 2e-6) }) {
		t.Error("shortened masses are not true to six digits")
	}
}
