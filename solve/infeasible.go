package solve

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"earthmover/solve/internal/geom"
	"earthmover/solve/internal/simplex"
)

// checkFeasible refuses a problem whose forbidden pairs leave no way to move its mass.
func (t *task) checkFeasible(geometry geom.Geometry) error {
	rows := lines{"row", t.problem.Source.Labels, t.sources, geom.Select(t.a, t.sources)}
	columns := lines{"column", t.problem.Target.Labels, t.targets, geom.Select(t.b, t.targets)}
	floats.Scale(t.totals.supply/t.totals.moved, rows.weights)
	floats.Scale(t.totals.demand/t.totals.moved, columns.weights)
	bottleneck := simplex.FindBottleneck(geometry, rows.weights, columns.weights, 1)
	if bottleneck == nil {
		return nil
	}
	// Ceilings are amounts, and so are the weights of named places if both sides have the same total.
	smaller := min(t.totals.supply, t.totals.demand)
	say := func(share float64) string { return fmt.Sprintf("%.9g%% of the mass", 100*share*t.totals.moved/smaller) }
	if t.problem.Ceilings || rows.labels != nil && t.problem.Target.total() == t.totals.supply {
		say = func(share float64) string { return fmt.Sprintf("%.9g", share*t.totals.moved) }
	}
	// The fault lies with the side that has less to spare, or else with the one that is quicker to name.
	stranded, needy := bottleneck.Stranded, bottleneck.Needy
	size := func(c simplex.Cut) int { return len(c.Points) + len(c.Partners) }
	cause := rows.blame(stranded, columns, say, "has mass, but every pair that could take it is forbidden", "must send %s, but may send it only to %s, with room for %s")
	if t.totals.demand < t.totals.supply || t.totals.demand == t.totals.supply && size(needy) < size(stranded) {
		cause = columns.blame(needy, rows, say, "needs mass, but every pair that could bring it is forbidden", "must get %s, but may get it only from %s, with %s")
	}
	refusal := &InputError{Field: "cost_matrix", Move: bottleneck.Movable * t.totals.moved / smaller}
	if refusal.Move < 1e-12 {
		refusal.Move, bottleneck.Movable = 0, 0
	}
	refusal.Message = fmt.Sprintf("The problem is infeasible: %s. At most %s can be moved. Allow more pairs, or change the weights.", cause, say(bottleneck.Movable))
	return refusal
}

// lines are the rows or the columns that have mass.
type lines struct {
	noun    string
	labels  []string
	points  []int32
	weights []float64
}

func (l lines) blame(cut simplex.Cut, others lines, say func(float64) string, alone, short string) string {
	if len(cut.Partners) > 0 {
		return l.name(cut.Points) + " " + fmt.Sprintf(short, say(floats.Sum(geom.Select(l.weights, cut.Points))),
			others.name(cut.Partners), say(floats.Sum(geom.Select(others.weights, cut.Partners))))
	}
	if len(cut.Points) > 1 {
		alone = strings.NewReplacer("has ", "have ", "needs ", "need ").Replace(alone)
	}
	return l.name(cut.Points) + " " + alone
}

// name lists some lines by their labels, or else by their 1-based numbers.
func (l lines) name(some []int32) string {
	const mostNamed = 12
	var names []string
	for _, k := range slices.Sorted(slices.Values(some))[:min(len(some), mostNamed)] {
		if point := int(l.points[k]); point < len(l.labels) && l.labels[point] != "" {
			names = append(names, fmt.Sprintf("%.60q", l.labels[point]))
		} else {
			names = append(names, fmt.Sprint(point+1))
		}
	}
	if len(some) > mostNamed {
		names = append(names, fmt.Sprintf("%d more", len(some)-mostNamed))
	}
	if last := len(names) - 1; last > 0 {
		return fmt.Sprintf("%ss %s and %s", l.noun, strings.Join(names[:last], ", "), names[last])
	}
	return l.noun + " " + strings.Join(names, "")
}
