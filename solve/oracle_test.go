package solve_test

import (
	"math"
	"math/big"
	"slices"

	"earthmover/solve"
)

// The oracle works in rational numbers from the weights and coordinates as given, so it has no rounding of its own.
// It shares nothing with the library, not even the algorithm.

func rational(x float64) *big.Rat  { return new(big.Rat).SetFloat64(x) }
func plus(x, y *big.Rat) *big.Rat  { return new(big.Rat).Add(x, y) }
func minus(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }
func times(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }

func nearest(x *big.Rat) float64 {
	value, _ := x.Float64()
	return value
}

type exactProblem struct {
	a, b  []*big.Rat
	costs [][]*big.Rat // nil where a pair is forbidden
}

// exactly takes a matrix, the Manhattan cost, or an even power of the distance.
func exactly(p solve.Problem) (e exactProblem) {
	shares := func(m solve.Measure) (shares []*big.Rat) {
		total := new(big.Rat)
		for _, weight := range m.Weights {
			total = plus(total, rational(weight))
		}
		for _, weight := range m.Weights {
			shares = append(shares, new(big.Rat).Quo(rational(weight), total))
		}
		return shares
	}
	e.a, e.b = shares(p.Source), shares(p.Target)
	for i := range e.a {
		e.costs = append(e.costs, nil)
		for j := range e.b {
			e.costs[i] = append(e.costs[i], exactCost(p, i, j))
		}
	}
	return e
}

func exactCost(p solve.Problem, i, j int) *big.Rat {
	if p.Cost.Matrix != nil {
		return rational(p.Cost.Matrix[i][j])
	}
	squared, manhattan := new(big.Rat), new(big.Rat)
	for axis, x := range p.Source.Point(i) {
		gap := minus(rational(x), rational(p.Target.Point(j)[axis]))
		squared, manhattan = plus(squared, times(gap, gap)), plus(manhattan, new(big.Rat).Abs(gap))
	}
	if p.Cost.Kind == solve.Manhattan {
		return manhattan
	}
	cost := squared
	for power := 2.0; power < p.Cost.Exponent; power += 2 {
		cost = times(cost, squared)
	}
	return cost
}

// inWholeNumbers multiplies by the common denominator, which is far quicker to add with.
func inWholeNumbers(values []*big.Rat) (whole []*big.Int, denominator *big.Int) {
	denominator = big.NewInt(1)
	for _, x := range values {
		if x != nil {
			denominator.Mul(denominator, new(big.Int).Quo(x.Denom(), new(big.Int).GCD(nil, nil, denominator, x.Denom())))
		}
	}
	whole = make([]*big.Int, len(values))
	for k, x := range values {
		if x != nil {
			whole[k] = times(x, new(big.Rat).SetInt(denominator)).Num()
		}
	}
	return whole, denominator
}

func (e exactProblem) optimum() *big.Rat {
	cost, _ := e.ship(big.NewRat(1, 1))
	return cost
}

// ship sends up to an amount along one cheapest path after another, each found by Bellman and Ford's method.
func (e exactProblem) ship(wanted *big.Rat) (cost, shipped *big.Rat) {
	m, n := len(e.a), len(e.b)
	left, massUnit := inWholeNumbers(slices.Concat(e.a, e.b, []*big.Rat{wanted}))
	costs, costUnit := inWholeNumbers(slices.Concat(e.costs...))
	flows, total := make([]big.Int, m*n), new(big.Int)
	for {
		distances, by := make([]*big.Int, m+n), slices.Repeat([]int{-1}, m+n)
		for i := range m {
			if left[i].Sign() > 0 {
				distances[i] = new(big.Int)
			}
		}
		for changed, length := true, new(big.Int); changed; {
			changed = false
			for k, cost := range costs {
				i, j := k/n, m+k%n
				if cost != nil && distances[i] != nil && (length.Add(distances[i], cost) != nil && distances[j] == nil || length.Cmp(distances[j]) < 0) {
					distances[j], by[j], changed = new(big.Int).Set(length), k, true
				}
				if flows[k].Sign() > 0 && distances[j] != nil && (length.Sub(distances[j], cost) != nil && distances[i] == nil || length.Cmp(distances[i]) < 0) {
					distances[i], by[i], changed = new(big.Int).Set(length), k, true
				}
			}
		}
		end := -1
		for j := m; j < m+n; j++ {
			if left[j].Sign() > 0 && distances[j] != nil && (end < 0 || distances[j].Cmp(distances[end]) < 0) {
				end = j
			}
		}
		if end < 0 || left[m+n].Sign() == 0 {
			return new(big.Rat).SetFrac(total, costUnit.Mul(massUnit, costUnit)), minus(wanted, new(big.Rat).SetFrac(left[m+n], massUnit))
		}
		gaining, losing := []*big.Int{}, []*big.Int{left[end], left[m+n]}
		for j := end; ; {
			i := by[j] / n
			if gaining = append(gaining, &flows[by[j]]); by[i] < 0 {
				losing = append(losing, left[i])
				break
			}
			losing, j = append(losing, &flows[by[i]]), m+by[i]%n
		}
		amount := new(big.Int).Set(slices.MinFunc(losing, (*big.Int).Cmp))
		for _, x := range gaining {
			x.Add(x, amount)
		}
		for _, x := range losing {
			x.Sub(x, amount)
		}
		total.Add(total, amount.Mul(amount, distances[end]))
	}
}

// check holds a result against the optimum. The lower bound and the potentials get no allowance at all.
func (e exactProblem) check(t failer, result *solve.Result, optimum *big.Rat) {
	t.Helper()
	best := nearest(optimum)
	for _, p := range result.History {
		if !math.IsNaN(p.LowerBound) && rational(p.LowerBound).Cmp(optimum) > 0 || p.Cost < best-1e-9*math.Abs(best) {
			t.Fatalf("%s, step %d of %d: %v and %v do not hold %v", result.Method, p.Iteration, result.Iterations, p.LowerBound, p.Cost, best)
		}
		if (result.Status == solve.Limit || result.Status == solve.Cancelled) && (p.Cost < result.Cost || p.LowerBound > result.LowerBound) {
			t.Fatalf("%s stops between %v and %v, but step %d had %v and %v", result.Method, result.LowerBound, result.Cost, p.Iteration, p.LowerBound, p.Cost)
		}
	}
	if result.Status == solve.Optimal && !(result.Cost-result.LowerBound <= 1.001e-9*math.Abs(result.Cost)) {
		t.Fatalf("%s: optimal between %v and %v", result.Method, result.LowerBound, result.Cost)
	}
	for i, f := range result.SourcePotentials {
		for j, g := range result.TargetPotentials {
			if cost := e.costs[i][j]; cost != nil && plus(rational(f), rational(g)).Cmp(cost) > 0 {
				t.Fatalf("%s: the potentials %v + %v exceed the cost %v of pair %d, %d", result.Method, f, g, nearest(cost), i, j)
			}
		}
	}
}
