package solve_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"earthmover/solve"
)

// bell is a Gaussian on the bins 0, 1, 2, ...
func bell(bins int, mean, deviation float64) solve.Measure {
	m := solve.Measure{Dimensions: 1}
	for bin := range bins {
		distance := (float64(bin) - mean) / deviation
		m.Coordinates, m.Weights = append(m.Coordinates, float64(bin)), append(m.Weights, math.Exp(-distance*distance/2))
	}
	return m
}

// inOrder returns the cost of matching sorted points in their order, which on a line is the optimum.
func inOrder(p solve.Problem) (cost float64) {
	a, b := p.Source.Shares(), p.Target.Shares()
	for i, j := 0, 0; i < len(a) && j < len(b); {
		mass := min(a[i], b[j])
		cost, a[i], b[j] = cost+mass*pairCost(p, i, j), a[i]-mass, b[j]-mass
		if a[i] == 0 {
			i++
		} else {
			j++
		}
	}
	return cost
}

// wantEntropicOptimum checks that a run converged, to within the blur and the slack of the exact optimum.
func wantEntropicOptimum(t *testing.T, name string, result *solve.Result, points int, optimum, slack float64) {
	t.Helper()
	if result.Status == solve.Limit || !(result.MarginalError <= 1e-6) {
		t.Errorf("%s, %s: %s after %d steps, with the error %g", name, result.Method, result.Status, result.Iterations, result.MarginalError)
	}
	blur := result.Epsilon * math.Log(float64(points))
	if !(result.Objective >= optimum*(1-1e-9) && result.Objective <= optimum+blur+slack) {
		t.Errorf("%s, %s: the objective is %.12g, and the exact optimum %.12g", name, result.Method, result.Objective, optimum)
	}
}

func TestNearlyExactBlurOnBells(t *testing.T) {
	solveAll := func(problem solve.Problem, epsilons ...float64) {
		bins := problem.Source.Len()
		for _, form := range []solve.Problem{problem, asMatrix(problem)} {
			for _, method := range []string{"auto", "newton-primal", "newton-dual"} {
				for _, epsilon := range epsilons {
					result := proved(t, form, solve.Options{Method: method, Epsilon: epsilon})
					// Rounding may ship the marginal error across all bins.
					wantEntropicOptimum(t, fmt.Sprint(bins, " bins at ", epsilon), result, bins, inOrder(problem), 1e-6*float64(bins*bins))
				}
			}
		}
	}
	solveAll(solve.Problem{Source: bell(100, 30, 10), Target: bell(100, 40, 10)}, 0.1, 1e-5)
	for seed := range uint64(4) {
		random := seeded(seed)
		bins := 20 + random.IntN(30)
		side := func() solve.Measure { return bell(bins, float64(5+random.IntN(bins-10)), float64(2+random.IntN(3))) }
		solveAll(solve.Problem{Source: side(), Target: side()}, math.Pow(10, -6*random.Float64()))
	}
}

// The oracle is the optimum's own condition: the plan of the potentials gives each point the mass w exp(-potential / rho).
func TestUnbalancedWithAStiffPenalty(t *testing.T) {
	for seed := range uint64(24) {
		random := seeded(seed)
		problem, epsilon, rho := randomProblem(seed, 30, 40, 1+int(seed%3)), 1e-4, 1e5
		if seed >= 6 {
			epsilon, rho = math.Pow(10, -3-2*random.Float64()), math.Pow(10, 5*random.Float64())
		}
		if seed%2 == 0 {
			problem.Source.Weights, problem.Target.Weights = slices.Repeat([]float64{1. / 30}, 30), slices.Repeat([]float64{1. / 40}, 40)
		}
		result := mustSolve(t, problem, solve.Options{Epsilon: epsilon, Rho: rho})
		if result.Status != solve.Converged || result.Iterations > 3000 {
			t.Errorf("seed %d: %s after %d steps", seed, result.Status, result.Iterations)
		}
		a, b, f, g := problem.Source.Weights, problem.Target.Weights, result.SourcePotentials, result.TargetPotentials
		sums := make([]float64, len(a)+len(b))
		for i := range a {
			for j := range b {
				mass := a[i] * b[j] * math.Exp((f[i]+g[j]-pairCost(problem, i, j))/epsilon)
				sums[i], sums[len(a)+j] = sums[i]+mass, sums[len(a)+j]+mass
			}
		}
		weights := slices.Concat(a, b)
		for k, potential := range slices.Concat(f, g) {
			wantNear(t, fmt.Sprintf("seed %d: the mass of point %d", seed, k), sums[k], weights[k]*math.Exp(-potential/rho), 1e-5)
		}
	}
}

// withHugeCosts returns a matrix with 60% of its costs between 1e9 and 1e30. A small one often has to use some.
func withHugeCosts(random *rand.Rand, most int) solve.Problem {
	sources, targets := 2+random.IntN(most), 2+random.IntN(most)
	huge := func() float64 { return math.Pow(10, 9+21*random.Float64()) }
	if random.IntN(3) == 0 {
		same := huge()
		huge = func() float64 { return same }
	}
	if random.IntN(3) == 0 {
		targets = sources
	}
	costs := make([][]float64, sources)
	for i := range costs {
		costs[i] = randomValues(random, targets)
		for j := range costs[i] {
			if random.Float64() < 0.6 {
				costs[i][j] = huge()
			}
		}
	}
	problem := solve.Problem{Cost: solve.Cost{Matrix: costs}}
	if random.IntN(2) == 0 {
		problem.Source.Weights, problem.Target.Weights = randomValues(random, sources), randomValues(random, targets)
	}
	return problem
}

func TestEntropicAmongHugeCosts(t *testing.T) {
	for seed := range uint64(40) {
		problem := withHugeCosts(seeded(seed), 5+int(seed))
		optimum := mustSolve(t, problem, solve.Options{}).Cost
		for _, method := range []string{"sinkhorn-accelerated", "newton-dual"} {
			result := proved(t, problem, solve.Options{Method: method, Epsilon: 0.01})
			if result.Status == solve.Limit || !(result.MarginalError <= 1e-6) {
				t.Errorf("seed %d, %s: %s after %d steps, with the error %g", seed, method, result.Status, result.Iterations, result.MarginalError)
			}
			blur := 0.01 * math.Log(float64(len(problem.Cost.Matrix)))
			if !near(result.ObjectiveBound, optimum, 1e-4, blur) {
				t.Errorf("seed %d, %s: the objective's bound is %g, and the exact optimum %g", seed, method, result.ObjectiveBound, optimum)
			}
		}
	}
}

func TestInteriorPointAmongHugeCosts(t *testing.T) {
	problems := []solve.Problem{{Source: line(0, 1, 1e7), Target: line(1.1, 0.1, 1e7)}, matrix([]float64{0.25, 1e20}, []float64{1e29, 0.5})}
	for seed := range uint64(80) {
		problems = append(problems, withHugeCosts(seeded(seed), 3+int(seed/2)))
	}
	for k, problem := range problems {
		result := proved(t, problem, solve.Options{Method: "interior-point"})
		if result.Status == solve.Limit || result.Iterations > 40 {
			t.Errorf("problem %d: %s after %d steps", k, result.Status, result.Iterations)
		}
		optimum := mustSolve(t, problem, solve.Options{}).Cost
		wantNear(t, fmt.Sprint("the cost of problem ", k), result.Cost, optimum, 1.1e-8)
		wantNear(t, fmt.Sprint("the bound of problem ", k), result.LowerBound, optimum, 1.1e-8)
	}
}
