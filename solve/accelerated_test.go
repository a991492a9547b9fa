package solve_test

import (
	"math"
	"testing"

	"earthmover/solve"
)

func TestAcceleratedOnMergedPoints(t *testing.T) {
	problem := randomProblem(6, 1300, 1100, 2)
	want := mustSolve(t, problem, solve.Options{Method: "newton-dual", Epsilon: 0.004, Tolerance: 1e-9})
	got := proved(t, problem, solve.Options{Epsilon: 0.004, Tolerance: 1e-9})
	wantNear(t, "the objective", got.Objective, want.Objective, 1e-7)
	proved(t, problem, solve.Options{Epsilon: 0.004, MaxIterations: 3})
}

// Without the pyramid, these take half as many sweeps again as are allowed here.
func TestAcceleratedTakesFewSweepsAtAnyBlur(t *testing.T) {
	problem := solve.Problem{Source: blob(96, 96, 0.3, 0.4), Target: blob(96, 96, 0.6, 0.7)}
	for epsilon, most := range map[float64]int{1e-3: 50, 2e-4: 90} {
		result := mustSolve(t, problem, solve.Options{Epsilon: epsilon})
		if result.Status != solve.Converged || result.Iterations > most {
			t.Errorf("epsilon %g: %s after %d sweeps", epsilon, result.Status, result.Iterations)
		}
	}
}

// A matrix has no places, so it is solved without a pyramid.
func TestAcceleratedOnTargetsThatFillNoLattice(t *testing.T) {
	for name, place := range map[string]func(point []float64, index int){
		"one place":  func(p []float64, _ int) { clear(p[:3]) },
		"a line":     func(p []float64, _ int) { p[1], p[2] = p[0], p[0] },
		"a plane":    func(p []float64, _ int) { p[1] = 0.5 },
		"two clumps": func(p []float64, j int) { p[0], p[1], p[2] = float64(j%2)+p[0]/1e3, p[1]/1e3, p[2]/1e3 },
		"an outlier": func(p []float64, j int) { p[0] += 20 * float64(1-min(j, 1)) },
	} {
		problem := randomProblem(11, 90, 120, 3)
		for j := range problem.Target.Len() {
			place(problem.Target.Coordinates[3*j:], j)
		}
		options := solve.Options{Epsilon: 0.005, Tolerance: 1e-10}
		wantNear(t, name, proved(t, problem, options).Objective, mustSolve(t, asMatrix(problem), options).Objective, 1e-8)
	}
}

// The dual hardly sees the potential of an all but empty cell, so nothing in it holds a step back.
func TestAcceleratedOnWeightsOfEverySize(t *testing.T) {
	for seed := range uint64(400) {
		random := seeded(seed)
		side := func() solve.Measure {
			width, height := 1+random.IntN(6), 1+random.IntN(6)
			grid := solve.Grid(width, height, randomValues(random, width*height))
			for cell, x := range grid.Weights {
				grid.Weights[cell] = math.Pow(x, 30)
			}
			return grid
		}
		problem := solve.Problem{Source: side(), Target: side()}
		if result := proved(t, problem, solve.Options{Method: "sinkhorn-accelerated"}); result.Status == solve.Limit {
			t.Errorf("seed %d: the error is %v after %d sweeps", seed, result.MarginalError, result.Iterations)
		}
	}
}
