package solve

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/kernel"
	"earthmover/solve/internal/parallel"
	"earthmover/solve/internal/simplex"
)

// leastShare is the share of a side's mass below which a point has none. Products of two stay in range.
const leastShare = 1e-120

// task is a checked problem, with the method that will solve it.
type task struct {
	problem Problem
	options Options
	row     *methodRow
	// sources and targets list the points that have mass, which are all that a method sees.
	sources, targets []int32
	// a and b hold every point's weight as the method takes it.
	a, b []float64
	// lowest and highest enclose the costs that are not huge.
	lowest, highest float64
	dearest         float64 // of all costs
	factors         bool    // whether the kernel factors by axis
}

// newTask refuses whatever can be known from the input, before anything large is allocated.
func newTask(problem Problem, options Options) (*task, error) {
	t := &task{options: options}
	var err error
	if err = options.check(); err != nil {
		return nil, err
	}
	if t.row, err = chooseMethod(options); err != nil {
		return nil, err
	}
	if t.problem, err = problem.completed(); err != nil {
		return nil, err
	}
	var targetErr error
	parallel.Both(10*min(t.problem.Source.Len(), t.problem.Target.Len()),
		func() { t.a, t.sources, err = t.weigh(t.problem.Source, "source") },
		func() { t.b, t.targets, targetErr = t.weigh(t.problem.Target, "target") })
	if err = cmp.Or(err, targetErr); err != nil {
		return nil, err
	}
	if t.problem.Cost.Kind == Matrix {
		return t, t.surveyMatrix()
	}
	return t, t.surveyPoints()
}

func (t *task) unbalanced() bool { return t.row.Unbalanced }

func (t *task) weigh(m Measure, side string) (weights []float64, withMass []int32, err error) {
	weights = m.Shares()
	withMass = make([]int32, 0, len(weights))
	for i, share := range weights {
		if share >= leastShare {
			withMass = append(withMass, int32(i))
		}
	}
	if t.unbalanced() && m.Weights != nil {
		if weights = m.Weights; !(floats.Sum(weights) > 1e-30 && floats.Sum(weights) < 1e30) {
			return nil, nil, refuse(side, "The %s's weights add up to %g. Unbalanced transport takes them as given: rescale them to between 1e-30 and 1e30.", side, floats.Sum(weights))
		}
	}
	return weights, withMass, nil
}

func (t *task) surveyPoints() error {
	cost := t.problem.Cost
	t.lowest, t.highest = cost.metric().Range(cost.points(t.problem.Source), cost.points(t.problem.Target))
	if t.dearest = t.highest; t.highest > 1e250 { // the vector exponential ends a little above
		return refuse("p", "With p = %v the costs between these points overflow. Lower p, or scale the points down.", cost.Exponent)
	}
	_, _, areGrids := t.problem.lattices(nil, nil)
	t.factors = areGrids && (t.options.Epsilon == 0 || kernel.Factors(t.highest, t.options.Epsilon))
	return t.checkSize()
}

func (t *task) surveyMatrix() error {
	survey := geom.SurveyMatrix(t.problem.Cost.Matrix)
	if t.lowest, t.highest, t.dearest = survey.Lowest, survey.Highest, survey.Dearest; survey.Invalid {
		if err := invalidCost(t.problem.Cost.Matrix); err != nil {
			return err
		}
	}
	if err := t.checkSize(); err != nil || !survey.Forbidden {
		return err
	}
	costs := selectCosts(t.problem.Cost.Matrix, t.sources, t.targets)
	if !slices.ContainsFunc(costs, func(row []float64) bool { return slices.Contains(row, math.Inf(1)) }) {
		return nil
	}
	if !t.row.honorsForbidden {
		return refuse("method", "%s cannot honor forbidden pairs (inf): its plan could put mass on one. Use auto, network-simplex or transport-simplex, or write a large cost instead.", t.row.Title)
	}
	a, b := geom.Select(t.problem.Source.Shares(), t.sources), geom.Select(t.problem.Target.Shares(), t.targets)
	if bottleneck := simplex.FindBottleneck(costs, a, b); bottleneck != nil {
		return t.infeasible(bottleneck, a, b)
	}
	return nil
}

func (t *task) infeasible(bottleneck *simplex.Bottleneck, a, b []float64) error {
	rows, supply := describeLines("row", bottleneck.Rows, t.sources, a)
	columns, demand := describeLines("column", bottleneck.Columns, t.targets, b)
	var cause string
	switch {
	case len(bottleneck.Columns) == 0:
		cause = fmt.Sprintf("%s has mass, but every pair that could take it is forbidden", rows)
	case len(bottleneck.Rows) == 0:
		cause = fmt.Sprintf("%s needs mass, but every pair that could bring it is forbidden", columns)
	case bottleneck.Transposed:
		cause = fmt.Sprintf("%s must get %.9g%% of the mass, but may get it only from %s, with %.9g%%", columns, 100*demand, rows, 100*supply)
	default:
		cause = fmt.Sprintf("%s must send %.9g%% of the mass, but may send it only to %s, with room for %.9g%%", rows, 100*supply, columns, 100*demand)
	}
	return refuse("cost_matrix", "The problem is infeasible: %s. Allow more pairs, or change the weights.", cause)
}

// describeLines names rows or columns by their 1-based numbers, and adds up their weights.
func describeLines(noun string, lines, original []int32, weights []float64) (string, float64) {
	const mostNamed = 12
	var names []string
	for _, line := range slices.Sorted(slices.Values(lines))[:min(len(lines), mostNamed)] {
		names = append(names, fmt.Sprint(original[line]+1))
	}
	if len(lines) > mostNamed {
		names = append(names, fmt.Sprintf("%d more", len(lines)-mostNamed))
	}
	total := floats.Sum(geom.Select(weights, lines))
	if last := len(names) - 1; last > 0 {
		return fmt.Sprintf("%ss %s and %s", noun, strings.Join(names[:last], ", "), names[last]), total
	}
	return noun + " " + strings.Join(names, ""), total
}

// layOut puts the points in the order that the method wants, and returns the problem as it sees it.
func (t *task) layOut() geom.Problem {
	switch cost := t.problem.Cost; {
	case cost.Kind != Matrix && !t.row.keepsOrder:
		t.order(cost.points(t.problem.Source), cost.points(t.problem.Target))
	case cost.Kind == Matrix && t.row.mergesMatrix:
		t.order(geom.NewMatrix(cost.Matrix, t.highest).Places())
	}
	geometry := t.problem.geometry(t.sources, t.targets, t.highest)
	return geom.Problem{
		Geometry: geometry, A: geom.Select(t.a, t.sources), B: geom.Select(t.b, t.targets),
		Scale: geom.TypicalCost(geometry, t.highest), Lowest: t.lowest, Highest: t.highest, Dearest: t.dearest,
	}
}

func (t *task) order(sources, targets geom.Points) {
	parallel.Both(100*min(len(t.sources), len(t.targets)), func() { geom.Order(sources, t.sources) }, func() { geom.Order(targets, t.targets) })
}

// settings returns the options that the method uses, with their defaults.
func (t *task) settings(problem geom.Problem) settings {
	s := settings{Problem: problem, epsilon: math.NaN(), rho: math.NaN(), parameters: t.options.Parameters,
		tolerance: cmp.Or(t.options.Tolerance, t.row.tolerance)}
	if slices.Contains(t.row.Options, "epsilon") {
		s.epsilon = cmp.Or(t.options.Epsilon, roundNumber(problem.Scale/200))
	}
	if t.unbalanced() {
		s.rho = cmp.Or(t.options.Rho, roundNumber(problem.Scale))
	}
	return s
}

// roundNumber keeps two digits, so that a reported default is easy to type again.
func roundNumber(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(max(x, 1e-200), 'e', 1, 64), 64)
	return rounded
}
