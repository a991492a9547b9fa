package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"earthmover/cmd/internal/harness"
	"earthmover/solve"
)

// exactly times the library in this process.
func exactly(_ *instance, in input) (timing, error) {
	result, err := solve.Solve(context.Background(), in.problem, solve.Options{})
	if err != nil {
		return timing{}, err
	}
	if result.Status != solve.Optimal {
		return timing{}, fmt.Errorf("%s ended %s", in.name, result.Status)
	}
	return timing{Seconds: result.Elapsed.Seconds(), Cost: result.Cost}, nil
}

// partial times problems that leave mass behind beside the balanced ones on the same points.
func (b *bench) partial() error {
	pictures, err := b.pictures(128, 3)
	if err != nil {
		return err
	}
	var large []input
	for _, shape := range cloudShapes[:3] {
		large = append(large, clouds(shape, 50_000, 2, ""))
	}
	harness.Header("Exact, the solver alone. Times as long as the balanced problem (least to most).", "inputs", "balanced", "half as much supply again", "`move` 0.9", "`move` 0.5")
	for k, inputs := range [][]input{pictures, large} {
		var times [4][]float64
		for _, in := range inputs {
			for variant, problem := range partialVariants(in.problem) {
				t, err := typical(exactly, nil, input{name: in.name, problem: problem})
				if err != nil {
					return err
				}
				times[variant] = append(times[variant], t.Seconds)
			}
		}
		cells := []any{[]string{"3 pairs of 128 x 128 pictures", "3 pairs of 2-D clouds of 50,000"}[k], duration(stat.GeometricMean(times[0], nil))}
		for _, ratios := range times[1:] {
			floats.Div(ratios, times[0])
			cells = append(cells, fmt.Sprintf("**%.1f** (%.1f to %.1f)", stat.GeometricMean(ratios, nil), floats.Min(ratios), floats.Max(ratios)))
		}
		harness.Row(strings.Repeat("|%s", len(cells))[1:], cells...)
	}
	return nil
}

func partialVariants(balanced solve.Problem) []solve.Problem {
	surplus, most, half := balanced, balanced, balanced
	surplus.Source.Weights, surplus.Target.Weights, surplus.Ceilings = balanced.Source.Shares(), balanced.Target.Shares(), true
	floats.Scale(1.5, surplus.Source.Weights)
	most.Move, half.Move = 0.9, 0.5
	return []solve.Problem{balanced, surplus, most, half}
}

//go:embed matching.py
var matchingScript string

// routes times the assignment of 50,000 sources over 10 routes each, beside SciPy.
func (b *bench) routes() error {
	harness.Header("50,000 sources, 50,000 targets and 500,000 routes, the solver alone.", "routes", "ours", "SciPy", "times faster")
	var ratios []float64
	var version string
	for _, kind := range []struct {
		name         string
		reach, steps int
	}{{"to anywhere", 50_000, 1 << 50}, {"to anywhere, whole costs up to 100", 50_000, 100}, {"to the nearest 100 on a ring", 100, 1 << 50}} {
		in, rows := assignment(50_000, kind.reach, kind.steps)
		path, err := b.writeTable("from,to,cost\n", rows)
		if err != nil {
			return err
		}
		scipy := func(*instance, input) (timing, error) {
			output, err := exec.Command(b.Python, "-c", matchingScript, path).Output()
			if err != nil {
				return timing{}, fmt.Errorf("%s could not run SciPy (on Debian, install python3-scipy): %w", b.Python, err)
			}
			var answer struct {
				timing
				Version string
			}
			err = json.Unmarshal(output, &answer)
			version = answer.Version
			return answer.timing, err
		}
		ours, theirs, err := workload{ours: exactly, peer: scipy, agreement: 1e-8}.race(nil, in)
		if err != nil {
			return err
		}
		ratios = append(ratios, theirs/ours)
		harness.Row("%s|%s|%s|%.1f", kind.name, duration(ours), duration(theirs), theirs/ours)
	}
	harness.Row("geometric mean|||**%.1f**", stat.GeometricMean(ratios, nil))
	fmt.Printf("\nThe peer is SciPy %s.\n", version)
	return nil
}

// assignment gives each source the route to its own number, so that there is a plan, and nine more within reach.
func assignment(size, reach, steps int) (in input, rows [][]float64) {
	random, ones := rand.New(rand.NewPCG(uint64(reach), uint64(steps))), slices.Repeat([]float64{1}, size)
	in = input{name: "routes", problem: solve.Problem{Source: solve.Measure{Weights: ones}, Target: solve.Measure{Weights: ones}}}
	for i := range size {
		targets := []int{i}
		for len(targets) < 10 {
			if j := (i + size + random.IntN(reach) - reach/2) % size; !slices.Contains(targets, j) {
				targets = append(targets, j)
			}
		}
		slices.Sort(targets)
		for _, j := range targets {
			cost := math.Ceil((1-random.Float64())*float64(steps)) * (100 / float64(steps))
			in.problem.Cost.Routes = append(in.problem.Cost.Routes, solve.Route{Source: i, Target: j, Cost: cost})
			rows = append(rows, []float64{float64(i), float64(j), cost})
		}
	}
	return in, rows
}
